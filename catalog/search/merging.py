"""Tells whether the engine is merging segments, which it does not say itself."""

import time
from contextlib import suppress
from pathlib import Path

from catalog.search import integrity

# A merge's files appear a moment after the commit or the merge that caused it.
SECONDS_TO_START = 0.1
# One that failed leaves its files unfinished.
_SECONDS_STALLED = 20.0


def is_merging(folder: Path) -> bool:
    """Right only between commits, when nothing else writes a segment."""
    # The store is the first file of a segment to be opened, and the last to be closed.
    for store in folder.glob("*.store"):
        with suppress(FileNotFoundError):
            if not integrity.is_finished(store):
                parts = folder.glob(f"{store.stem}.*")
                written = max((part.stat().st_mtime for part in parts), default=0)
                if time.time() - written < _SECONDS_STALLED:
                    return True
    return False
