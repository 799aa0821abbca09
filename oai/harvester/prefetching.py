"""Fetches the next page while this one is being stored."""

import queue
import threading
from collections.abc import Generator, Iterator
from contextlib import suppress
from typing import TypeVar

Item = TypeVar("Item")


def prefetched(items: Iterator[Item]) -> Generator[Item, None, None]:
    """Yield the same items and raise the same exception, one step ahead in another thread."""
    ready: queue.Queue[tuple[Item] | Exception] = queue.Queue(1)
    abandoned = threading.Event()

    def produce() -> None:
        while not abandoned.is_set():
            try:
                ready.put((next(items),))
            except Exception as ending:
                return ready.put(ending)

    # A daemon, so that an interrupted command need not wait for a silent provider.
    threading.Thread(target=produce, daemon=True, name="prefetch").start()
    try:
        while not isinstance(taken := ready.get(), Exception):
            yield taken[0]
        if not isinstance(taken, StopIteration):
            raise taken
    finally:
        abandoned.set()
        with suppress(queue.Empty):
            ready.get_nowait()
