"""A program that copies a workbook's rows to standard output, within limits of memory and time.

Calamine holds a sheet as a full grid, and ends the whole process when that cannot be allocated:
two cells in opposite corners are enough. So it gets a process of its own.
"""

import pickle
import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from catalog.formats.limited_process import limit_memory, limit_time
from catalog.formats.tables.cell_details import Details, apply_details, read_details

TOO_LARGE, LOCKED, UNREADABLE = 3, 4, 5
_ROWS_AT_ONCE = 100


def _filled_rows(sheet: CalamineSheet, details: Details) -> Iterator[object]:
    if sheet.start is None:
        return
    first_column = sheet.start[1]
    for index, row in enumerate(sheet.iter_rows()):
        links = apply_details(row, details[index], first_column) if index in details else None
        if row.count("") < len(row):
            yield index + 1, row, links


def _parts(path: Path) -> Iterator[object]:
    """Yield each sheet's name and whether it is hidden, then batches of a visible one's rows.

    A string before them says why the cells' details could not be read.
    """
    # Given a path, calamine would trust the file's extension.
    with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as workbook:
        try:
            details = read_details(path)
        except MemoryError:
            raise
        # Calamine reads damaged files that stricter parsers refuse.
        except Exception as failure:
            details = {}
            yield str(failure)
        for each in workbook.sheets_metadata:
            if each.typ != SheetTypeEnum.WorkSheet:
                continue
            hidden = each.visible != SheetVisibleEnum.Visible
            yield each.name, hidden
            if not hidden:
                sheet = workbook.get_sheet_by_name(each.name)
                filled = _filled_rows(sheet, details.get(each.name, {}))
                while batch := list(islice(filled, _ROWS_AT_ONCE)):
                    yield batch
                del sheet, filled


def main(path: str, memory: str, seconds: str) -> int:
    """Pickle the workbook's parts to standard output, and return the exit status."""
    limit_memory(int(memory))
    limit_time(int(seconds))
    try:
        for part in _parts(Path(path)):
            pickle.dump(part, sys.stdout.buffer)
    except MemoryError:
        return TOO_LARGE
    except PasswordError:
        return LOCKED
    # A panic in calamine is no Exception.
    except BaseException as failure:
        print(failure, file=sys.stderr)
        return TOO_LARGE if "limit exceeded" in str(failure) else UNREADABLE
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
