"""Changes to records that are already stored: withdraw, restore, revert, recheck."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from operator import itemgetter

from django.db.models import QuerySet

from catalog.db.bulk import batches
from catalog.records.kinds import kind_named
from catalog.records.models import Record, Rejection, Revision
from catalog.records.submissions import Origin, Outcome, Submission
from catalog.records.write.publishing import BATCH, numbered_rows, publish, publish_all, publish_one
from catalog.records.write.rejections import kept_of, submission_of

__all__ = ["recheck", "restore", "revert", "withdraw"]


def withdraw(records: Iterable[Record], origin: Origin) -> list[Outcome]:
    """Withdraw records, leaving tombstones."""
    deletions = (Submission(r.kind, identifier=r.identifier, delete=True) for r in records)
    return list(publish_all(deletions, origin))


def restore(records: Iterable[Record], origin: Origin) -> list[Outcome]:
    """Publish withdrawn records again. They are checked, since the rules may have changed."""
    again = (Submission(r.kind, r.data, identifier=r.identifier) for r in records if r.content)
    return list(publish_all(again, origin))


def revert(revision: Revision, origin: Origin) -> Outcome:
    """Publish an earlier content as a new revision."""
    record = revision.record
    content = record.handler.decode(revision.content)
    earlier = Submission(record.kind, content, identifier=record.identifier, replaces=True)
    return publish_one(earlier, origin)


def recheck(queue: QuerySet[Rejection], origin: Origin) -> Iterator[Outcome]:
    """Submit rejected input again; what passes now is published and leaves the queue."""
    waiting = queue.filter(state=Rejection.State.OPEN).order_by("pk")
    for ids in batches(list(waiting.values_list("pk", flat=True)), BATCH):
        found = list(waiting.filter(pk__in=ids).select_related("collection"))
        rows = [each for each in found if each.is_from_file]
        merging = replace(origin, keep_withdrawn=True)
        numbered = sorted(numbered_rows(map(_row_again, rows), merging), key=itemgetter(0))
        yield from _closing(rows, [outcome for _, outcome in numbered])
        for mirror in (False, True):
            # Only what a source itself sent may enter its mirrored collection.
            group = [e for e in found if e.is_from_source == mirror and not e.is_from_file]
            outcomes = publish(list(map(submission_of, group)), replace(origin, mirror=mirror))
            yield from _closing(group, outcomes)


def _row_again(rejection: Rejection) -> Submission:
    """Make a rejected row's submission again, as a new copy if it was one.

    Without its file's other rows, a further copy would pass for the first one.
    """
    submission = submission_of(rejection)
    if kept_of(rejection).target == 0 and not submission.source_key:
        submission.always_new = kind_named(submission.kind).repeats_are_copies
    return submission


def _closing(group: list[Rejection], outcomes: list[Outcome]) -> list[Outcome]:
    """Take out of the queue the entries that passed, and return all the outcomes."""
    pairs = zip(group, outcomes, strict=True)
    passed = [each.pk for each, outcome in pairs if outcome.result != "rejected"]
    Rejection.objects.filter(pk__in=passed).update(state=Rejection.State.MENDED)
    return outcomes
