"""A MARC record, whatever it was read from."""

from typing import NamedTuple


class Field(NamedTuple):
    tag: str
    indicators: str = "  "
    # (code, text)
    subfields: tuple[tuple[str, str], ...] = ()
    # Of a control field, which has no subfields.
    data: str = ""

    def all(self, codes: str) -> list[str]:
        return [text for code, text in self.subfields if code and code in codes and text]

    def get(self, codes: str) -> str:
        return next(iter(self.all(codes)), "")


class MarcRecord(NamedTuple):
    leader: str
    fields: list[Field]

    def tagged(self, *tags: str) -> list[Field]:
        return [field for field in self.fields if field.tag in tags]

    def control(self, tag: str) -> str:
        return next((field.data for field in self.tagged(tag)), "")


def read_field(tag: str, text: str, delimiter: str) -> Field:
    """From indicators and delimited subfields."""
    if tag < "010":
        return Field(tag, data=text)
    indicators, *parts = text.split(delimiter)
    subfields = tuple((part[0], part[1:].strip()) for part in parts if part)
    return Field(tag, indicators.ljust(2)[:2], subfields)
