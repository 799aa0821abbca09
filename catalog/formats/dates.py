"""Dates as people and spreadsheets write them, keeping their precision."""

import datetime
import re

from catalog.formats.problems import InputError, Problem, warning
from catalog.formats.text import collapse, fold

MONTHS = (
    "janeiro", "fevereiro", "março", "abril", "maio", "junho",
    "julho", "agosto", "setembro", "outubro", "novembro", "dezembro",
)  # fmt: skip
_ENGLISH = "january february march april may june july august september october november december"
_SPANISH = (
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre"
)
MONTH_NUMBERS = {
    spelling: number
    for names in (MONTHS, _ENGLISH.split(), _SPANISH.split())
    for number, name in enumerate(names, 1)
    for spelling in (fold(name), fold(name)[:3], fold(name)[:4])
}

_TIME = re.compile(
    r"(?:t|,? (?:as )?)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?"
    r"(?:z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$"
)
_WEEKDAY = re.compile(r"^(?:[a-z]+-feira|sabado|domingo|[a-z]{3,6}day),? ")
_YEAR_FIRST = re.compile(r"(\d{4})(?:\.0+|[-/.](\d{1,2})(?:[-/.](\d{1,2}))?)?")
_COMPACT = re.compile(r"([12]\d{3})(\d\d)(\d\d)")
DAY_FIRST = re.compile(r"(\d{1,2})[oº°]? ?[-/. ] ?(\d{1,2}) ?[-/. ] ?(\d{4}|\d\d)(?!\d)")
_MONTH_YEAR = re.compile(r"(\d{1,2})[-/.](\d{4})")
_GAP = r"(?: del? | of |[-/., ]+)"
_DAY = r"(\d{1,2})(?:\.?o|st|nd|rd|th)?"
_DAY_NAME_YEAR = re.compile(rf"(?:{_DAY}{_GAP})?([a-z]+)\.?{_GAP}(\d\.?\d{{3}}|\d\d)")
_NAME_DAY_YEAR = re.compile(rf"([a-z]+){_GAP}{_DAY}{_GAP}(\d{{4}})")
_SERIAL = re.compile(r"(\d{5})(?:[.,]\d+)?")
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)
EARLIEST_YEAR, LATEST_YEAR = 1000, 2100


def expand_year(two_digits: int) -> int:
    """Return the latest year with this ending that is not in the future."""
    this_year = datetime.date.today().year
    return this_year - (this_year - two_digits) % 100


def read_date(text: str, problems: list[Problem], year_hint: int | None = None) -> str:
    """Read a date as `YYYY`, `YYYY-MM` or `YYYY-MM-DD`. The day comes first, as in Brazil.

    Raises InputError; each assumption made is added to `problems`.
    """
    cleaned = _TIME.sub("", _WEEKDAY.sub("", collapse(fold(text)).rstrip(".")))
    if serial := _SERIAL.fullmatch(cleaned):
        date = _SPREADSHEET_EPOCH + datetime.timedelta(int(serial[1]))
        problems.append(
            warning(
                "date-serial",
                "date",
                "“{value}” was read as a spreadsheet's day count: {date}.",
                value=text,
                date=date,
            )
        )
        cleaned = date.isoformat()
    written_year, month, day = _parts(cleaned, text)
    year = int(written_year)
    if len(written_year) == 2:
        year = (
            year_hint
            if year_hint and year_hint % 100 == year
            else guess_century(year, text, problems)
        )
    if not (EARLIEST_YEAR <= year <= LATEST_YEAR and exists(year, month, day)):
        raise impossible_date(text)
    return f"{year}" + (f"-{month:02}" if month else "") + (f"-{day:02}" if day else "")


def guess_century(two_digits: int, text: str, problems: list[Problem]) -> int:
    """Expand a two-digit year, with a warning that quotes `text`."""
    year = expand_year(two_digits)
    problems.append(
        warning(
            "date-century",
            "date",
            "“{value}” has a two-digit year, read as {year}.",
            value=text,
            year=year,
        )
    )
    return year


def impossible_date(text: str) -> InputError:
    return InputError(
        "date-impossible",
        "There is no such date as “{value}”. Write day/month/year, as in 11/09/1990.",
        value=text,
    )


def unreadable_date(text: str) -> InputError:
    return InputError(
        "date-unreadable",
        "“{value}” is not a date. Write it as 11/09/1990, 1990-09-11 or just the year.",
        value=text,
    )


def exists(year: int, month: int, day: int) -> bool:
    """Tell whether a date is in the calendar. Zero stands for an unknown month or day."""
    try:
        datetime.date(year, month or 1, day or 1)
    except ValueError:
        return False
    return bool(month or not day)


def _parts(cleaned: str, text: str) -> tuple[str, int, int]:
    if found := _YEAR_FIRST.fullmatch(cleaned) or _COMPACT.fullmatch(cleaned):
        return found[1], int(found[2] or 0), int(found[3] or 0)
    if found := DAY_FIRST.fullmatch(cleaned):
        return found[3], int(found[2]), int(found[1])
    if found := _MONTH_YEAR.fullmatch(cleaned):
        return found[2], int(found[1]), 0
    if found := re.fullmatch(r"([12])[., ](\d{3})", cleaned):
        return found[1] + found[2], 0, 0
    if (found := _DAY_NAME_YEAR.fullmatch(cleaned)) and found[2] in MONTH_NUMBERS:
        return found[3].replace(".", ""), MONTH_NUMBERS[found[2]], int(found[1] or 0)
    if (found := _NAME_DAY_YEAR.fullmatch(cleaned)) and found[1] in MONTH_NUMBERS:
        return found[3], MONTH_NUMBERS[found[1]], int(found[2])
    raise unreadable_date(text)


def in_portuguese(date: str) -> str:
    """Write `1990-09-01` as an epígrafe has it: `1º de setembro de 1990`."""
    year, month, day = (*map(int, date.split("-")), 0, 0)[:3]
    parts = ["1º" if day == 1 else str(day or ""), MONTHS[month - 1] if month else "", str(year)]
    return " de ".join(filter(None, parts))
