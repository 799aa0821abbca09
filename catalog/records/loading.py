"""Records with their collections, for public pages, by a prepared query."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from django.db.models import QuerySet

from catalog.db.prepared import columns, instance
from catalog.records.models import Collection, Record

Loaded = TypeVar("Loaded", bound=Record)

# Profiles may be long, and no page shows them.
_OF_A_COLLECTION = [name for name in columns(Collection) if not name.endswith("_profile")]


def whole_rows(records: QuerySet[Any]) -> QuerySet[Any, Any]:
    """Select the columns of records and of their collections, for `records_from`."""
    theirs = [f"collection__{name}" for name in _OF_A_COLLECTION if name != "id"]
    return records.values_list(*columns(records.model), *theirs)


def records_from(model: type[Loaded], rows: Iterable[Sequence[Any]]) -> list[Loaded]:
    """Make records, with their collections, of the rows of `whole_rows`."""
    names, records = columns(model), []
    for row in rows:
        record = instance(model, names, row[: len(names)])
        owner = (record.collection_id, *row[len(names) :])
        record.collection = instance(Collection, _OF_A_COLLECTION, owner)
        records.append(record)
    return records
