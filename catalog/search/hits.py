"""Runs a query, and reads what it found from the database."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from django.db.models import QuerySet
from tantivy import Order, Query, Searcher

from catalog.db.prepared import prepared
from catalog.records.loading import records_from, whole_rows
from catalog.records.models import Record, Status
from catalog.records.search_documents import SearchDocument
from catalog.search.documents import documents_of
from catalog.search.expressions import Sort

_ORDERS = {
    "relevance": (None, Order.Desc),
    "newest": ("newest", Order.Desc),
    "oldest": ("oldest", Order.Asc),
    "title": ("alphabetical", Order.Asc),
    "title-descending": ("alphabetical", Order.Desc),
    "changed": ("changed", Order.Desc),
}


class Hit(NamedTuple):
    """One search result, loaded from the database."""

    record: Record
    document: SearchDocument
    # Of the same publication, `record` included.
    copies: Sequence[Record] = ()

    @property
    def force(self) -> str | None:
        """Return the record's legal force, if it has one."""
        return next(iter(self.document.facets.get("force", ())), None)

    @property
    def holdings(self) -> list[Record]:
        """The first copy of each collection."""
        return list({copy.collection_id: copy for copy in reversed(self.copies)}.values())[::-1]


class Found(NamedTuple):
    total: int
    # For each result, the ids of its copies.
    ids: list[list[int]]


def count(searcher: Searcher, query: Query) -> int:
    found: Any = searcher.search(Query.const_score_query(query, 0), 1)
    return int(found.count)


def find(
    searcher: Searcher, query: Query, limit: int, offset: int = 0, sort: Sort = "relevance"
) -> Found:
    """Run a query, and return the total and the ids on one page."""
    # The engine reserves room for all that is asked for.
    if limit < 1 or offset >= searcher.num_docs:
        return Found(count(searcher, query), [])
    field, order = _ORDERS[sort]
    found: Any = searcher.search(query, min(limit, searcher.num_docs), True, field, offset, order)
    addresses = [address for _, address in found.hits]
    ids, groups = (searcher.fast_field_values(name, addresses) for name in ("id", "group"))
    copies = [
        (group and searcher.doc(address)["copies"]) or [int(pk or 0)]
        for address, pk, group in zip(addresses, ids, groups, strict=True)
    ]
    return Found(found.count, copies)


@prepared
def _live(ids: Collection[int]) -> QuerySet[Any, Any]:
    return whole_rows(Record.objects.filter(status=Status.LIVE, pk__in=ids))


def load(ids: Sequence[list[int]], preferred: Collection[str] = ()) -> list[Hit]:
    """Load hits from the database, so that a record withdrawn a moment ago is not shown.

    A publication is shown by its oldest copy in a `preferred` collection, or its oldest.
    """
    rows = _live([pk for copies in ids for pk in copies])
    records = {record.pk: record for record in records_from(Record, rows)}
    groups = [copies for each in ids if (copies := [records[pk] for pk in each if pk in records])]
    shown = [min(copies, key=lambda r: r.collection.slug not in preferred) for copies in groups]
    documents = documents_of(shown)
    return [Hit(r, documents[r.pk], copies) for r, copies in zip(shown, groups, strict=True)]
