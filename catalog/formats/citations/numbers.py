"""An act's number and date: `nº 8.078/90`, `2.200-2, de 24 de agosto de 2001`."""

import re
from typing import NamedTuple

from catalog.formats.citations.prose import NUMBER_SIGN
from catalog.formats.dates import MONTHS, exists, expand_year
from catalog.formats.text import fold

_MONTHS = [fold(month)[:3] for month in MONTHS]
_MONTH = "|".join(f"{name[:3]}(?:{name[3:]})?" for name in map(fold, MONTHS))
_FULL_YEAR = r"(?:1\.?[6-9]|2\.?0)\d\d"
_END = r"(?![0-9]|[.,/]\d)"
_YEAR = rf"(?P<year>{_FULL_YEAR}|\d\d)(?![0-9])"
_NUMBER = re.compile(
    rf"(?P<sign>{NUMBER_SIGN})?"
    r"(?P<digits>\d{1,3}(?:\.\d{3}){1,2}|\d{1,2}\.? \d{3}(?=/|,? de )|\d{1,7})"
    r"(?![0-9]|[.,]\d{1,2}\b)"
    # `2.200-2`; `2133-A`, `2133A` and `2133 A/2019`, but not `1o` or `12e 13`.
    r"(?:(?:-|(?=[a-df-np-z])|(?: | ?- ?)?(?=[a-np-z] ?/ ?\d))"
    r"(?P<suffix>\d{1,4}(?![0-9])|[a-z](?![a-z])))?º?"
    rf"(?: ?/ ?(?P<year>{_FULL_YEAR}|\d\d){_END})?"
)
_LEAD = r"(?: ?,)? ?(?:- )?(?:(?:datad[oa] )?de ?|em )?"
_DATES = [
    re.compile(_LEAD + form)
    for form in (
        r"(?P<day>\d{1,2}|primeiro)(?: ?\.?[ºo])?,?[ /.-]?(?:de ?)?"
        rf"(?P<month>{_MONTH})\.?,?[ /.-]?(?:de ?)?{_YEAR}",
        rf"(?P<day>\d{{1,2}})[ºo]? ?[/.-] ?(?P<month>\d{{1,2}}) ?[/.-] ?{_YEAR}",
        rf"(?<=de )(?P<month>{_MONTH}) (?:de )?(?P<year>{_FULL_YEAR}){_END}",
        rf"(?:(?<=de )|(?<=de))(?P<year>{_FULL_YEAR}){_END}",
    )
]
_QUANTITY = re.compile(
    r" ?%| ?\([a-z ]{2,30}\) (?:dias|meses|anos)|"
    r" (?:dias?|mes|meses|anos?|horas?|vezes|reais|mil|por cento|cargos|vagas)\b"
)


class Number(NamedTuple):
    value: str
    # As cited, then what else may be meant: the year alone, the century before.
    dates: tuple[str, ...]
    end: int
    has_sign: bool


def _years(written: str) -> list[str]:
    digits = written.replace(".", "")
    if len(digits) == 4:
        return [digits]
    year = expand_year(int(digits))
    return [str(year), str(year - 100)]


def read_date(text: str, start: int, year: str = "") -> tuple[list[str], int]:
    """Return the readings of the date written at `start`, best first, and its end."""
    found = next(filter(None, (pattern.match(text, start) for pattern in _DATES)), None)
    if found is None:
        return [], start
    parts = found.groupdict()
    years = [year] if year and year[2:] == parts["year"] else _years(parts["year"])
    name = parts.get("month") or "0"
    month = int(name) if name.isdigit() else _MONTHS.index(name[:3]) + 1
    day = int((parts.get("day") or "0").replace("primeiro", "1"))
    if not month or not exists(int(years[0]), month, day):
        return years, found.end()
    rest = f"-{month:02}" + (f"-{day:02}" if day else "")
    return [each + rest for each in years] + years[:1], found.end()


def read_number(text: str, start: int, act_type: str) -> Number | None:
    """Read the number at `start` and any date after it. None for a quantity such as `30 dias`."""
    found = _NUMBER.match(text, start)
    if found is None or (not found["year"] and _QUANTITY.match(text, found.end())):
        return None
    value = str(int(re.sub(r"\D", "", found["digits"])))
    suffix, year = found["suffix"] or "", found["year"]
    # After a hyphen comes a provisional measure's reissue, or anything else's year.
    is_year = len(suffix) == 4 or (len(suffix) == 2 and act_type != "medida.provisoria")
    if is_year and not year:
        year = suffix
    elif suffix:
        value += "-" + (suffix.lstrip("0") or "0")
    years = _years(year) if year else []
    dates, end = read_date(text, found.end(), years[0] if years else "")
    return Number(value, tuple(dict.fromkeys(dates + years)), end, bool(found["sign"]))
