"""Facet counts. Each is the number of results that choosing that value alone would give."""

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

from tantivy import Query, Searcher

from catalog.formats.text import fold, match_key, words
from catalog.records.search_documents import Facet
from catalog.search import hits, queries
from catalog.search.expressions import And, Expression
from catalog.search.query_language import wanted_words
from catalog.search.schema import YEAR, columns_of, facets
from catalog.search.url_state import SearchState

Counts = dict[str, int]
Request = dict[str, Any]

SHOWN = 10
MOST_LISTED = 10_000
LARGE = 50_000
_MOST_THREADS = 4
# A tree needs values from several levels.
_IN_A_TREE = 60
# Enough for most facets to be exact at once, and few enough to merge quickly.
_FROM_A_SEGMENT = 300
# Longer patterns exceed the engine's limit on automata; the rest of the text is matched here.
_PATTERN_LETTERS = 6


class FacetValue(NamedTuple):
    """One value of a facet, with its count and the searches that its links lead to."""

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
    """Turn counts into labelled facet values, the most frequent first."""
    labels = facet.labels(list(counts)) if facet.labels and counts else {}
    values = (FacetValue(facet.name, v, str(labels.get(v, v)), n, state) for v, n in counts.items())
    return sorted(values, key=lambda each: (-each.total, each.value))


class _Tally(NamedTuple):
    counts: Counts
    is_exact: bool
    # How often the values that were left out occur.
    rest: int


def _tally(answers: list[dict[str, Any]], size: int) -> _Tally:
    counts = [(each["key"], each["doc_count"]) for answer in answers for each in answer["buckets"]]
    counts.sort(key=lambda each: -each[1])
    return _Tally(
        dict(counts[:size]),
        not any(answer.get("doc_count_error_upper_bound") for answer in answers),
        sum(answer["sum_other_doc_count"] for answer in answers) + sum(n for _, n in counts[size:]),
    )


@dataclass(frozen=True)
class _Counter:
    """Counts among the records that an expression finds."""

    searcher: Searcher
    among: Expression
    state: SearchState

    @cached_property
    def _query(self) -> Query:
        return queries.public(self.among, self.searcher)

    def count(self, wanted: Mapping[str, Request]) -> dict[str, Counts]:
        counted, again = {}, {}
        for name, (counts, is_exact, rest) in self._aggregate(wanted).items():
            # A choice may be a rare value, and a segment reports only its own most frequent.
            needed = dict.fromkeys([*counts, *self.state.chosen(name)], 0)
            needed |= {above: 0 for value in needed for above in facets()[name].ancestors(value)}
            counted[name] = needed | counts
            doubtful = [value for value in needed if not is_exact or value not in counts]
            has_long_tail = rest > sum(counts.values())
            if has_long_tail and len(doubtful) <= _IN_A_TREE and self._is_cheap_to_repeat:
                counted[name] |= {value: self._having(name, value) for value in doubtful}
            elif doubtful:
                again[name] = {"size": len(doubtful), "include": doubtful}
        for name, tally in self._aggregate(again).items():
            counted[name] |= tally.counts
        return counted

    @property
    def _is_cheap_to_repeat(self) -> bool:
        return all(each.match != "prefix" for each in wanted_words(self.among))

    def _having(self, name: str, value: str) -> int:
        """Count the matches that have one value.

        Aggregating again would read all the facet's values, which may be a million names.
        """
        both = queries.all_of([self._query, queries.term(f"facet_{name}", value)])
        return hits.count(self.searcher, both)

    def _aggregate(self, wanted: Mapping[str, Request]) -> dict[str, _Tally]:
        request = {
            column: {"terms": {"field": column, **wanted[name]}}
            for name in wanted
            for column in columns_of(name)
        }
        answers = self.searcher.aggregate(self._query, request) if request else {}
        return {
            name: _tally([answers[column] for column in columns_of(name)], wanted[name]["size"])
            for name in wanted
        }


def count_facets(
    searcher: Searcher, words: Expression, state: SearchState, names: Iterable[str]
) -> dict[str, Counts]:
    """Count the most frequent values of each named facet, and those that are chosen."""
    by_conditions = defaultdict(list)
    for name in names:
        by_conditions[state.conditions(apart_from=name)].append(name)
    # The engine counts without Python's lock, so a large catalog shares the work among cores.
    cores = min(os.cpu_count() or 1, _MOST_THREADS) if searcher.num_docs >= LARGE else 1
    shares = [
        (_Counter(searcher, And((words, *conditions)), state), {n: _request(n) for n in share})
        for conditions, alike in by_conditions.items()
        for share in (alike[start::cores] for start in range(cores))
    ]
    counted: dict[str, Counts] = {}
    with ThreadPoolExecutor(cores) as pool:
        for counts in (pool.map if cores > 1 else map)(lambda s: s[0].count(s[1]), shares):
            counted |= counts
    # The values below a choice may be too rare to be among the most frequent of all.
    opened = {n: _request(n) for n in counted if facets()[n].parent and state.chosen(n)}
    narrowed = _Counter(searcher, And((words, *state.conditions())), state)
    for name, counts in narrowed.count(opened).items():
        chosen, above = set(state.chosen(name)), facets()[name].ancestors
        counted[name] |= {v: n for v, n in counts.items() if chosen.intersection(above(v))}
    return counted


def _request(name: str) -> Request:
    if name == YEAR:
        return {"size": MOST_LISTED}
    if facets()[name].parent:
        return {"size": _IN_A_TREE, "segment_size": _IN_A_TREE * 25}
    # One more than is shown tells whether there are more.
    return {"size": SHOWN + 1, "segment_size": _FROM_A_SEGMENT}


def list_values(
    searcher: Searcher, words_wanted: Expression, state: SearchState, name: str, typed: str
) -> list[FacetValue]:
    """List up to MOST_LISTED values whose label holds each typed word."""
    facet, parts = facets()[name], words(typed)
    counter = _Counter(searcher, And((words_wanted, *state.conditions(apart_from=name))), state)
    request: Request = {"size": MOST_LISTED, "segment_size": MOST_LISTED}
    counts = counter.count({name: request})[name]
    if parts and len(counts) >= MOST_LISTED:
        request["include"] = _holding(max(parts, key=len)[:_PATTERN_LETTERS])
        counts |= counter.count({name: request})[name]
    values = labelled(facet, counts, state)
    if not parts:
        return values
    keys = (match_key(f"{each.label} {each.value}") for each in values)
    return [each for each, key in zip(values, keys, strict=True) if all(p in key for p in parts)]


def _holding(part: str) -> str:
    """Build a pattern for values that hold the folded text, with any accents and case."""
    letters = (_forms().get(letter, letter + letter.upper()) for letter in part)
    return ".*" + "".join(f"[{forms}]" for forms in letters) + ".*"


@cache
def _forms() -> dict[str, str]:
    forms: dict[str, str] = defaultdict(str)
    for letter in map(chr, range(0x180)):
        if unicodedata.category(letter) in ("Lu", "Ll") and re.fullmatch("[a-z]", fold(letter)):
            forms[fold(letter)] += letter
    return dict(forms)
