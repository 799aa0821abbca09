"""Pages, height and colour: PAPuQ's format."""

import re

from catalog.comics.formats.record import BLACK_AND_WHITE, COLOUR, ComicRecord
from catalog.formats.text import NO, YES, fold

MOST_PAGES, TALLEST = 100_000, 200
_PAGES = re.compile(
    r"((?:\[?\d{1,6}\]?, ?)*\[?\d{1,6}\]?) ?(?:unnumbered )?(?:p|pp|pgs?|pags?|pages?|paginas?)\b"
)
_MEASURE = r"(\d{1,4}(?:[.,]\d{1,4})?)"
_BY = r" ?(?:cm|mm)? ?[x×-] ?"
_SIZE = re.compile(rf'{_MEASURE}(?:{_BY}{_MEASURE}(?:{_BY}[\d.,]+)?)? ?(cm|mm|in\b|"|$)')
_IN_CENTIMETRES = {"mm": 0.1, "in": 2.54, '"': 2.54}
_BLACK = re.compile(r"\b(?:p ?[&/e] ?b|pb|b ?[&/] ?w|bw|preto.{1,3}branco|black.{1,5}white)\b")
_COLOURED = re.compile(r"\b(?:col|colou?r|colou?red|colorid[oa]s?|cor|cores)\b")


def read_pages(text: str) -> int | None:
    """Read the number of pages. Of several sequences it takes the longest: 93 in `4, 93 p.`"""
    found = _PAGES.search(re.sub(r"(?<=\d)\.(?=\d{3}\b)", "", fold(text)))
    return max(map(int, re.findall(r"\d+", found[1]))) if found else None


def read_height(text: str, height_first: bool = False) -> float | None:
    """Read a height, in centimetres.

    Of two measures, libraries give the height first; for anyone else it is the greater.
    """
    folded = fold(text)
    for found in _SIZE.finditer(folded):
        if found[3] or found[2] or found[0] == folded:
            measures = [float(each.replace(",", ".")) for each in found.groups()[:2] if each]
            height = measures[0] if height_first else max(measures)
            return round(height * _IN_CENTIMETRES.get(found[3], 1), 2)
    return None


def read_colour(text: str) -> str:
    """Find in a description whether a comic is in colour. Empty if it does not say."""
    folded = fold(text)
    black, coloured = _BLACK.search(folded), _COLOURED.search(folded)
    if black and not (coloured and coloured.start() < black.start()):
        return BLACK_AND_WHITE
    return COLOUR if coloured else ""


def pages_in_cell(text: str) -> int | None:
    """Read a column of pages, where programs write 0 or -1 for none."""
    if text in ("0", "-1"):
        return 0
    pages = read_pages(text) or read_pages(f"{text} p")
    return pages if pages and pages <= MOST_PAGES and text[0] != "-" else None


def height_in_cell(text: str) -> float | None:
    """Read a column of heights, where programs write 0 for none."""
    height = read_height(text)
    return height if height and height <= TALLEST else 0 if text == "0" else None


def colour_in_cell(text: str) -> str | None:
    """Read a column that names the colouring, or answers “in colour?”."""
    answer = COLOUR if fold(text) in YES else BLACK_AND_WHITE if fold(text) in NO else ""
    return answer or read_colour(text) or None


def formats(record: ComicRecord) -> tuple[str, str, str]:
    """Write `48 p.`, `29 cm` and `color.`; each is empty if unknown."""
    height = f"{record.height:g} cm".replace(".", ",") if record.height else ""
    return f"{record.pages} p." if record.pages else "", height, record.colour
