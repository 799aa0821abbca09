"""Writes tables in which no cell can run as a formula."""

import csv
import io
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import IO

import xlsxwriter

from catalog.formats.problems import InputError
from catalog.formats.tables.sheet import FORMULA

Rows = Iterable[Sequence[str]]
_XLSX_ROWS, _XLSX_CELL = 1_048_576, 32_767


def defused(cell: str) -> str:
    """Put an apostrophe before a cell that would run as a formula. Our reader takes it off."""
    return f"'{cell}" if FORMULA.match(cell) else cell


def delimited_lines(headers: Sequence[str], rows: Rows, delimiter: str = ",") -> Iterator[bytes]:
    """Yield CSV lines in UTF-8, after a byte-order mark, without which Excel misreads them."""
    yield "\ufeff".encode()
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=delimiter, quoting=csv.QUOTE_ALL)
    for row in chain([headers], rows):
        writer.writerow(map(defused, row))
        yield buffer.getvalue().encode(errors="replace")
        buffer.seek(0)
        buffer.truncate()


def write_csv(out: IO[bytes], headers: Sequence[str], rows: Rows, delimiter: str = ",") -> None:
    out.writelines(delimited_lines(headers, rows, delimiter))


def write_json(out: IO[bytes], headers: Sequence[str], rows: Rows) -> None:
    out.write(b"[")
    for number, row in enumerate(rows):
        entry = json.dumps(dict(zip(headers, row, strict=True)), ensure_ascii=False)
        out.write((b",\n" if number else b"\n") + entry.encode())
    out.write(b"\n]\n")


def write_xlsx(out: IO[bytes], headers: Sequence[str], rows: Rows) -> None:
    with xlsxwriter.Workbook(out, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.freeze_panes(1, 0)
        for number, row in enumerate(chain([headers], rows)):
            if number >= _XLSX_ROWS or any(len(cell) > _XLSX_CELL for cell in row):
                raise InputError(
                    "xlsx-too-large",
                    "Row {row} is past what XLSX can hold. Export as CSV.",
                    row=number + 1,
                )
            for position, cell in enumerate(row):
                if cell:
                    # A string cell never runs; only a leading apostrophe needs protecting.
                    sheet.write_string(number, position, defused(cell) if cell[0] == "'" else cell)


WRITERS: dict[str, Callable[[IO[bytes], Sequence[str], Rows], None]] = {
    "csv": write_csv,
    "tsv": partial(write_csv, delimiter="\t"),
    "xlsx": write_xlsx,
    "json": write_json,
}
