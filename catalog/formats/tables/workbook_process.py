"""A program that copies a workbook's rows to standard output, within limits of memory and time.

Calamine holds a sheet as a full grid, and ends the whole process when that cannot be allocated:
two cells in opposite corners are enough. So it gets a process of its own.
"""

import pickle
import resource
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

TOO_LARGE, LOCKED, UNREADABLE = 3, 4, 5
_ROWS_AT_ONCE = 100


def _lower(limit: int, value: int) -> None:
    hard = resource.getrlimit(limit)[1]
    # Not every system has every limit.
    with suppress(ValueError, OSError):
        if hard == resource.RLIM_INFINITY or value < hard:
            resource.setrlimit(limit, (value, value))


def _parts(path: Path) -> Iterator[object]:
    """Each sheet's name, then lists of its filled rows with their numbers."""
    # Given a path, calamine would trust the file's extension.
    with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as workbook:
        for name in [s.name for s in workbook.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]:
            yield name
            sheet = workbook.get_sheet_by_name(name)
            rows = enumerate(sheet.iter_rows() if sheet.start is not None else (), 1)
            filled = ((number, row) for number, row in rows if row.count("") < len(row))
            while batch := list(islice(filled, _ROWS_AT_ONCE)):
                yield batch
            del sheet, rows


def main(path: str, memory: str, seconds: str) -> int:
    _lower(resource.RLIMIT_CORE, 0)
    _lower(resource.RLIMIT_AS, int(memory))
    _lower(resource.RLIMIT_CPU, int(seconds))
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
