"""Facet counts. Each is the number of results that choosing that value alone would give."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, NamedTuple

from tantivy import Query, Searcher

from catalog.formats.text import fold, match_key, words
from catalog.records.search_documents import Facet
from catalog.search import queries
from catalog.search.expressions import And, Expression
from catalog.search.schema import YEAR, facets
from catalog.search.state import SearchState

Counts = dict[str, int]

SHOWN = 10
MOST_LISTED = 10_000
# A tree needs values from several levels.
_IN_A_TREE = 60
# Longer patterns exceed the engine's limit on automata; the rest of the text is matched here.
_PATTERN_LETTERS = 6


class FacetValue(NamedTuple):
    facet: str
    value: str
    label: str
    total: int
    state: SearchState

    @property
    def chosen(self) -> bool:
        return (self.facet, self.value) in self.state.filters

    @property
    def toggled(self) -> SearchState:
        return self.state.toggled(self.facet, self.value)

    @property
    def excluding(self) -> SearchState:
        return self.state.excluding(self.facet, self.value)


def labelled(facet: Facet, counts: Counts, state: SearchState) -> list[FacetValue]:
    """The most frequent first."""
    labels = facet.labels(list(counts)) if facet.labels and counts else {}
    values = (FacetValue(facet.name, v, str(labels.get(v, v)), n, state) for v, n in counts.items())
    return sorted(values, key=lambda each: (-each.total, each.value))


def count_facets(
    searcher: Searcher, words: Expression, state: SearchState, names: Iterable[str]
) -> dict[str, Counts]:
    by_conditions = defaultdict(list)
    for name in names:
        by_conditions[state.conditions(apart_from=name)].append(name)
    counted: dict[str, Counts] = {}
    for conditions, alike in by_conditions.items():
        query = queries.public(And((words, *conditions)))
        counted |= _count(searcher, query, {name: {"size": _size(name)} for name in alike}, state)
    # The values below a choice may be too rare to be among the most frequent of all.
    opened = {n: {"size": _IN_A_TREE} for n in counted if facets()[n].parent and state.chosen(n)}
    query = queries.public(And((words, *state.conditions())))
    for name, counts in _count(searcher, query, opened, state).items():
        chosen, above = set(state.chosen(name)), facets()[name].ancestors
        counted[name] |= {v: n for v, n in counts.items() if chosen.intersection(above(v))}
    return counted


def _size(name: str) -> int:
    # One more than is shown tells whether there are more.
    return MOST_LISTED if name == YEAR else _IN_A_TREE if facets()[name].parent else SHOWN + 1


def _count(
    searcher: Searcher, query: Query, wanted: Mapping[str, dict[str, Any]], state: SearchState
) -> dict[str, Counts]:
    counted, again = {}, {}
    for name, (counts, is_exact) in _aggregate(searcher, query, wanted).items():
        # Each segment reports only its own most frequent values, and a choice may be a rare one.
        needed = dict.fromkeys([*counts, *state.chosen(name)], 0)
        needed |= {above: 0 for value in needed for above in facets()[name].ancestors(value)}
        counted[name] = needed | counts
        if needed and (not is_exact or len(needed) > len(counts)):
            again[name] = {"size": len(needed), "include": list(needed)}
    for name, (counts, _) in _aggregate(searcher, query, again).items():
        counted[name] |= counts
    return counted


def _aggregate(
    searcher: Searcher, query: Query, wanted: Mapping[str, dict[str, Any]]
) -> dict[str, tuple[Counts, bool]]:
    request = {name: {"terms": {"field": f"facet_{name}", **wanted[name]}} for name in wanted}
    return {
        name: (
            {bucket["key"]: bucket["doc_count"] for bucket in answer["buckets"]},
            not answer.get("doc_count_error_upper_bound"),
        )
        for name, answer in (searcher.aggregate(query, request) if request else {}).items()
    }


def list_values(
    searcher: Searcher, words_wanted: Expression, state: SearchState, name: str, typed: str
) -> list[FacetValue]:
    """Up to MOST_LISTED values whose label holds each typed word."""
    facet, parts = facets()[name], words(typed)
    query = queries.public(And((words_wanted, *state.conditions(apart_from=name))))
    request: dict[str, Any] = {"size": MOST_LISTED, "segment_size": MOST_LISTED}
    counts = _count(searcher, query, {name: request}, state)[name]
    if parts and len(counts) >= MOST_LISTED:
        request["include"] = _holding(max(parts, key=len)[:_PATTERN_LETTERS])
        counts |= _count(searcher, query, {name: request}, state)[name]
    values = labelled(facet, counts, state)
    if not parts:
        return values
    keys = (match_key(f"{each.label} {each.value}") for each in values)
    return [each for each, key in zip(values, keys, strict=True) if all(p in key for p in parts)]


def _holding(part: str) -> str:
    """A pattern for values that hold the folded text, with any accents and case."""
    letters = (_forms().get(letter, letter + letter.upper()) for letter in part)
    return ".*" + "".join(f"[{forms}]" for forms in letters) + ".*"


@cache
def _forms() -> dict[str, str]:
    forms: dict[str, str] = defaultdict(str)
    for letter in map(chr, range(0x180)):
        if unicodedata.category(letter) in ("Lu", "Ll") and re.fullmatch("[a-z]", fold(letter)):
            forms[fold(letter)] += letter
    return dict(forms)
