"""Where each word of a file stands, kept in the index beside its record.

The engine says that a record matches, but not where. A map spells the file with one character
for each term, so that finding a phrase's page is a `str.find`, with no text read or analysed.
"""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, islice
from typing import NamedTuple

import msgspec

from catalog.search.analysis import significant_terms, spellings, terms
from catalog.search.expressions import Words

_SURROGATES = range(0xD800, 0xE000)
# Rarer terms than these share one character, which no search asks for.
_MOST_TERMS = 1_000_000
_MOST_COMPLETIONS = 20
# In words: what a passage shows before and after the place that was found.
_BEFORE, _AFTER = 12, 25
_PLACES_COMPARED = 30


def _character(rank: int) -> str:
    return chr(rank if rank < _SURROGATES.start else rank + len(_SURROGATES))


class Place(NamedTuple):
    # How much of the search its page has.
    score: float
    page: int
    # How many terms come before it on that page.
    offset: int


class PageMap(msgspec.Struct, array_like=True):
    record: int
    sha256: str
    # The terms, commonest first, each between spaces.
    vocabulary: str
    spelled: str
    # Where each page starts in `spelled`, and where the last one ends.
    starts: list[int]

    @classmethod
    def of(cls, record: int, sha256: str, analysed_pages: Sequence[str]) -> "PageMap":
        counts: Counter[str] = Counter()
        for page in analysed_pages:
            counts.update(page.split())
        ranked = [term for term, _ in counts.most_common()]
        letters = {term: _character(min(rank, _MOST_TERMS)) for rank, term in enumerate(ranked)}
        pages = ["".join(map(letters.__getitem__, page.split())) for page in analysed_pages]
        vocabulary = f" {' '.join(ranked[:_MOST_TERMS])} "
        return cls(record, sha256, vocabulary, "".join(pages), [0, *accumulate(map(len, pages))])

    def best_place(self, wanted: Iterable[Words]) -> Place | None:
        """Find the first of the pages that have the most of a search, a phrase above all."""
        needles = dict.fromkeys(needle for words in wanted for needle in self._needles(words))
        pages = {needle: found for needle in needles if (found := [*self._pages_with(needle)])}
        if not pages:
            return None
        # The longer and the rarer, the more that it says.
        weights = {needle: len(needle) + 1 / len(found) for needle, found in pages.items()}
        scores: dict[int, float] = {}
        for needle, found in pages.items():
            for page in found:
                scores[page] = scores.get(page, 0) + weights[needle]
        page = min(scores, key=lambda page: (-scores[page], page))
        present = sorted((n for n in pages if page in pages[n]), key=lambda n: -weights[n])
        return Place(scores[page], page, self._densest(page, present) - self.starts[page - 1])

    def _needles(self, words: Words) -> Iterator[str]:
        """Spell the words together, and each by itself. Those that the file lacks are left out."""
        found = terms(words.text)
        letters = {term: self._letter(self.vocabulary.find(f" {term} ")) for term in found}
        if found and all(letters.values()):
            yield "".join(letters[term] for term in found)
        yield from filter(None, map(letters.__getitem__, significant_terms(found)))
        if found and words.match == "prefix":
            started = re.finditer(f" {re.escape(spellings(words.text)[-1])}", self.vocabulary)
            yield from (self._letter(each.start()) for each in islice(started, _MOST_COMPLETIONS))

    def _letter(self, at: int) -> str:
        return _character(self.vocabulary.count(" ", 0, at)) if at >= 0 else ""

    def _pages_with(self, needle: str) -> Iterator[int]:
        at = self.spelled.find(needle)
        while at >= 0:
            yield (page := bisect_right(self.starts, at))
            at = self.spelled.find(needle, self.starts[page])

    def _densest(self, page: int, needles: list[str]) -> int:
        """Find where on a page the first needle has the most of the others around it."""
        end = self.starts[page] + len(needles[0]) - 1
        found = re.compile(re.escape(needles[0])).finditer(self.spelled, self.starts[page - 1], end)

        def company(at: int) -> int:
            return sum(n in self.spelled[max(at - _BEFORE, 0) : at + _AFTER] for n in needles)

        return max((each.start() for each in islice(found, _PLACES_COMPARED)), key=company)
