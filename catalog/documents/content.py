"""A document: its Dublin Core statements, in the order that they came."""

import re

import msgspec

from catalog.formats.attachments import Attachments
from catalog.formats.dates import EARLIEST_YEAR, LATEST_YEAR, exists
from catalog.formats.dublin_core import Statement
from catalog.formats.languages import language_code
from catalog.formats.links import is_web_address
from catalog.formats.text import collapse

_DATE = re.compile(r"(?<!\d)(\d{4})(?:-(\d\d)(?:-(\d\d))?)?(?!\d)", re.ASCII)
_WORD_START = re.compile(r"(?<=[a-z])(?=[A-Z])")
_LONGEST_STAND_IN = 150


class Description(msgspec.Struct, frozen=True):
    """The content of a document's record."""

    statements: tuple[Statement, ...]
    attachments: Attachments = msgspec.UNSET

    def values(self, *elements: str) -> list[str]:
        """List the distinct values of these elements, in order."""
        return list(dict.fromkeys(s.value for s in self.statements if s.element in elements))

    def first(self, element: str) -> str:
        return next((s.value for s in self.statements if s.element == element), "")

    @property
    def title(self) -> str:
        """The title or, since every element is optional, the first other value."""
        other = self.first("description") or next((s.value for s in self.statements), "")
        return collapse(self.first("title") or other[:_LONGEST_STAND_IN])

    @property
    def date(self) -> str:
        """The earliest date, since DSpace lists the days of deposit beside that of issue."""
        dates = []
        for found in filter(None, map(_DATE.search, self.values("date"))):
            year, month, day = (int(part or 0) for part in found.groups())
            if EARLIEST_YEAR <= year <= LATEST_YEAR:
                whole = "00" not in found.groups() and exists(year, month, day)
                dates.append(found[0] if whole else found[1])
        return min(dates, default="")

    @property
    def languages(self) -> list[str]:
        return list(filter(None, map(language_code, self.values("language"))))

    @property
    def genres(self) -> list[str]:
        """The types, spelt alike: `info:eu-repo/semantics/masterThesis` is `Master thesis`."""
        names = (v.rpartition("/")[2] if ":" in v else v for v in self.values("type"))
        spaced = (_WORD_START.sub(" ", collapse(name)).capitalize() for name in names)
        # OpenAIRE puts the version of the text (draft, published) in the same element.
        return [name for name in spaced if name and not name.endswith(" version")]

    @property
    def addresses(self) -> list[str]:
        return list(filter(is_web_address, self.values("identifier")))
