"""What the second process of a long import runs. It is imported before Django is set up."""

import gc
import multiprocessing
import signal
import time

import django
from django.db import connection

from catalog.allocator import give_back_memory
from catalog.records.jobs import scheduled, updaters

_SECONDS_BETWEEN_ROUNDS = 2
_SECONDS_WHEN_BEHIND = 1


def collect_seldom() -> None:
    """Run the garbage collector less often: a batch is many objects and few cycles."""
    gc.freeze()
    gc.set_threshold(100_000, 10, 10)


def follow() -> None:
    """Keep derived data up to date until the parent process ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    give_back_memory()
    django.setup()
    collect_seldom()
    if connection.vendor == "sqlite":
        # It reads each page once.
        connection.cursor().execute("PRAGMA cache_size=-4000")
    parent = multiprocessing.parent_process()
    while parent and parent.is_alive():
        _round()


def _round() -> None:
    """Index only when the rest keeps up: the import, once it has written all, indexes first."""
    [index] = (job.run for job in scheduled if job.name == "index")
    started = time.monotonic()
    for update in updaters:
        if update is not index:
            update()
    if time.monotonic() - started < _SECONDS_WHEN_BEHIND:
        index()
        time.sleep(_SECONDS_BETWEEN_ROUNDS)
