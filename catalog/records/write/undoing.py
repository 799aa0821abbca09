"""Takes back everything that one import did."""

from collections.abc import Iterator

from django.db.models import OuterRef, QuerySet, Subquery

from catalog.formats.problems import warning
from catalog.records.models import Action, Conflict, Record, Rejection, Revision, SourceRow, Status
from catalog.records.submissions import UNDOING, Origin, Outcome, Submission
from catalog.records.write.clock import writing
from catalog.records.write.publishing import BATCH, publish


def undo_run(run: str, origin: Origin) -> Iterator[Outcome]:
    """Undo an import.

    What it created is withdrawn, and what it changed goes back. Later edits are left alone.
    """
    edits = Revision.objects.exclude(action=Action.REFRESHED)
    touched = edits.filter(run=run).values_list("record", flat=True).distinct().order_by("record")
    last, origin.run = 0, f"{UNDOING}{origin.run}"[:32]
    while ids := list(touched.filter(record__gt=last)[:BATCH]):
        with writing():
            outcomes = publish(list(_reversals(run, ids, edits)), origin)
            undone = [each.record_id for each in outcomes if each.record_id]
            _forget(run, record__in=undone)
        yield from outcomes
        last = ids[-1]
    _forget(run, record__in=Record.objects.exclude(pk__in=touched))
    queue = Rejection.objects.filter(run=run, state=Rejection.State.OPEN)
    queue.update(state=Rejection.State.DISMISSED)


def _forget(run: str, **records: object) -> None:
    """Forget what the import's rows said, so that sending them again has its effect again."""
    SourceRow.objects.filter(run=run, mended="", **records).delete()
    Conflict.objects.filter(run=run, **records).delete()


def _reversals(run: str, ids: list[int], edits: QuerySet[Revision]) -> Iterator[Submission]:
    own = edits.filter(record=OuterRef("pk")).order_by("-sequence")
    first = Subquery(own.filter(run=run).order_by("sequence").values("sequence")[:1])
    records = Record.objects.filter(pk__in=ids).annotate(
        latest_run=Subquery(own.values("run")[:1]), first=first
    )
    records = records.annotate(
        before=Subquery(own.filter(sequence__lt=OuterRef("first")).values("sequence")[:1])
    )
    found = list(records.order_by("pk"))
    earlier = Revision.objects.in_bulk([record.before for record in found if record.before])
    for record in found:
        reversal = Submission(record.kind, identifier=record.identifier, replaces=True)
        before = earlier.get(record.before)
        if record.latest_run != run:
            reversal.skip = True
            reversal.problems.append(
                warning(
                    "edited-since",
                    "",
                    "“{title}” was changed after the import, so it was left as it is.",
                    title=record.label,
                )
            )
        elif before is None or before.status == Status.DELETED:
            reversal.delete = True
        else:
            reversal.content = record.handler.decode(before.content)
        yield reversal
