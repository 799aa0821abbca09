"""Dates of publication as cataloguers write them: `[1981?]`, `©1988-`, `[199-]`."""

import re
from typing import NamedTuple

from catalog.formats.dates import MONTH_NUMBERS, read_date
from catalog.formats.problems import InputError, Problem
from catalog.formats.text import collapse, fold, words

_YEAR = re.compile(r"(?<!\d)([1l][5-9]|20)(\d\d(?!\d)|\d(?=[-?ux_])|--|uu|\?\?)")
_DOUBT = re.compile(r"\?|^-|\b(?:between|entre|ca|circa|cerca|about|after|before|anos)\b|\d0s|^c\.")
_SHORT_RANGE = re.compile(r"\d\d(\d\d)[-/](\d\d)")
_NUMERIC_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d+")


class PublicationDate(NamedTuple):
    date: str
    presumed: bool = False
    # Whether the text says more than the date does, as a span of years would.
    says_more: bool = False


def read_publication_date(text: str, problems: list[Problem]) -> PublicationDate:
    """Read a date of publication, or raise InputError.

    A span gives its first year, and a decade its year 0, as presumed.
    """
    text = collapse(text)
    bare = text.strip("[]?. ")
    span = _SHORT_RANGE.fullmatch(bare)
    if span and int(span[2]) > max(12, int(span[1])):
        return PublicationDate(bare[:4], says_more=True)
    try:
        return PublicationDate(read_date(bare, problems), "?" in text or "[" in text)
    except InputError as failure:
        folded = fold(text)
        years = list(_YEAR.finditer(folded))
        if not years or failure.problem.code == "date-impossible" or _NUMERIC_DATE.search(text):
            raise
    first = years[0]
    year = re.sub(r"\D", "0", first[0].replace("l", "1")).ljust(4, "0")
    before = folded[: first.start()]
    vague = not first[2].isdigit() or len(first[2]) < 2
    supplied = before.count("[") > before.count("]") or ("]" in folded and "[" not in folded)
    month = next((MONTH_NUMBERS[word] for word in words(before) if word in MONTH_NUMBERS), 0)
    return PublicationDate(
        f"{year}-{month:02}" if month else year,
        vague or supplied or bool(_DOUBT.search(folded)),
        vague or "-" in folded or len({each[0] for each in years}) > 1,
    )
