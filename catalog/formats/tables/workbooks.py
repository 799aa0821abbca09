"""XLSX, XLS and ODS."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum

from catalog.formats.probe import Probe
from catalog.formats.problems import InputError
from catalog.formats.tables.sheet import Line, Sheet, cell_text

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def is_workbook(probe: Probe) -> bool:
    return probe.head.startswith((_COMPOUND_FILE, b"PK\x03\x04"))


def read_workbook(path: Path) -> list[Sheet]:
    with _opened(path) as workbook:
        names = [s.name for s in workbook.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
    return [Sheet(name, partial(_lines, path, name)) for name in names]


@contextmanager
def _opened(path: Path) -> Iterator[CalamineWorkbook]:
    try:
        # Given a path, calamine would trust the file's extension.
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as workbook:
            yield workbook
    except PasswordError:
        raise InputError(
            "workbook-locked", "The workbook has a password. Save a copy without one."
        ) from None
    except CalamineError as failure:
        raise InputError(
            "workbook-unreadable",
            "The file is damaged or is not a spreadsheet ({cause}). Save it again as XLSX or CSV.",
            cause=failure,
        ) from None


def _lines(path: Path, name: str) -> Iterator[Line]:
    with _opened(path) as workbook:
        sheet = workbook.get_sheet_by_name(name)
    if sheet.start is not None:
        for number, row in enumerate(sheet.iter_rows(), 1):
            yield Line(number, [cell_text(cell) for cell in row])
