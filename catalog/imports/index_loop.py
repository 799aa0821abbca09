"""What the second process of a long import runs. It is imported before Django is set up."""

import gc
import multiprocessing
import signal
import time

import django
from django.db import connection

from catalog.allocator import give_back_memory
from catalog.records.jobs import scheduled, update_derived_data, updaters

_SECONDS_BETWEEN_ROUNDS = 2
_SECONDS_WHEN_BEHIND = 1


def collect_seldom() -> None:
    """Run the garbage collector less often: a batch is many objects and few cycles."""
    gc.freeze()
    gc.set_threshold(100_000, 10, 10)


def follow(texts_first: bool = False) -> None:
    """Keep the index up to date until the parent process ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    give_back_memory()
    django.setup()
    collect_seldom()
    if connection.vendor == "sqlite":
        # It reads each page once.
        connection.cursor().execute("PRAGMA cache_size=-4000")
    parent = multiprocessing.parent_process()
    while parent and parent.is_alive():
        if texts_first:
            _follow_texts()
        else:
            update_derived_data()
            time.sleep(_SECONDS_BETWEEN_ROUNDS)


def _follow_texts() -> None:
    """Index only when the texts keep up: the import, once it has written all, indexes first.

    Suggestions are left to the import's end, when every act that they may cite has arrived.
    """
    jobs = {job.name: job.run for job in scheduled}
    started = time.monotonic()
    for update in updaters:
        if update not in (jobs["index"], jobs["suggestions"]):
            update()
    if time.monotonic() - started < _SECONDS_WHEN_BEHIND:
        jobs["index"]()
        time.sleep(_SECONDS_BETWEEN_ROUNDS)
