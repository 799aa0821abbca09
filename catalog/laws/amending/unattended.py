"""Accepts the certain suggestions of an import, with no editor."""

from collections.abc import Callable

from django.utils.translation import gettext as _

from catalog.db.bulk import batches
from catalog.formats.citations.intents import MENTION
from catalog.formats.urn import canonical
from catalog.laws import suggesting
from catalog.laws.amending.deciding import accept_certain
from catalog.laws.amending.history import live_changes
from catalog.laws.amending.models import State
from catalog.laws.text.following import split_everything
from catalog.laws.works import Works
from catalog.records.models import Door, Status
from catalog.records.submissions import Origin, Outcome
from catalog.relationships.models import Suggestion

_BATCH = 500


def accept_suggestions(run: Origin, on_refusal: Callable[[Outcome], object]) -> dict[str, int]:
    """Accept what the run's laws order and what is ordered of them, and count it."""
    split_everything()
    suggesting.catch_up()
    waiting = live_changes().filter(state=State.WAITING, law__isnull=False)
    rows = waiting.values_list("pk", "source", "law")
    ids = [pk for pk, source, law in rows if source in run.seen or law in run.seen]
    changes = accept_certain(ids, run.user)
    return {
        "changes_accepted": changes,
        "changes_doubtful": len(ids) - changes,
        "relationships_accepted": _accept_relationships(run, on_refusal),
    }


def _accept_relationships(run: Origin, on_refusal: Callable[[Outcome], object]) -> int:
    """Accept those that say more than a mention does, of an act that is not in doubt."""
    waiting = Suggestion.objects.filter(dismissed=False, record__status=Status.LIVE)
    rows = waiting.exclude(type=MENTION).order_by("record").values_list("pk", "record", "target")
    targets = {pk: urn for pk, law, name in rows if law in run.seen and (urn := canonical(name))}
    works = Works(targets.values())
    certain = [pk for pk, urn in targets.items() if len(works.named_by(urn)) <= 1]
    count = 0
    for some in batches(certain, _BATCH):
        note = _("Suggested relationships accepted")
        origin = Origin(Door.ADMIN, run.user, note, run.extend_profile, keep_rejections=False)
        chosen = Suggestion.objects.filter(pk__in=some)
        for outcome in suggesting.accept(chosen, origin):
            if outcome.result == "rejected":
                on_refusal(outcome)
        count += len(some) - chosen.count()
    return count
