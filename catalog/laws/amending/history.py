"""Puts a law's stored changes on a timeline."""

from collections.abc import Iterable

from django.db.models import QuerySet
from django.utils import timezone
from msgspec.structs import replace

from catalog.formats.acts.amendments import changes
from catalog.formats.acts.amendments.effect import When, day_of_effect
from catalog.formats.acts.consolidation.timeline import Amendment, Step, Timeline
from catalog.formats.acts.model import Act
from catalog.formats.text import natural_key
from catalog.formats.urn import Urn
from catalog.laws.amending.models import State, SuggestedChange
from catalog.laws.models import Law
from catalog.laws.text.stored import sources_of
from catalog.records.models import Status


def live_changes() -> QuerySet[SuggestedChange]:
    return SuggestedChange.objects.filter(is_reviewable=True, source__status=Status.LIVE)


def changes_to(law_id: int) -> list[SuggestedChange]:
    return changes_to_each([law_id]).get(law_id, [])


def changes_to_each(law_ids: Iterable[int]) -> dict[int | None, list[SuggestedChange]]:
    """Load the changes to each law that has any, in the order of their acts.

    Those of an act that was withdrawn or closed a moment ago are left out too.
    """
    rows = list(live_changes().filter(law__in=law_ids).select_related("decision"))
    if not rows:
        return {}
    sources = Law.objects.in_bulk({row.source_id for row in rows})
    with_text = sources_of(sources.values())
    for row in rows:
        row.source = sources[row.source_id]
    order = {
        pk: (Urn.parse(law.work).date, natural_key(law.number_key), pk)
        for pk, law in sources.items()
    }
    rows = [row for row in rows if row.source_id in with_text]
    found: dict[int | None, list[SuggestedChange]] = {}
    for row in sorted(rows, key=lambda row: (order[row.source_id], row.position)):
        found.setdefault(row.law_id, []).append(row)
    return found


def amendment_of(row: SuggestedChange, is_wanted: bool) -> Amendment:
    change, decision, urn = row.change, row.decision, Urn.parse(row.source.work)
    when = day_of_effect(change.effect, urn.date, row.source.data.gazette_date or "")
    if decision and decision.day:
        when = When(decision.day)
    doubt = changes.WHICH_ACT if row.is_ambiguous else "" if when else changes.WHICH_DATE
    return Amendment(
        replace(change, doubt=change.doubt or doubt),
        when or When(timezone.localdate(), True),
        "".join(urn.numbers[:1]),
        is_wanted,
        is_confirmed=bool(decision and decision.is_confirmed and row.state == State.ACCEPTED),
        key=row.pk,
    )


def accepted_timeline(act: Act, rows: Iterable[SuggestedChange]) -> Timeline:
    """Apply the accepted changes, as readers see them."""
    kept = [row for row in rows if row.state != State.DISMISSED]
    return Timeline(act, [amendment_of(row, row.state == State.ACCEPTED) for row in kept])


def steps_for_review(act: Act, rows: list[SuggestedChange], previews: bool) -> dict[int, Step]:
    """Return each change's step by its id.

    One that waits is judged as if the certain ones before it had been accepted.
    """
    kept = [amendment_of(row, True) for row in rows if row.state != State.DISMISSED]
    steps = {step.amendment.key: step for step in Timeline(act, kept, previews).steps}
    accepted = {row.pk for row in rows if row.state == State.ACCEPTED}
    for step in accepted_timeline(act, rows).steps if 0 < len(accepted) < len(kept) else ():
        if step.amendment.key in accepted:
            steps[step.amendment.key] = step
    return steps
