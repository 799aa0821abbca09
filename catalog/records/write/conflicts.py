"""An editor's choice between a record's value and a file's."""

from collections.abc import Iterator

from django.db.models import QuerySet

from catalog.db.bulk import batches
from catalog.records.models import Conflict, Record, Status
from catalog.records.submissions import Origin, Outcome, Submission
from catalog.records.write.clock import writing
from catalog.records.write.merging import with_taken
from catalog.records.write.publishing import BATCH, publish


def open_conflicts() -> QuerySet[Conflict]:
    """Return the conflicts to settle. A withdrawn record's wait until it is restored."""
    return Conflict.objects.exclude(record__status=Status.DELETED)


def take_files_values(conflicts: QuerySet[Conflict], origin: Origin) -> Iterator[Outcome]:
    """Publish the files' values, and close the conflicts of the records that accept them."""
    for ids in batches(sorted(set(conflicts.values_list("record", flat=True))), BATCH):
        with writing():
            records = Record.objects.in_bulk(ids)
            contents = {pk: record.data for pk, record in records.items()}
            for conflict in conflicts.filter(record__in=ids).select_related("record"):
                pk, kind = conflict.record_id, records[conflict.record_id].handler
                offered = conflict.offered_content
                contents[pk] = with_taken(kind, contents[pk], offered, [conflict.field])
            chosen = [
                Submission(record.kind, contents[pk], identifier=record.identifier, replaces=True)
                for pk, record in records.items()
            ]
            outcomes = publish(chosen, origin)
            settled = [each.record_id for each in outcomes if each.result != "rejected"]
            conflicts.filter(record__in=settled).delete()
        yield from outcomes
