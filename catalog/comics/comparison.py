"""How comics are compared when a collector's file is imported again."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from catalog.comics.formats.identity import publication_key
from catalog.comics.formats.record import ComicRecord
from catalog.formats.text import match_key
from catalog.records.comparison import Comparison, Evidence, Mark, is_misspelling

# A column with no field of its own becomes a note under its header.
_VARIANT = re.compile(r"variant[^:]{0,20}:(.*)", re.IGNORECASE)


class ComicComparison(Comparison[ComicRecord]):
    divided = {"credits": lambda _, credit: credit.role}
    joined = {"date_presumed": "date"}
    ignored = frozenset({"holder", "code"})

    def is_empty(self, attribute: str, value: Any) -> bool:
        return not value or (attribute == "languages" and value == ("und",))

    def traits(self, content: ComicRecord) -> Sequence[str]:
        return publication_key(content).rsplit("|", 4)

    def marks(self, content: ComicRecord) -> Iterator[Mark]:
        """Yield looser keys. Each has the number: another number is another issue."""
        title, volume, number, publisher, year = self.traits(content)
        yield Evidence.SAME_SHEET, ("title", volume, number, publisher, year)
        yield Evidence.SAME_SHEET, ("publisher", title, volume, number, year)
        yield Evidence.SAME_SHEET, ("year", title, volume, number, publisher)

    def confirms(self, earlier: ComicRecord, row: ComicRecord) -> bool:
        titles = self.traits(earlier)[0], self.traits(row)[0]
        return titles[0] == titles[1] or is_misspelling(*titles)

    def variant(self, content: ComicRecord) -> str:
        return " ".join(
            match_key(found[1]) for found in map(_VARIANT.match, content.notes) if found
        )
