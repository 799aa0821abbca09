"""During a long import, another process keeps the index in step, instead of doing it after."""

import multiprocessing
from multiprocessing.process import BaseProcess

from catalog.db import analyze
from catalog.db.bulk import expect_many
from catalog.imports.index_loop import collect_seldom, follow
from catalog.records.jobs import update_derived_data

_LONG = 3000


class SecondCore:
    """Starts an indexing process with a long import's first records, and stops it at the end."""

    def __init__(self) -> None:
        self._process: BaseProcess | None = None
        self._next_look = _LONG
        self._is_tuned = False

    def expect(self, records: int) -> None:
        """Tune this process for a long import, once it is known to be one."""
        if records >= _LONG and not self._is_tuned:
            self._is_tuned = True
            collect_seldom()
            expect_many()

    def consider(self, written: int) -> None:
        self.expect(written)
        if written >= self._next_look:
            self._next_look = written + _LONG
            analyze.refresh(growth=4)
        if written and self._is_tuned and self._process is None:
            # Not forked: a copy of an open database connection would corrupt it.
            self._process = multiprocessing.get_context("spawn").Process(target=follow, daemon=True)
            self._process.start()

    def finish(self) -> None:
        if self._process:
            analyze.refresh()
        update_derived_data()
        if self._process:
            self._process.kill()
            self._process.join()
