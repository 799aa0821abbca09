"""Which column of a sheet holds which field."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from catalog.formats.tables.sheet import Line
from catalog.formats.text import words

_FILLERS = frozenset({"a", "da", "de", "do", "of", "s", "the"})
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])")


@dataclass(frozen=True)
class Column:
    """A field that a sheet may hold, and how to recognise its column."""

    field: str
    # Other names for the field, the most telling first. Case and accents do not matter.
    headers: tuple[str, ...] = ()
    # Whether more than one column may feed the field.
    several: bool = False
    is_date: bool = False
    # Recognises the column by its values, whatever its header.
    holds: Callable[[str], bool] | None = None
    # False for a field that is read but never exported.
    exported: bool = True
    # A pattern for vaguer headers, in folded words: `tipoNorma` is `tipo norma`. They count only
    # if no header named the field, and most of the column's values pass `fits`.
    like: str = ""
    fits: Callable[[str], bool] = bool
    # Headers of columns that are not this field, whatever their values.
    never: tuple[str, ...] = ()
    # Whether a column found by `like` may be one that already feeds another field.
    shares: bool = False


def header_key(header: str) -> str:
    """Reduce a header to a key that ignores case, accents, spacing and words such as “de”."""
    parts = words(header)
    return "".join([part for part in parts if part not in _FILLERS] or parts) or header.strip()


def map_columns(
    headers: Sequence[str],
    sample: Sequence[Line],
    columns: Sequence[Column],
    chosen: Mapping[str, str],
) -> dict[str, list[int]]:
    """Return the positions of each field's columns, best first.

    `chosen` maps a header to a field, or to "" to leave the column out, and overrules guesses.
    """
    keys = [header_key(header) for header in headers]
    forced = {header_key(header): field for header, field in chosen.items()}
    mapping: dict[str, list[int]] = {}
    for position, key in enumerate(keys):
        if forced.get(key):
            mapping.setdefault(forced[key], []).append(position)
    free = [position for position, key in enumerate(keys) if key not in forced]
    own_names = {header_key(column.field): column.field for column in columns}

    def mostly(test: Callable[[str], bool], position: int) -> bool:
        values = [c for line in sample for c in line.cells[position : position + 1] if c]
        return sum(map(test, values)) * 2 > len(values)

    def assign(column: Column, position: int) -> None:
        if column.several or column.field not in mapping:
            mapping.setdefault(column.field, []).append(position)
            free.remove(position)

    for column in columns:
        for name in map(header_key, (column.field, *column.headers)):
            if own_names.get(name, column.field) == column.field:
                for position in [p for p in free if keys[p] == name]:
                    # `Item` heads addresses in some lists, and counts the rows in others.
                    if not (column.holds and mostly(str.isdigit, position)):
                        assign(column, position)

    for column in columns:
        if column.holds and column.field not in mapping:
            barred = set(map(header_key, column.never))
            for position in list(free):
                if keys[position] not in barred and mostly(column.holds, position):
                    assign(column, position)
    phrases = [" ".join(words(_CAMEL_CASE.sub(" ", header))) for header in headers]
    for column in columns:
        if column.like and column.field not in mapping:
            shared = [p for p, key in enumerate(keys) if column.shares and forced.get(key) != ""]
            for position in shared or list(free):
                if re.fullmatch(column.like, phrases[position]) and mostly(column.fits, position):
                    mapping[column.field] = [position]
                    free = [each for each in free if each != position]
                    break
    return mapping
