"""Finds what a provision's words cite: other acts, and other provisions of its own."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from catalog.formats.acts.model import ALINEA, ARTICLE, INCISO, PARAGRAPH, Provision
from catalog.formats.citations.finding import Citation, find_citations
from catalog.formats.citations.prose import Prose
from catalog.formats.citations.provisions import STARTS, read_provisions
from catalog.formats.lexml.vocabulary import Vocabulary
from catalog.formats.urn import Urn

_THIS_ARTICLE = re.compile(r"\bdeste artigo\b")
_NEIGHBOUR = re.compile(
    r"\b(?:(?P<art>artigo)|(?P<par>parágrafo|§)|(?P<inc>inciso)|(?P<ali>alínea)) "
    r"(?:(?P<before>anterior|antecedente|precedente)|seguinte|subseq[uü]ente)\b"
)
_START = re.compile(rf"(?<![a-z0-9]){STARTS}")
_SORTS = (ARTICLE, PARAGRAPH, INCISO, ALINEA)
_LONGEST_LIST = 120
# A longer paragraph is not worth the memory.
_LONGEST_REMEMBERED = 2000


class Reference(NamedTuple):
    """A span of words, and either a citation of another act or a fragment of this one."""

    start: int
    end: int
    citation: Citation | None = None
    fragment: str = ""


_remembered = lru_cache(maxsize=10_000)(find_citations)


def cited_in(text: str, work: Urn, vocabulary: Vocabulary) -> list[Reference]:
    """List the citations that name their act, if only as `desta Lei`."""
    find = _remembered if len(text) <= _LONGEST_REMEMBERED else find_citations
    return [
        Reference(each.start, each.end, None, each.urn.fragment)
        if each.urn.work == work
        else Reference(each.start, each.end, each)
        for each in find(text, work, vocabulary)
    ]


class Neighbours:
    """Reads the references that depend on where they stand, such as `o parágrafo anterior`."""

    def __init__(self, provisions: Sequence[Provision]) -> None:
        self._by_id: Mapping[str, Provision] = {each.id: each for each in provisions}
        self._before: dict[str, str] = {}
        last: dict[tuple[str, str], str] = {}
        for each in (each for each in provisions if each.sort in _SORTS):
            # Articles run on across headings, but not into an annex.
            series = each.sort, each.id.rpartition("_")[0]
            if series in last:
                self._before[each.id] = last[series]
            last[series] = each.id
        self._after = {earlier: later for later, earlier in self._before.items()}

    def _enclosing(self, provision: Provision | None, sort: str) -> str:
        while provision and provision.sort != sort:
            provision = self._by_id.get(provision.parent)
        return provision.id if provision else ""

    def references(self, text: str, provision: Provision) -> Iterator[Reference]:
        for found in _NEIGHBOUR.finditer(text):
            sort = next(sort for sort in _SORTS if found[sort])
            beside = self._before if found["before"] else self._after
            if name := beside.get(self._enclosing(provision, sort)):
                yield Reference(*found.span(), fragment=name)
        for found in _THIS_ARTICLE.finditer(text):
            start = max(found.start() - _LONGEST_LIST, 0)
            article = self._enclosing(provision, ARTICLE)
            for begin, end, inside in _of_an_article(text[start : found.start()]):
                end = min(start + end, found.end()) if start + end < found.start() else found.end()
                yield Reference(start + begin, end, fragment=f"{article}_{inside}")


@lru_cache(maxsize=5000)
def _of_an_article(words: str) -> list[tuple[int, int, str]]:
    """Read the provisions that are listed at the end of `words`, as parts of one article."""
    prose = Prose(f"{words}do art. 1")
    for found in _START.finditer(prose.text):
        parts, end = read_provisions(prose, found.start())
        names = [part.fragment.lstrip("[") for part in parts]
        if end == len(prose.text) and all(name.startswith("art1_") for name in names):
            return [
                (prose.offset(part.start), prose.offset(part.end), part.fragment[len("art1_") :])
                for part in parts
                if part.fragment[0] != "["
            ]
    return []
