"""A grid of text, whatever file it came from."""

import datetime
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from catalog.formats.problems import Problem

# Spreadsheets run a cell that starts with one of these; an apostrophe before it prevents that.
FORMULA = re.compile(r"'*[=+\-@\t\r]")
# Between the values of a repeatable field in one cell.
SEPARATOR = " | "
# What a failed formula shows, in English, Portuguese and Spanish, and in LibreOffice.
ERROR_VALUES = frozenset(
    """
    #N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! #FIELD! #BLOCKED! #CONNECT!
    #UNKNOWN! #BUSY! #GETTING_DATA #ERROR! #N/D #VALOR! #NOME? #NÚM! #NULO! #DESPEJAR! #ERRO!
    #CAMPO! #N/DISP #¡REF! #¡VALOR! #¡DIV/0! #¿NOMBRE? #¡NUM! #¡NULO!
    """.split()  # noqa: SIM905
    + [f"{word}:{code}" for word in ("Err", "Erro") for code in range(501, 541)]
    # A number too wide for its column, in text that was copied from the screen.
    + ["#" * width for width in range(4, 256)]
)
_INVISIBLE = " \t\r\n\xa0\u2007\u202f\u200b\ufeff\x1a"


@dataclass(frozen=True, slots=True)
class Line:
    # As a spreadsheet program would number it, from 1.
    number: int
    cells: list[str]
    problem: Problem | None = None
    # Position → target, for cells that are hyperlinks.
    links: dict[int, str] | None = None


@dataclass(frozen=True)
class Sheet:
    name: str
    # Can be called again, for another pass.
    lines: Callable[[], Iterator[Line]]
    problems: list[Problem] = field(default_factory=list)
    # The names of its workbook's hidden sheets, which are not read.
    hidden_beside: tuple[str, ...] = ()


def cell_text(value: object) -> str:
    """Return a cell as its user sees it: `8078.0` is `8078`, a date is `1990-09-11`."""
    if isinstance(value, str):
        text = value.strip(_INVISIBLE)
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        if text.startswith("'") and FORMULA.match(text, 1):
            return text[1:]
        # `="0123"` is how exports keep leading zeros.
        return text[2:-1] if text.startswith('="') and re.fullmatch(r'="[^"]*"', text) else text
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float | Decimal) and -1e17 < float(value) < 1e17 and value == int(value):
        return str(int(value))
    if isinstance(value, datetime.datetime):
        return value.date().isoformat() if value.time() == datetime.time() else str(value)
    return str(value)
