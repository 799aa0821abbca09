"""The one write path, which the admin, REST, imports and harvests all use."""

from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter

from django.db import transaction

from catalog.db.bulk import batches
from catalog.records.submissions import Origin, Outcome, Submission
from catalog.records.write.batch import Batch
from catalog.records.write.clock import writing
from catalog.records.write.sources.pairing import pair
from catalog.records.write.sources.progress import Progress
from catalog.records.write.sources.row_batch import RowBatch
from catalog.records.write.storing import Store

__all__ = ["dry_run", "publish", "publish_all", "publish_one"]

BATCH = 1000


def publish(submissions: Sequence[Submission], origin: Origin) -> list[Outcome]:
    """Check and store submissions in one transaction, and return an outcome for each.

    The number of queries does not depend on the number of records.
    """
    outcomes = []
    with writing() as now:
        for batch in batches(submissions, BATCH):
            outcomes += Batch(origin, Store(origin, now)).run(batch)
    return outcomes


def publish_one(submission: Submission, origin: Origin) -> Outcome:
    return publish([submission], origin)[0]


def publish_all(submissions: Iterable[Submission], origin: Origin) -> Iterator[Outcome]:
    """Publish any number of submissions, in a transaction for each batch.

    Other writers get their turn while the next batch is read.
    """
    for batch in batches(submissions, BATCH):
        yield from publish(batch, origin)


def publish_rows(submissions: Iterable[Submission], origin: Origin) -> Iterator[Outcome]:
    """Publish what files hold, merging each row with what it said last time.

    Rows that are new or changed come last, since only the whole input shows which stored
    records are left for them.
    """
    return map(itemgetter(1), numbered_rows(submissions, origin))


def numbered_rows(
    submissions: Iterable[Submission], origin: Origin
) -> Iterator[tuple[int, Outcome]]:
    """Publish as `publish_rows` does, giving each submission's position in the input."""
    with Progress(origin) as progress:
        for batch in batches(submissions, BATCH):
            with writing() as now:
                outcomes = RowBatch(Store(origin, now), progress).run_or_put_off(batch)
            yield from outcomes
        pairs = pair(progress)
        for cases in batches(progress.waiting(), BATCH):
            with writing() as now:
                outcomes = RowBatch(Store(origin, now), progress).run_paired(cases, pairs)
            yield from outcomes


def dry_run(submission: Submission, origin: Origin) -> Outcome:
    """Publish and roll back. Do not reuse `origin`: it remembers what it has seen."""
    with transaction.atomic():
        outcome = publish_one(submission, origin)
        transaction.set_rollback(True)
    return outcome
