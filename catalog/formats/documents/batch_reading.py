"""Reads many files in one call to the limited process."""

import pickle
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from catalog.formats.documents.causes import blaming_the_file
from catalog.formats.documents.text import read_pages


def read_each(
    read: Callable[[Path, str, bool], tuple[Any, Any]], files: Sequence[tuple[str, str]]
) -> Iterator[tuple[Any, bytes]]:
    """For each (path, media type), yield the facts that `read` finds, and the bulk, pickled.

    The bulk is the file's pages and the rest of what `read` returns. Raises UnreadableError.
    """
    for name, media_type in files:
        with blaming_the_file():
            path = Path(name)
            pages = list(read_pages(path, media_type))
            facts, derived = read(path, media_type, any(page.is_scan for page in pages))
        yield facts, pickle.dumps((pages, derived))
