"""How theses are compared when a file is imported again."""

from collections.abc import Iterator, Sequence
from typing import Any

from catalog.formats.text import match_key
from catalog.records.comparison import Comparison, Evidence, Mark, is_misspelling, numerals
from catalog.theses.formats.people import name_key
from catalog.theses.formats.record import ADVISOR, COADVISOR, ThesisRecord

_SHARED_WORDS = 0.75


def _is_reworded(first: str, second: str) -> bool:
    """Tell whether one text is the other with a slip mended, or with words added or lost."""
    shorter, longer = sorted((set(first.split()), set(second.split())), key=len)
    if not set(numerals(" ".join(shorter))) <= set(numerals(" ".join(longer))):
        # Part I and part II are two works.
        return False
    return len(shorter & longer) >= len(shorter) * _SHARED_WORDS or is_misspelling(first, second)


class ThesisComparison(Comparison[ThesisRecord]):
    divided = {
        "titles": lambda position, _: "other_title" if position else "title",
        "committee": lambda _, p: p.role if p.role in (ADVISOR, COADVISOR) else "committee",
    }
    joined = {"degree_name": "degree"}
    ignored = frozenset({"updated", "revised"})

    def arranged(self, attribute: str, items: list[tuple[str, Any]]) -> tuple[Any, ...]:
        return super().arranged(attribute, sorted(items, key=lambda item: item[0] != "title"))

    def traits(self, content: ThesisRecord) -> Sequence[str]:
        author = name_key(content.authors[0]) if content.authors else ""
        return match_key(content.title), author, content.degree

    def marks(self, content: ThesisRecord) -> Iterator[Mark]:
        title, author, _ = self.traits(content)
        for evidence in (Evidence.SAME_SHEET, Evidence.EARLIER_RELEASE):
            yield evidence, ("title", title, content.year)
            yield evidence, ("author", author, content.year)
            # Both the title and the author may have been misread.
            yield evidence, ("start", title[:12], content.year, content.degree)

    def confirms(self, earlier: ThesisRecord, row: ThesisRecord) -> bool:
        (title, author, _), (new_title, new_author, _) = self.traits(earlier), self.traits(row)
        return _is_reworded(title, new_title) and _is_reworded(author, new_author)
