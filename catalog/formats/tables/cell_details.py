"""Reads what calamine leaves out of a workbook's cells: errors, links and dates before 1900."""

import datetime
import io
import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lxml import etree

from catalog.formats.tables.sheet import ERROR_VALUES, cell_text

_EPOCH, _MAC_EPOCH = datetime.date(1899, 12, 30), datetime.date(1904, 1, 1)
_EARLIEST_DAY = -400_000
_REFERENCE = re.compile(r"\$?([A-Z]{1,3})\$?(\d+)")
_TEXT = r'"(?:[^"]|"")*+"'
_TERM = rf"{_TEXT}|\[?\.?\$?[A-Z]{{1,3}}\d+\]?"
_HYPERLINK = re.compile(
    rf"(?:of:)?=?HYPERLINK\(\s*((?:{_TERM})(?:\s*&\s*(?:{_TERM}))*)\s*(?:[,;]\s*({_TEXT})?.*)?\)",
    re.IGNORECASE | re.DOTALL,
)
_XLSX_CELL_MARKS = re.compile(rb"""t=["']e["']|v>-|HYPERLINK""")
_XLSX_LINK_MARKS = re.compile(rb"hyperlink ")
_ODS_MARKS = re.compile(rb":formula=|:href=")
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_XLINK = "{http://www.w3.org/1999/xlink}"
# Pieces of an address: text, or the number of a column of the same row.
Address = list[str | int]


@dataclass(slots=True)
class Detail:
    """What is known of one cell beyond the value that calamine gives."""

    error: str = ""
    # What the cell holds if it is formatted as a date.
    date: datetime.date | None = None
    address: Address = field(default_factory=list)
    # For a HYPERLINK formula that was saved without its result.
    label: str | None = None


# Row → column → detail, both from 0.
Details = dict[int, dict[int, Detail]]


def _new_details() -> Details:
    return defaultdict(lambda: defaultdict(Detail))


def read_details(path: Path) -> dict[str, Details]:
    """Return the details of a workbook's cells, by sheet name."""
    with path.open("rb") as file:
        if file.read(2) != b"PK":
            return dict(_xls(path))
    with zipfile.ZipFile(path) as archive:
        if "content.xml" in archive.namelist():
            return _ods(archive)
        return dict(_xlsx(archive)) if "xl/workbook.xml" in archive.namelist() else {}


def apply_details(row: list[Any], details: dict[int, Detail], first: int) -> dict[int, str]:
    """Correct a row that starts at column `first`. Returns its links' targets by position."""
    links = {}
    for column, detail in details.items():
        if not 0 <= (position := column - first) < len(row):
            continue
        if detail.error:
            row[position] = detail.error
        elif detail.date and isinstance(row[position], datetime.time | datetime.date):
            row[position] = detail.date
        elif detail.address:
            cells = dict(enumerate(row, first))
            parts = (p if isinstance(p, str) else cell_text(cells.get(p)) for p in detail.address)
            links[position] = "".join(parts).strip()
            if detail.label is not None and row[position] in ("", 0):
                row[position] = detail.label or links[position]
    return links


