"""The totals and remarks that people write under a list."""

import re
from collections.abc import Iterable

from catalog.formats.text import fold

# `Total` alone may be a title, and so may `Total Eclipse`.
_TOTAL = re.compile(
    r"(?:sub ?-?)?total(?: geral| (?:de|d[ao]s?|of) \w+(?: \w+)?|(?= ?:)) ?:? ?[\d.,]*"
)
_REMARK = re.compile(
    r"(?:(?:atualizad|emitid|gerad|impress)[oa] em|(?:updated|generated|printed) on) ?:? \d.*"
    r"|(?:fonte|source|legenda) ?:.*|(?:pagina|page) \d+ (?:de|of) \d+"
)
_FIGURE = re.compile(r"(?:R?\$ ?)?[\d.,]+")


def is_footer(cells: Iterable[str]) -> bool:
    """Tell whether a row's filled cells are a total with its figure, or a lone remark."""
    first, *others = [*cells] or [""]
    if len(others) > 1 or not all(map(_FIGURE.fullmatch, others)):
        return False
    text = fold(first[:200])
    return bool(_TOTAL.fullmatch(text) or (not others and _REMARK.fullmatch(text)))
