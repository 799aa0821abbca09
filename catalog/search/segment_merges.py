"""Tells whether the engine is merging segments, which it does not say itself."""

import time
from collections import defaultdict
from pathlib import Path

from catalog.search import integrity

# A merge's files appear a moment after the commit or the merge that caused it.
SECONDS_TO_START = 0.1
# One that failed leaves its files unfinished.
_SECONDS_STALLED = 20.0


def is_merging(folder: Path) -> bool:
    """Tell whether a merge is under way.

    This is right only between commits, when nothing else writes a segment.
    """
    segments = defaultdict(list)
    for path in folder.iterdir():
        if path.suffix[1:] in integrity.PARTS:
            segments[path.stem].append(path)
    return any(map(_is_being_written, segments.values()))


def _is_being_written(parts: list[Path]) -> bool:
    """Tell whether a segment lacks a part or has an unfinished one.

    The engine makes each part only when it comes to it, in an order of its own.
    """
    try:
        if time.time() - max(part.stat().st_mtime for part in parts) >= _SECONDS_STALLED:
            return False
        return len(parts) < len(integrity.PARTS) or not all(map(integrity.is_finished, parts))
    except FileNotFoundError:
        # It has just been merged into another.
        return False
