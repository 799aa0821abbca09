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


def short_date(date: str) -> str:
    """Write `1990-09-12` as a reference has it: `12 set. 1990`."""
    year, month, day = (*map(int, date.split("-")), 0, 0)[:3]
    name = MONTHS[month - 1]
    short = name if name == "maio" else f"{name[:3]}."
    return " ".join(str(part) for part in (day, month and short, year) if part)


def access_note(address: str, day: datetime.date) -> str:
    return f"Disponível em: {address}. Acesso em: {short_date(day.isoformat())}."


def surname_in_capitals(name: str) -> str:
    """Turn `Lima, Ana` into `LIMA, Ana`. A name with no comma stays as it is."""
    surname, comma, rest = name.partition(",")
    return surname.upper() + comma + rest if comma else name
