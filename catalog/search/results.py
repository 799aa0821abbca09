"""Runs a search."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import tantivy

from catalog.records.kinds import kind_named
from catalog.records.models import Record, Status
from catalog.records.search_documents import Facet, SearchDocument
from catalog.search import queries
from catalog.search.expressions import Expression, Sort
from catalog.search.following import current
from catalog.search.schema import TEXT_FIELDS, facets
from catalog.search.state import LAST_PAGE, PAGE_SIZE, SearchState

_FACET_VALUES = 12
_ADMIN_RESULTS = 1000


class Hit(NamedTuple):
    record: Record
    document: SearchDocument


class FacetValue(NamedTuple):
    value: str
    label: str
    total: int
    chosen: bool
    toggled: SearchState


@dataclass
class Results:
    state: SearchState
    count: int = 0
    hits: list[Hit] = field(default_factory=list)
    facets: list[tuple[Facet, list[FacetValue]]] = field(default_factory=list)

    @property
    def next(self) -> SearchState | None:
        more = self.state.page * PAGE_SIZE < self.count and self.state.page < LAST_PAGE
        return self.state.at_page(self.state.page + 1) if more else None

    @property
    def previous(self) -> SearchState | None:
        return self.state.at_page(self.state.page - 1) if self.state.page > 1 else None


def search(state: SearchState) -> Results:
    index = current()
    if index is None:
        return Results(state)
    query, offset = queries.public_query(state), (state.page - 1) * PAGE_SIZE
    found: Any = index.searcher.search(
        query, PAGE_SIZE, True, None if state.text else "date", offset
    )
    hits = _load(_ids(index.searcher, found))
    return Results(state, found.count, hits, _facets(index.searcher, query, state))


class Selection(NamedTuple):
    total: int
    hits: list[Hit]


def select(
    expression: Expression, offset: int = 0, limit: int = PAGE_SIZE, sort: Sort = "relevance"
) -> Selection:
    """Public records, each copy by itself."""
    index = current()
    if index is None:
        return Selection(0, [])
    query = queries.all_of([queries.term("standing", "public"), queries.compiled(expression)])
    by = {"relevance": None, "newest": "date", "oldest": "date"}.get(sort, "id")
    order = tantivy.Order.Asc if sort in ("oldest", "title") else tantivy.Order.Desc
    offset = min(offset, index.searcher.num_docs)
    found: Any = index.searcher.search(query, max(limit, 1), True, by, offset, order)
    return Selection(found.count, _load(_ids(index.searcher, found)[:limit]))


def find_for_admin(text: str, kind: str, collections: Sequence[int] | None) -> list[int]:
    index = current()
    if index is None:
        return []
    parts = [
        queries.text_query(text, TEXT_FIELDS | {"withheld": 1}),
        queries.term("standing", kind),
    ]
    if collections is not None:
        parts.append(queries.any_of(queries.term("owner", pk) for pk in collections))
    return _ids(index.searcher, index.searcher.search(queries.all_of(parts), _ADMIN_RESULTS, False))


def _ids(searcher: tantivy.Searcher, found: tantivy.SearchResult) -> list[int]:
    values = searcher.fast_field_values("id", [address for _, address in found.hits])
    return [int(value) for value in values if value]


def _load(ids: list[int]) -> list[Hit]:
    """From the database, so that a record withdrawn a moment ago is not shown."""
    records = Record.objects.filter(status=Status.LIVE).select_related("collection").in_bulk(ids)
    hits = {}
    for kind in {record.kind for record in records.values()}:
        alike = [record for record in records.values() if record.kind == kind]
        for record, document in zip(alike, kind_named(kind).search_documents(alike), strict=True):
            hits[record.pk] = Hit(record, document)
    return [hits[pk] for pk in ids if pk in hits]


def _facets(
    searcher: tantivy.Searcher, query: tantivy.Query, state: SearchState
) -> list[tuple[Facet, list[FacetValue]]]:
    wanted = {
        name: {"terms": {"field": f"facet_{name}", "size": _FACET_VALUES}} for name in facets()
    }
    counted = searcher.aggregate(query, wanted)
    shown = []
    for name, facet in facets().items():
        counts = {bucket["key"]: bucket["doc_count"] for bucket in counted[name]["buckets"]}
        labels = facet.labels(list(counts)) if facet.labels and counts else {}
        values = [
            FacetValue(
                key,
                str(labels.get(key, key)),
                n,
                (name, key) in state.filters,
                state.toggled(name, key),
            )
            for key, n in counts.items()
        ]
        shown.append((facet, values))
    return shown
