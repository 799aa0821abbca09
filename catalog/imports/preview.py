"""How an upload is read: its columns, and its first rows."""

from dataclasses import dataclass, field
from itertools import islice
from operator import itemgetter
from pathlib import Path
from typing import Any

from catalog.db.scratch import dry_run
from catalog.formats.probe import Probe
from catalog.formats.problems import InputError
from catalog.formats.tables.columns import header_key
from catalog.formats.tables.sheet import Line
from catalog.formats.tables.table import Table, read_sheets, sample_lines
from catalog.imports.entries import Entry
from catalog.imports.file_columns import LINK, add_file_columns, names_a_file
from catalog.imports.importing import is_document, is_table, read_file
from catalog.imports.options import ImportOptions
from catalog.imports.reference_files import is_reference
from catalog.imports.report import Report
from catalog.imports.table_files import find_tables
from catalog.records.kinds import kind_named
from catalog.records.submissions import Origin, Outcome
from catalog.records.write.publishing import numbered_rows

_ROWS = 8


@dataclass
class Layout:
    """A spreadsheet's columns: for each header, its field ("" for none) and a few values."""

    fields: dict[str, str] = field(default_factory=dict)
    samples: dict[str, list[str]] = field(default_factory=dict)


def guess_kind(path: Path, options: ImportOptions) -> str:
    """Guess the kind of a spreadsheet's records; empty if it cannot be told."""
    try:
        return find_tables(Probe(path), options)[0][0].kind.name
    except InputError:
        return ""


def fits_far_better(path: Path, kind: str, other: str) -> bool:
    """Tell whether one kind reads at least two more of a sheet's fields than another does."""
    first, second = (
        {*read_layout(path, name, {}).fields.values()} - {""} for name in (kind, other)
    )
    return len(first) >= len(second) + 2


def has_columns(path: Path, options: ImportOptions) -> bool:
    probe = Probe(path)
    is_no_list = Entry(path).is_document or is_reference(probe) or is_document(probe, options)
    return not is_no_list and is_table(probe, options)


def read_layout(path: Path, kind: str, mapping: dict[str, str]) -> Layout:
    """Return the columns of the sheet with most known ones.

    The mapping applies to any other sheets by header.
    """
    found: list[tuple[Table, list[Line]]] = []
    for sheet in read_sheets(Probe(path)):
        if sample := sample_lines(sheet):
            table = Table.find(sheet, sample, kind_named(kind).sheets.columns, mapping)
            add_file_columns(kind_named(kind), table, sample, mapping)
            found.append((table, sample))
    if not found:
        raise InputError("file-empty", "The file is empty.")
    table, sample = max(found, key=lambda each: len(each[0].mapping))
    start = table.header_line.number if table.header_line else -1
    rows = [line.cells for line in sample if line.number > start]
    named = {position: name for name, positions in table.mapping.items() for position in positions}
    layout = Layout()
    for position, header in enumerate(table.headers):
        values = dict.fromkeys(
            cell for cells in rows for cell in cells[position : position + 1] if cell
        )
        # A column that feeds both is one of links until it has a path.
        if position in table.mapping.get(LINK, ()) and not any(map(names_a_file, values)):
            named[position] = LINK
        if values or not header.startswith("#"):
            layout.fields[header] = named.get(position, "")
            layout.samples[header] = list(values)[:3]
    return layout


def overrules(path: Path, kind: str, wanted: dict[str, str]) -> dict[str, str]:
    """Return the fewest manual choices that give the wanted fields.

    The rest is left to the guess, which also ranks rival columns.
    """
    chosen: dict[str, str] = {}
    while True:
        fields = read_layout(path, kind, chosen).fields
        wrong = {
            h: wanted[h]
            for h in fields
            if wanted.get(h, fields[h]) != fields[h] and h not in chosen
        }
        if not wrong:
            return chosen
        chosen |= wrong


def still_applying(mapping: dict[str, str], layout: Layout) -> dict[str, str]:
    """Keep, of a remembered mapping, the columns that this file has."""
    headers = set(map(header_key, layout.fields))
    return {header: name for header, name in mapping.items() if header_key(header) in headers}


def try_first_rows(
    path: Path, options: ImportOptions, origin: Origin
) -> tuple[list[Outcome], list[dict[str, Any]], int]:
    """Import a file's first rows in a dry run.

    Returns their outcomes, the file's own problems, and the number of rows if it is known.
    """
    if is_reference(Probe(path)):
        return [], [], 0
    with Report() as report:
        first = list(islice(read_file(path, options, origin, report), _ROWS))
        with dry_run():
            outcomes = [end for _, end in sorted(numbered_rows(first, origin), key=itemgetter(0))]
        problems = [each for each in report.problems() if each["code"] != "column-unused"]
        return outcomes, problems, report.expected
