"""A law's text on a date: its original, with the changes that editors have accepted."""

from datetime import date
from typing import NamedTuple

from django.utils import timezone

from catalog.formats.acts.amendments.effect import When
from catalog.formats.acts.model import INSERTED, REPEALED, REWORDED, Act
from catalog.formats.urn import canonical
from catalog.laws.amending.history import accepted_timeline, changes_to
from catalog.laws.amending.labels import AWAITS_REVIEW, DOUBTS
from catalog.laws.amending.models import State, SuggestedChange
from catalog.laws.text.stored import original_text
from catalog.records.models import Record


class Credit(NamedTuple):
    """An act that changed a provision."""

    # `reworded`, `inserted` or `repealed`, as in a Note.
    kind: str
    title: str
    # With the fragment of the provision that orders the change.
    urn: str
    when: When


class Listed(NamedTuple):
    """A change that is not applied."""

    # Empty if it is not known.
    provision: str
    title: str
    urn: str
    # Translated.
    reason: str


class Consolidated(NamedTuple):
    # A changed provision has its earlier words in `former`. A repealed one has no text.
    act: Act
    day: date
    # By provision id, or `ementa`, oldest first. Empty if the act is as its file has it.
    changed_by: dict[str, list[Credit]]
    # Every day on which the text changed or will change, in order.
    dates: list[When]
    not_applied: list[Listed]


def text_on(record: Record, day: date | None = None) -> Consolidated | None:
    """Return a law's text on a day, by default today; None if it has no open text."""
    act, day = original_text(record), day or timezone.localdate()
    if act is None:
        return None
    rows = {row.pk: row for row in changes_to(record.pk)}
    if not rows:
        return Consolidated(act, day, {}, [], [])
    timeline = accepted_timeline(act, rows.values())
    credits: dict[str, list[Credit]] = {}
    dates: dict[date, When] = {}
    listed = []
    for step in timeline.steps:
        row, when = rows[step.amendment.key], step.amendment.when
        if step.is_applied and step.differences:
            dates[when.day] = max(when, dates.get(when.day, when))
        if when.day > day:
            continue
        if step.is_applied:
            for provision, before, after in step.differences:
                kind = REPEALED if provision.repealed and not after else REWORDED
                credit = Credit(kind if before else INSERTED, row.source.label, _urn(row), when)
                credits.setdefault(provision.id, []).append(credit)
        elif not step.is_in_file:
            doubt = row.doubt if row.state == State.WAITING else step.doubt
            reason = str(DOUBTS.get(doubt, AWAITS_REVIEW))
            name = step.amendment.change.provision
            listed.append(Listed(name, row.source.label, _urn(row), reason))
    unique = list(dict.fromkeys(listed))
    return Consolidated(timeline.on(day), day, credits, list(dates.values()), unique)


def _urn(row: SuggestedChange) -> str:
    return str(canonical(f"{row.source.work}!{row.as_read.source}") or row.source.work)