def _place(reference: str) -> tuple[int, int]:
    """Return a cell reference's row and column, from 0: `B3` is (2, 1)."""
    found = _REFERENCE.search(reference.upper())
    if not found:
        raise ValueError(f"no such cell: {reference}")
    column = 0
    for letter in found[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(found[2]) - 1, column - 1


def _unquoted(text: str) -> str:
    return text[1:-1].replace('""', '"')


def _hyperlink(formula: str, row: int) -> Detail | None:
    """Read a HYPERLINK formula whose address joins text and cells of its own row.

    Returns None for any other formula. No formula is ever run.
    """
    found = _HYPERLINK.fullmatch(formula.strip())
    if not found:
        return None
    address: Address = []
    for term in re.findall(_TERM, found[1], re.IGNORECASE):
        if term.startswith('"'):
            address.append(_unquoted(term))
        elif _place(term)[0] == row:
            address.append(_place(term)[1])
        else:
            return None
    return Detail(address=address, label=_unquoted(found[2] or ""))


def _early_date(days: float, epoch: datetime.date) -> datetime.date | None:
    return epoch + datetime.timedelta(days // 1) if _EARLIEST_DAY < days < 0 else None


def _marks_in(archive: zipfile.ZipFile, name: str, marks: re.Pattern[bytes]) -> bool:
    """Search an archive member's bytes for `marks`, which spares most sheets a second parsing."""
    with archive.open(name) as file:
        end = b""
        while chunk := file.read(1 << 20):
            if marks.search(end + chunk):
                return True
            end = chunk[-20:]
    return False


def _elements(archive: zipfile.ZipFile, name: str, *tags: str) -> Iterator[Any]:
    with archive.open(name) as file:
        for _, node in etree.iterparse(file, tag=tags, resolve_entities=False, huge_tree=True):
            yield node
            node.clear()


def _related(archive: zipfile.ZipFile, name: str) -> dict[str, str]:
    folder, base = posixpath.split(name)
    listing = f"{folder}/_rels/{base}.rels"
    if listing not in archive.namelist():
        return {}
    return {
        n.get("Id"): n.get("Target", "") for n in _elements(archive, listing, "{*}Relationship")
    }


def _relation(node: Any) -> str:
    return next((value for name, value in node.items() if name.endswith("}id")), "")


def _xlsx(archive: zipfile.ZipFile) -> Iterator[tuple[str, Details]]:
    parts, epoch = _related(archive, "xl/workbook.xml"), _EPOCH
    for node in _elements(archive, "xl/workbook.xml", "{*}workbookPr", "{*}sheet"):
        if node.get("date1904") in ("1", "true"):
            epoch = _MAC_EPOCH
        part = posixpath.normpath(posixpath.join("/xl", parts.get(_relation(node), "")))[1:]
        if part in archive.namelist():
            details = _new_details()
            if _marks_in(archive, part, _XLSX_CELL_MARKS):
                _xlsx_cells(archive, part, epoch, details)
            if targets := _related(archive, part):
                _xlsx_links(archive, part, targets, details)
            yield node.get("name"), details


def _xlsx_cells(
    archive: zipfile.ZipFile, part: str, epoch: datetime.date, details: Details
) -> None:
    telling = etree.XPath(
        "*[@t='e' or *[starts-with(., '-') or @si or starts-with(., 'HYPERLINK')]]"
    )
    # A formula that was filled down is written once.
    shared: dict[str, Detail | None] = {}
    row = -1
    for line in _elements(archive, part, "{*}row"):
        row = int(line.get("r", row + 2)) - 1
        cell: Any
        for cell in telling(line):
            column = _place(cell.get("r"))[1] if cell.get("r") else line.index(cell)
            value, formula = cell.findtext("{*}v") or "", cell.find("{*}f")
            link = None
            if formula is not None:
                link = _hyperlink(formula.text, row) if formula.text else None
                if formula.get("si"):
                    link = shared.setdefault(formula.get("si"), link)
            if cell.get("t") == "e":
                details[row][column].error = value if value in ERROR_VALUES else "#VALUE!"
            elif link:
                details[row][column] = Detail(address=link.address, label=link.label)
            elif cell.get("t", "n") == "n" and value.startswith("-"):
                details[row][column].date = _early_date(float(value), epoch)


def _xlsx_links(
    archive: zipfile.ZipFile, part: str, targets: dict[str, str], details: Details
) -> None:
    if not _marks_in(archive, part, _XLSX_LINK_MARKS):
        return
    for node in _elements(archive, part, "{*}row", "{*}hyperlink"):
        if node.get("ref") and (target := targets.get(_relation(node))):
            target += f"#{node.get('location')}" if node.get("location") else ""
            start, _, end = node.get("ref").partition(":")
            (top, column), (bottom, _) = _place(start), _place(end or start)
            for row in range(top, min(bottom, top + 1000) + 1):
                details[row][column].address = [target]


def _ods(archive: zipfile.ZipFile) -> dict[str, Details]:
    sheets: dict[str, Details] = {}
    if not _marks_in(archive, "content.xml", _ODS_MARKS):
        return sheets
    details, row = _new_details(), 0
    for node in _elements(archive, "content.xml", f"{_TABLE}table-row", f"{_TABLE}table"):
        if node.tag == f"{_TABLE}table":
            sheets[node.get(f"{_TABLE}name")] = details
            details, row = _new_details(), 0
            continue
        found: dict[int, Detail] = {}
        column = 0
        for cell in node:
            repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            if detail := _ods_cell(cell, row):
                found |= dict.fromkeys(range(column, column + repeats), detail)
            column += repeats
        repeats = int(node.get(f"{_TABLE}number-rows-repeated", 1))
        if found:
            details |= dict.fromkeys(range(row, row + repeats), found)
        row += repeats
    return sheets


def _ods_cell(cell: Any, row: int) -> Detail | None:
    if formula := cell.get(f"{_TABLE}formula"):
        shown = (cell.findtext("{*}p") or "").strip()
        return Detail(error=shown) if shown in ERROR_VALUES else _hyperlink(formula, row)
    link = cell.find("{*}p//{*}a") if len(cell) else None
    return None if link is None else Detail(address=[link.get(f"{_XLINK}href", "")])


def _xls(path: Path) -> Iterator[tuple[str, Details]]:
    import xlrd

    book = xlrd.open_workbook(
        path,
        logfile=io.StringIO(),
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )
    epoch = _MAC_EPOCH if book.datemode else _EPOCH
    for name in book.sheet_names():
        sheet, details = book.sheet_by_name(name), _new_details()
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    code = sheet.cell_value(row, column)
                    details[row][column].error = xlrd.error_text_from_code.get(code, "#VALUE!")
                elif kind == xlrd.XL_CELL_DATE and sheet.cell_value(row, column) < 0:
                    details[row][column].date = _early_date(sheet.cell_value(row, column), epoch)
        for (row, column), link in sheet.hyperlink_map.items():
            if link.type == "url":
                mark = f"#{link.textmark}" if link.textmark else ""
                details[row][column].address = [link.url_or_path + mark]
        book.unload_sheet(name)
        yield name, details
