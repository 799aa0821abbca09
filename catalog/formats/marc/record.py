"""A MARC record, whatever it was read from.

These are plain tuples and not pymarc's Record, which refuses a leader of the wrong length.
"""

import re
import unicodedata
from typing import NamedTuple

_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{4,6});")


class Field(NamedTuple):
    tag: str
    indicators: str = "  "
    # (code, text)
    subfields: tuple[tuple[str, str], ...] = ()
    # Of a control field, which has no subfields.
    data: str = ""

    def all(self, codes: str) -> list[str]:
        """Return the text of each non-empty subfield whose code is in `codes`."""
        return [text for code, text in self.subfields if code and code in codes and text]

    def get(self, codes: str) -> str:
        """Return the first of `all(codes)`, or an empty string."""
        return next(iter(self.all(codes)), "")


class MarcRecord(NamedTuple):
    leader: str
    fields: list[Field]

    def tagged(self, *tags: str) -> list[Field]:
        return [field for field in self.fields if field.tag in tags]

    def control(self, tag: str) -> str:
        """Return the data of a control field, or an empty string."""
        return next((field.data for field in self.tagged(tag)), "")


def _character(reference: re.Match[str]) -> str:
    code = int(reference[1], 16)
    is_text = code <= 0x10FFFF and unicodedata.category(chr(code)) not in ("Cc", "Cs", "Cn")
    return chr(code) if is_text else reference[0]


def with_characters(text: str) -> str:
    """Decode `&#x00BA;`, which stands for a character that MARC-8 lacks.

    Such references often outlive a record's conversion to Unicode.
    """
    return _REFERENCE.sub(_character, text) if "&#x" in text else text


def read_field(tag: str, text: str, delimiter: str) -> Field:
    """Parse a field's text: two indicators, then delimited subfields."""
    if tag < "010":
        return Field(tag, data=text)
    indicators, *parts = text.split(delimiter)
    subfields = tuple((part[0], with_characters(part[1:]).strip()) for part in parts if part)
    return Field(tag, indicators.ljust(2)[:2], subfields)
