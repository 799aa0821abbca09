"""The parts that all references share under ABNT NBR 6023. They are always in Portuguese."""

import datetime
from typing import NamedTuple

from catalog.formats.dates import MONTHS


class Reference(NamedTuple):
    """A bibliographic reference, split around its part in bold.

    The parts are joined as they are, so each carries its own spaces and punctuation.
    """

    before: str
    bold: str = ""
    after: str = ""

    def __str__(self) -> str:
        return "".join(self)


def sentence(text: str) -> str:
    """End a text with a full stop, unless it already has a closing mark."""
    text = text.strip()
    return text if not text or text.endswith((".", "?", "!")) else f"{text}."


def access_note(address: str, day: datetime.date) -> str:
    name = MONTHS[day.month - 1]
    month = name if name == "maio" else f"{name[:3]}."
    return f"Disponível em: {address}. Acesso em: {day.day} {month} {day.year}."


def surname_in_capitals(name: str) -> str:
    """Turn `Lima, Ana` into `LIMA, Ana`. A name with no comma stays as it is."""
    surname, comma, rest = name.partition(",")
    return surname.upper() + comma + rest if comma else name
