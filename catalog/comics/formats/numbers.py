"""Issue numbers: text, with the order and the runs that collectors see in them."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import pairwise

from catalog.formats.text import fold, match_key, natural_key

_LABEL = re.compile(
    r"^(?:#|n\.?\s?[º°ª]\.?|(?:no|nr|n|num|núm|n[uú]mero|number|issue|edi[cç][aã]o|ed)\b\.?)"
    r"\s*(?=[-#]?[\d½¼¾])#?",
    re.IGNORECASE,
)
_VOLUME_LABEL = re.compile(
    r"^(?:v|vol|volume|tomo|t|livro|book|parte?)\.?\s*(?=\d)|^(?:vol|volume|tomo)\.?\s+", re.I
)
_UNNUMBERED = frozenset(
    {"nn", "s n", "sn", "unica", "unico", "edicao unica", "volume unico", "vol unico", "one shot"}
)
_FRACTION = re.compile(r"(?:(\d{1,9}) ?)?([¼½¾])|(?:(\d{1,9}) )?(1/[234]|2/3|3/4)(?!\d)")
_DECIMAL = re.compile(r"-?\d{1,9}(?:[.,]\d{1,9})?")
_THOUSANDS = re.compile(r"^([1-9])[., ](\d{3})$")
# A variant (12A), or a second count (4A (507), 50/491), is still that issue.
_WHOLE = re.compile(r"(\d{1,6})(?:[- ]?[a-z](?:-\w+)?)?(?: ?\(.*\)|/\d+)?")
_DOUBLE = re.compile(r"(\d{1,6})-(\d{1,6})")


def _bare(text: str, label: re.Pattern[str]) -> str:
    if text[:1] + text[-1:] == "[]":
        text = text[1:-1]
    return "" if match_key(text) in _UNNUMBERED else label.sub("", text)


def bare_number(text: str) -> str:
    """Take `12` from `#12`, `nº 12`, `Edição 12` or `[12]`; nothing if it is unnumbered."""
    return text if text.isdigit() else _bare(text, _LABEL)


def bare_volume(text: str) -> str:
    """Take `3` from `v. 3`, `Tomo 3` or `[3]`."""
    return text if text.isdigit() else _bare(text, _VOLUME_LABEL)


def number_key(number: str) -> str:
    """Fold a number, so that `012` equals `12` and `½` equals `1/2`, but `-1` is not `1`."""
    folded = _THOUSANDS.sub(r"\1\2", fold(number)).replace("⁄", "/").replace(",", ".")
    return re.sub(r"^0+(?=\d)", "", "".join(folded.split()))


def number_order(number: str) -> tuple[int, float, str]:
    """Make a sort key for -1, ½, 1, 1.5, 2, 10, 23.1A, and then what is not a number."""
    number = _THOUSANDS.sub(r"\1\2", number)
    if found := _FRACTION.match(number):
        part = unicodedata.numeric(found[2]) if found[2] else int(found[4][0]) / int(found[4][2])
        value = int(found[1] or found[3] or 0) + part
    elif found := _DECIMAL.match(number):
        value = float(found[0].replace(",", "."))
    else:
        return 1 if number else 2, 0, natural_key(number)
    return 0, value, natural_key(number[found.end() :])


def places(number: str) -> range:
    """Return the whole numbers that an issue stands for: none for `½`, two for a double issue."""
    text = _THOUSANDS.sub(r"\1\2", number.lower())
    if (found := _DOUBLE.fullmatch(text)) and 0 < int(found[2]) - int(found[1]) < 4:
        return range(int(found[1]), int(found[2]) + 1)
    if not _FRACTION.match(text) and (found := _WHOLE.fullmatch(text)):
        return range(int(found[1]), int(found[1]) + 1)
    return range(0)


def _runs(numbers: Iterable[str]) -> list[list[int]]:
    runs: list[list[int]] = []
    for place in sorted({place for number in numbers for place in places(number)}):
        if runs and runs[-1][1] == place - 1:
            runs[-1][1] = place
        else:
            runs.append([place, place])
    return runs


def _span(first: int, last: int) -> str:
    return f"{first}-{last}" if last > first else str(first)


def ranges(numbers: Iterable[str]) -> str:
    """Write numbers as `1-12, 14, 17-20`, with those such as `½` in their places."""
    held = set(numbers) - {""}
    parts = [_span(*run) for run in _runs(held)] + [each for each in held if not places(each)]
    return ", ".join(sorted(parts, key=number_order))


def gaps(numbers: Iterable[str]) -> str:
    """Write the whole numbers that are missing between the lowest and the highest."""
    runs = _runs(numbers)

    return ", ".join(_span(before[1] + 1, after[0] - 1) for before, after in pairwise(runs))
