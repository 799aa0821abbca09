"""Reads an import's documents once each, in the limited process."""

import pickle
import shutil
import tempfile
from collections import deque
from collections.abc import Sequence
from typing import Any

from catalog.files.extraction import store_pages
from catalog.files.turns import InterruptedReadError, Reader
from catalog.formats.documents.batch_reading import read_each
from catalog.formats.documents.causes import UnreadableError
from catalog.formats.problems import Problem, warning
from catalog.imports.entries import Entry
from catalog.records.documents import Document, DocumentReader


class DocumentReading:
    """Gives documents their facts. Their texts wait on disk until the files are stored."""

    def __init__(self, kind: DocumentReader) -> None:
        self._kind, self._reader = kind, Reader()
        self._spool = tempfile.TemporaryFile()  # noqa: SIM115
        self._offsets: dict[str, int] = {}

    def close(self) -> None:
        self._reader.close()
        self._spool.close()

    def read(self, documents: Sequence[tuple[Document, Entry]]) -> None:
        """Read a batch. A file that fails, or ends the process, gets a warning and no facts."""
        readable = [each for each in documents if each[0].file.media_type in self._kind.media_types]
        with tempfile.TemporaryDirectory() as folder:
            left = deque((document, _path_of(entry, folder)) for document, entry in readable)
            while left:
                files = [(path, document.file.media_type) for document, path in left]
                try:
                    for facts, bulk in self._reader.call(read_each, self._kind.read, files):
                        document = left.popleft()[0]
                        document.facts = facts
                        self._offsets[document.file.sha256] = self._spool.seek(0, 2)
                        self._spool.write(bulk)
                except (UnreadableError, InterruptedReadError):
                    for document, _path in [left.popleft()] if left else []:
                        document.problems.append(_not_read(document.file.name))

    def keep(self, documents: Sequence[Document]) -> None:
        """Store the text of files that are now in the store, and what the kind made of it."""
        read = [(d.file, self._bulk(d)) for d in documents if d.file.sha256 in self._offsets]
        store_pages([(file, pages) for file, (pages, _derived) in read])
        self._kind.keep([(file, derived) for file, (_pages, derived) in read])

    def _bulk(self, document: Document) -> Any:
        self._spool.seek(self._offsets[document.file.sha256])
        return pickle.load(self._spool)


def _path_of(entry: Entry, folder: str) -> str:
    if not entry.archive:
        return str(entry.path)
    handle, path = tempfile.mkstemp(dir=folder)
    with open(handle, "wb") as copy, entry.open() as file:  # noqa: PTH123
        file.seek(0)
        shutil.copyfileobj(file, copy)
    return path


def _not_read(name: str) -> Problem:
    return warning(
        "file-not-read",
        "",
        "The text of “{name}” could not be read: it is damaged, asks for a password or is too "
        "large. Only its name was used.",
        name=name,
    )
