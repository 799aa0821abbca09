"""The columns of a list of theses, and how such a list is told from others."""

import re
from collections.abc import Sequence

from catalog.formats.links import is_web_address
from catalog.formats.tables.columns import header_key
from catalog.formats.tables.sheet import Line
from catalog.formats.tables.table import Table
from catalog.formats.text import fold
from catalog.theses.fields import FIELDS

# Zotero's names for the institution and the city. They are no sign of a list of theses.
_BORROWED = ("publisher", "place")
_SCHOLARLY = re.compile(
    r"thesis|\btese\b|disserta|mestrado|doutorado|journal ?article|conference ?paper"
)
_DECISIVE = 100

COLUMNS = FIELDS.columns(url={"holds": is_web_address})


def table_fit(table: Table, sample: Sequence[Line]) -> float:
    """Count the fields found. A row that calls itself a thesis outweighs any count."""
    found = table.mapping
    count = sum(header_key(table.headers[each[0]]) not in _BORROWED for each in found.values())
    if not {"title", "author"} <= found.keys():
        return count
    places = [*found.get("item_type", ()), *found.get("degree", ())]
    rows = sample if table.header_line is None else sample[sample.index(table.header_line) + 1 :]
    types = (cell for line in rows for place in places for cell in line.cells[place : place + 1])
    if any(_SCHOLARLY.search(fold(cell)) for cell in types):
        return count + _DECISIVE
    # With nothing else to tell by, works with authors and subjects are not comics.
    return count + ("keywords" in found) / 4
