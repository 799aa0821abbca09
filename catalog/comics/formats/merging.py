"""Merges a file's version of a comic into the stored one."""

from collections.abc import Callable
from typing import Any

import msgspec

from catalog.comics.fields import ATTRIBUTES
from catalog.comics.formats import sheets
from catalog.comics.formats.draft import ROLE_FIELDS, Reading, with_one_kind_of_code
from catalog.comics.formats.from_marc import from_marc
from catalog.comics.formats.papuq import read_papuq, write_papuq
from catalog.comics.formats.record import ComicRecord
from catalog.comics.formats.roles import ROLES
from catalog.comics.formats.to_marc import to_marc
from catalog.formats import xml
from catalog.formats.tables.table import Row

# Among the given fields, these say which format the input was in.
SHEET, MARC, PAPUQ = "from sheet", "from MARC", "from PAPuQ"
EVERY_FIELD = frozenset(ComicRecord.__struct_fields__)
# The fields whose cells may become notes. Such a column is given as its notes start: `Genre: `.
_NOTED = ("details", "format", "edition", "owned")
_TOGETHER = (("title", "subtitle", "volume", "number"), ("date", "date_presumed"))
_APART = EVERY_FIELD.difference(*_TOGETHER, ("holder", "code"))


def _through_sheet(record: ComicRecord) -> Reading:
    """Export a comic as a row and read it back, to see what a sheet loses."""
    cells = sheets.to_cells(record) | {"identifier": "oai:"}
    return sheets.read_comic(
        Row(0, cells, {field: [(field, text)] for field, text in cells.items()})
    )


ROUND_TRIPS: dict[str, Callable[[ComicRecord], Reading]] = {
    SHEET: _through_sheet,
    MARC: lambda record: from_marc(to_marc(record), {}),
    PAPUQ: lambda record: read_papuq(xml.parse(write_papuq(record).encode()), {}),
}


def given_by_row(row: Row, reading: Reading) -> frozenset[str]:
    """Name the attributes and roles that a row gives values for.

    A column clears its field when its cell is empty; a field with no column is left alone.
    """
    record = reading.record
    given = {ATTRIBUTES[f] for f in row.fields.keys() - reading.damaged if f in ATTRIBUTES}
    given |= {name for name in EVERY_FIELD - {"credits", "notes"} if getattr(record, name)}
    given |= {ROLE_FIELDS[field] for field in row.fields if field in ROLE_FIELDS}
    given |= {credit.role for credit in record.credits}
    given |= {f"{header}: " for field in _NOTED for header in row.headers.get(field, ())}
    return frozenset(given | {SHEET} | ({"date_presumed"} if record.date else set()))


def merge(stored: ComicRecord, new: ComicRecord, given: frozenset[str] | None) -> ComicRecord:
    """Merge the `given` attributes, roles' credits and formats. None takes all of `new`."""
    if given is None:
        return new
    values: dict[str, Any] = {name: getattr(new, name) for name in given & EVERY_FIELD}
    if roles := given.intersection(ROLES):
        kept = tuple(credit for credit in stored.credits if credit.role not in roles)
        same = set(kept + new.credits) == set(stored.credits)
        values["credits"] = stored.credits if same else new.credits + kept
    if SHEET in given and "notes" not in given:
        values["notes"] = _with_notes(stored.notes, new.notes, given)
    merged = msgspec.structs.replace(stored, **values)
    for form in given.intersection(ROUND_TRIPS):
        if msgspec.structs.replace(merged, holder=stored.holder, code=stored.code) != stored:
            merged = _without_losses(stored, merged, ROUND_TRIPS[form](stored).record)
        merged = with_one_kind_of_code(merged, [])
    return merged


def _with_notes(
    stored: tuple[str, ...], new: tuple[str, ...], given: frozenset[str]
) -> tuple[str, ...]:
    """Add the new notes, and drop those that the sheet's columns made before."""
    headers = tuple(f"{note.partition(': ')[0]}: " for note in new if ": " in note)
    headers += tuple(name for name in given if name.endswith(": "))
    kept = (note for note in stored if note in new or not note.startswith(headers))
    return tuple(dict.fromkeys((*kept, *new)))


def _without_losses(stored: ComicRecord, merged: ComicRecord, echo: ComicRecord) -> ComicRecord:
    """Keep the stored values wherever the input only repeats what an export would say."""
    kept = {
        name: getattr(stored, name)
        for names in (*_TOGETHER, *zip(_APART))
        if all(getattr(merged, name) == getattr(echo, name) for name in names)
        for name in names
    }
    return msgspec.structs.replace(merged, **kept)
