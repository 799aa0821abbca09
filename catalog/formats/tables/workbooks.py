"""Reads XLSX, XLS and ODS workbooks."""

import pickle
import subprocess
import tempfile
import weakref
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from catalog.formats import limited_process
from catalog.formats.archives import unpacked_size
from catalog.formats.probe import Probe
from catalog.formats.problems import InputError, Problem, warning
from catalog.formats.tables import workbook_process
from catalog.formats.tables.sheet import Line, Sheet, cell_text

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
# Reading may take this much, and more in proportion to the unpacked file.
_MEMORY, _MEMORY_A_BYTE, _MOST_MEMORY = 750_000_000, 8, 4_000_000_000
_SECONDS, _BYTES_A_SECOND = 20, 1_000_000


def is_workbook(probe: Probe) -> bool:
    return probe.head.startswith((_COMPOUND_FILE, b"PK\x03\x04"))


def read_workbook(path: Path) -> list[Sheet]:
    """Return a workbook's visible sheets. Raises InputError if it cannot be read."""
    rows = _Rows(path)
    if rows.hidden and not any(rows.places.values()):
        raise InputError(
            "sheets-hidden",
            "The visible sheets are empty, and hidden ones are not read: {names}. Unhide the "
            "one that holds the records.",
            names=", ".join(rows.hidden),
        )
    hidden = tuple(rows.hidden)
    return [Sheet(name, partial(rows.lines, name), rows.problems, hidden) for name in rows.places]


def _without_details(cause: str) -> Problem:
    return warning(
        "cell-details-unread",
        "",
        "The workbook is partly damaged ({cause}), so links gave their labels and error cells "
        "were read as empty. Save it again as XLSX.",
        cause=cause,
    )


class _Rows:
    """A workbook's rows in a temporary file, to be passed over several times."""

    def __init__(self, path: Path) -> None:
        self.file = tempfile.TemporaryFile()  # noqa: SIM115
        weakref.finalize(self, self.file.close)
        self._copy(path)
        self.places: dict[str, list[int]] = defaultdict(list)
        self.hidden: list[str] = []
        self.problems: list[Problem] = []
        end = self.file.seek(0, 2)
        self.file.seek(0)
        while (place := self.file.tell()) < end:
            match pickle.load(self.file):
                case str(name), True:
                    self.hidden.append(name)
                case str(name), False:
                    batches = self.places[name]
                case str(cause):
                    self.problems.append(_without_details(cause))
                case _:
                    batches.append(place)

    def _copy(self, path: Path) -> None:
        size = unpacked_size(path)
        memory = min(_MEMORY + _MEMORY_A_BYTE * size, _MOST_MEMORY)
        limits = [str(memory), str(_SECONDS + size // _BYTES_A_SECOND)]
        with limited_process.start(
            workbook_process.__name__,
            [str(path), *limits],
            stdin=subprocess.DEVNULL,
            stdout=self.file,
            stderr=subprocess.PIPE,
        ) as ended:
            _, complaint = ended.communicate()
        if ended.returncode == workbook_process.LOCKED:
            raise InputError(
                "workbook-locked", "The workbook has a password. Save a copy without one."
            )
        if ended.returncode == workbook_process.TOO_LARGE or ended.returncode < 0:
            raise InputError(
                "workbook-too-large",
                "The workbook is damaged, or needs more than {limit} MB of memory. Delete stray "
                "cells far below or to the right of the table, or save it as CSV.",
                limit=memory // 1_000_000,
            )
        if ended.returncode:
            raise InputError(
                "workbook-unreadable",
                "The file is damaged or is not a spreadsheet ({cause}). "
                "Save it again as XLSX or CSV.",
                cause=complaint.decode(errors="replace").strip().rpartition("\n")[2],
            )

    def lines(self, sheet: str) -> Iterator[Line]:
        for place in self.places[sheet]:
            self.file.seek(place)
            for number, row, links in pickle.load(self.file):
                cells = [cell_text(cell) if cell != "" else "" for cell in row]
                yield Line(number, cells, None, links)
