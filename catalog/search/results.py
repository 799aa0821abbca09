"""The searches that pages, REST, SRU and the admin ask for."""

import math
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import NamedTuple

from catalog.db.bulk import batches
from catalog.records.search_documents import Facet
from catalog.search import facet_counts, hits, queries, spelling
from catalog.search.expressions import And, Expression, Or, Sort
from catalog.search.facet_counts import FacetValue
from catalog.search.file_texts import looking_in
from catalog.search.hits import Hit
from catalog.search.passages import Passage, passages_of
from catalog.search.query_language import identified, interpret, parsed, wanted_words
from catalog.search.schema import COLLECTION, WITHHELD, facets
from catalog.search.sync import OpenIndex, read
from catalog.search.url_state import DEEPEST_RESULT, PAGE_SIZE, SearchState, printable

__all__ = ["Results", "every_hit", "facet_values", "search"]

_ADMIN_RESULTS = 1000
_LOADED_AT_ONCE = 500


@dataclass
class Results:
    state: SearchState
    count: int
    hits: list[Hit]
    facets: list[tuple[Facet, list[FacetValue]]]
    # A search with other spelling that finds something, when this one does not.
    correction: SearchState | None
    # The index is being built, so records may be missing.
    is_partial: bool
    # By the id of a hit's record, if it was found by the words of a file.
    passages: dict[int, Passage] = field(default_factory=dict)

    @property
    def pages(self) -> int:
        size = self.state.size
        return min(math.ceil(self.count / size), DEEPEST_RESULT // size)

    @property
    def next(self) -> SearchState | None:
        return self.state.at_page(self.state.page + 1) if self.state.page < self.pages else None

    @property
    def previous(self) -> SearchState | None:
        page = min(self.state.page - 1, self.pages)
        return self.state.at_page(page) if page else None


class Selection(NamedTuple):
    total: int
    hits: list[Hit]


def _find(
    index: OpenIndex, wanted: Expression, limit: int, offset: int, sort: Sort, in_files: bool = True
) -> hits.Found:
    wanted = looking_in(index.files if in_files else None, wanted)
    if sort == "relevance" and not any(wanted_words(wanted)):
        sort = "newest"
    query = queries.public(wanted, index.searcher, ranked=sort == "relevance")
    return hits.find(index.searcher, query, limit, offset, sort)


def search(state: SearchState, facet_names: Iterable[str] | None = None) -> Results:
    """Return a page of results with facet counts: of every facet, unless some are named."""
    words = interpret(state.text)
    names = list(facets() if facet_names is None else facet_names)

    def ask(index: OpenIndex) -> Results:
        wanted = And((words, *state.conditions()))
        everywhere = looking_in(index.files, words)
        # Counting needs neither the database nor Python's lock.
        with ThreadPoolExecutor(1) as aside:
            counted = aside.submit(
                facet_counts.count_facets, index.searcher, everywhere, state, names
            )
            found = _find(index, wanted, state.size, state.offset, state.sort)
            loaded = hits.load(found.ids, state.chosen(COLLECTION))
            passages = passages_of(index.searcher, words, loaded) if index.files else {}
        counts = counted.result()
        return Results(
            state,
            found.total,
            loaded,
            [(facets()[n], facet_counts.labelled(facets()[n], counts[n], state)) for n in names],
            None if found.total else spelling.correction(index.searcher, state, index.files),
            index.is_behind,
            passages,
        )

    return read(ask)


def select(
    expression: Expression,
    offset: int = 0,
    limit: int = PAGE_SIZE,
    sort: Sort = "relevance",
    in_files: bool = True,
) -> Selection:
    """Return a page of public records, without facets. A publication's copies are one hit."""
    found = read(lambda index: _find(index, expression, limit, offset, sort, in_files))
    return Selection(found.total, hits.load(found.ids))


def every_hit(state: SearchState, limit: int) -> Iterator[Hit]:
    """Yield up to `limit` hits from the first page on, with few in memory at a time."""
    wanted = And((interpret(state.text), *state.conditions()))
    found = read(lambda index: _find(index, wanted, limit, 0, state.sort))
    loaded = (
        hits.load(ids, state.chosen(COLLECTION)) for ids in batches(found.ids, _LOADED_AT_ONCE)
    )
    return (hit for batch in loaded for hit in batch)


def facet_values(state: SearchState, name: str, typed: str = "") -> list[FacetValue]:
    """List one facet's values among a search's results, filtered by `typed`."""
    words = interpret(state.text)

    def ask(index: OpenIndex) -> list[FacetValue]:
        everywhere = looking_in(index.files, words)
        return facet_counts.list_values(index.searcher, everywhere, state, name, typed)

    return read(ask)


def find_for_admin(text: str, kind: str, collections: Sequence[int] | None) -> list[int]:
    """Return the ids of a kind's matching records, public or not, each copy by itself."""
    text = printable(text)
    wanted = Or((identified(text), parsed(text)))
    parts = [queries.term("standing", kind)]
    if collections is not None:
        parts.append(queries.any_of(queries.term("owner", pk) for pk in collections))

    def ask(index: OpenIndex) -> hits.Found:
        words = queries.compiled(wanted, index.searcher, ("all", WITHHELD))
        return hits.find(index.searcher, queries.all_of([words, *parts]), _ADMIN_RESULTS)

    return [pk for [pk] in read(ask).ids]
