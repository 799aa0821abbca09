"""Reads who may have a row's files. What cannot be understood closes them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from catalog.formats.attachments import EMBARGOED, OPEN, RESTRICTED, today
from catalog.formats.dates import read_date
from catalog.formats.problems import InputError, Problem, warning
from catalog.formats.text import NO, fold
from catalog.imports.file_columns import ACCESS, EMBARGO

_CLOSED = re.compile(r"restri|closed|fechad|sigil|privad|private|confiden|\bnao\b|\bnot\b")
_OPEN = re.compile(r"abert|\bopen|/open|livre|public|\bfree|irrestrit|unrestricted|sem restric")
_UNRESTRICTED = re.compile(r"irrestrit|unrestricted|sem restric")
_DAY = re.compile(r"\d{1,4}[/.-]\d{1,2}[/.-]\d{1,4}")
BLANKS = frozenset({"", "-", "--", "n/a", "na", "nan", "null", "none"})


class Access(NamedTuple):
    level: str
    embargo: str = ""


def read_access(statements: Sequence[str], end: str, problems: list[Problem]) -> Access | None:
    """Combine a row's words on access, and its embargo's end. None if it says nothing."""
    said = [each for each in statements if fold(each) not in BLANKS]
    levels = {_level(each, problems) for each in said}
    if fold(end) in BLANKS | NO:
        days = (_DAY.search(each) for each in said if "embarg" in fold(each))
        end = next((day[0] for day in days if day), "")
    if RESTRICTED in levels:
        return Access(RESTRICTED)
    if not end and EMBARGOED not in levels:
        return Access(OPEN) if levels else None
    if day := _day(end):
        return Access(EMBARGOED if day > today() else OPEN, day)
    problems.append(
        warning(
            "embargo-date",
            EMBARGO,
            "The row does not say on which day the embargo ends, so its files are restricted. "
            "Give the day in a column “embargo”, as 31/12/2030.",
        )
    )
    return Access(RESTRICTED)


def _level(text: str, problems: list[Problem]) -> str:
    folded = fold(text)
    if "embarg" in folded:
        return EMBARGOED
    if _CLOSED.search(_UNRESTRICTED.sub("", folded)):
        return RESTRICTED
    if _OPEN.search(folded):
        return OPEN
    problems.append(
        warning(
            "access-unknown",
            ACCESS,
            "“{value}” is not open, restricted or embargoed, so the row's files are restricted.",
            value=text,
        )
    )
    return RESTRICTED


def _day(text: str) -> str:
    """Read a whole date, or give "". A two-digit year is of this century: embargoes end ahead."""
    short = re.fullmatch(r"\d\d?[/.-]\w+[/.-](\d\d)", text)
    try:
        day = read_date(text, [], 2000 + int(short[1]) if short else None)
    except InputError:
        return ""
    return day if day.count("-") == 2 else ""
