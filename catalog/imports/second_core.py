"""During a long import, another process keeps the index in step, instead of doing it after."""

import gc
import multiprocessing
import signal
import time
from multiprocessing.process import BaseProcess

import django

from catalog.records import statistics
from catalog.records.bulk import expect_many
from catalog.records.hooks import follow_changes

_LONG = 3000
_SECONDS_BETWEEN_ROUNDS = 2


class SecondCore:
    def __init__(self) -> None:
        self._process: BaseProcess | None = None
        self._next_look = _LONG

    def consider(self, written: int) -> None:
        if written < self._next_look:
            return
        self._next_look = written + _LONG
        statistics.refresh(growth=2)
        if self._process is None:
            _collect_seldom()
            expect_many()
            # Not forked: a copy of an open database connection would corrupt it.
            self._process = multiprocessing.get_context("spawn").Process(
                target=_follow, daemon=True
            )
            self._process.start()

    def finish(self) -> None:
        if self._process:
            statistics.refresh()
        follow_changes()
        if self._process:
            self._process.kill()
            self._process.join()


def _collect_seldom() -> None:
    """A batch is many objects and few cycles, so most of the default collections find nothing."""
    gc.freeze()
    gc.set_threshold(100_000, 10, 10)


def _follow() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    django.setup()
    _collect_seldom()
    parent = multiprocessing.parent_process()
    while parent and parent.is_alive():
        follow_changes()
        time.sleep(_SECONDS_BETWEEN_ROUNDS)
