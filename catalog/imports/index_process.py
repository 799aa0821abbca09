"""During a long import, another process keeps the index in step, instead of doing it after."""

import multiprocessing
from multiprocessing.process import BaseProcess

from catalog.db import analyze
from catalog.db.bulk import expect_many
from catalog.imports.index_loop import collect_seldom, follow
from catalog.records.jobs import update_derived_data

_LONG = 3000


class SecondCore:
    """Starts an indexing process once an import proves long, and stops it at the end."""

    def __init__(self) -> None:
        self._process: BaseProcess | None = None
        self._next_look = _LONG
        self._is_tuned = self._has_texts = False

    def expect(self, records: int, documents: int = 0) -> None:
        """Tune this process for a long import, once it is known to be one."""
        self._has_texts |= documents >= _LONG
        if records >= _LONG and not self._is_tuned:
            self._is_tuned = True
            collect_seldom()
            expect_many()

    def consider(self, written: int) -> None:
        if is_due := written >= self._next_look:
            self._next_look = written + _LONG
            analyze.refresh(growth=4)
        # Texts take longer to follow than to write, so their process starts with the first.
        if self._process is None and (is_due or (written and self._has_texts)):
            self.expect(written)
            # Not forked: a copy of an open database connection would corrupt it.
            spawning = multiprocessing.get_context("spawn")
            self._process = spawning.Process(target=follow, args=[self._has_texts], daemon=True)
            self._process.start()

    def finish(self) -> None:
        if self._process:
            analyze.refresh()
        update_derived_data()
        if self._process:
            self._process.kill()
            self._process.join()
