"""Reads an import's documents once each, in limited processes."""

import pickle
import shutil
import tempfile
import threading
from collections import deque
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from queue import LifoQueue
from typing import Any

from catalog.files.extraction import store_pages
from catalog.files.turns import InterruptedReadError, Reader
from catalog.formats.documents.batch_reading import read_each
from catalog.formats.documents.causes import UnreadableError
from catalog.formats.problems import Problem, warning
from catalog.imports.entries import Entry
from catalog.records.documents import Document, DocumentReader

# Each may take all the memory that a reader is allowed.
_PROCESSES = 2


class DocumentReading:
    """Gives documents their facts. Their texts wait on disk until the files are stored."""

    def __init__(self, kind: DocumentReader) -> None:
        self._kind, self._readers = kind, [Reader() for _ in range(_PROCESSES)]
        self._idle = LifoQueue[Reader]()
        for reader in self._readers:
            self._idle.put(reader)
        self._threads, self._is_closed = ThreadPoolExecutor(_PROCESSES), False
        # Each batch under way gives the documents that it could not read.
        self._batches: dict[Future[list[Document]], tempfile.TemporaryDirectory[str]] = {}
        self._spool, self._spooling = tempfile.TemporaryFile(), threading.Lock()  # noqa: SIM115
        self._offsets: dict[str, int] = {}

    def close(self) -> None:
        self._is_closed = True
        # Ending its process wakes a thread that waits for a slow file.
        self._end_processes()
        self._threads.shutdown(cancel_futures=True)
        self._end_processes()
        for folder in self._batches.values():
            folder.cleanup()
        self._spool.close()

    def _end_processes(self) -> None:
        for reader in self._readers:
            reader.close()

    def start(self, documents: Sequence[tuple[Document, Entry]]) -> None:
        """Have a batch read while the caller prepares the next. Call `finish` after the last."""
        readable = [each for each in documents if each[0].file.media_type in self._kind.media_types]
        folder = tempfile.TemporaryDirectory()
        left = deque((document, _path_of(entry, folder.name)) for document, entry in readable)
        self._batches[self._threads.submit(self._read, left)] = folder
        self._collect(leaving=_PROCESSES)

    def finish(self) -> None:
        """Wait for all. A file that failed, or ended its process, has a warning and no facts."""
        self._collect(leaving=0)
        self._end_processes()

    def _collect(self, leaving: int) -> None:
        while len(self._batches) > leaving:
            for batch in wait(self._batches, return_when=FIRST_COMPLETED).done:
                self._batches.pop(batch).cleanup()
                for document in batch.result():
                    document.problems.append(_not_read(document.file.name))

    def _read(self, left: deque[tuple[Document, str]]) -> list[Document]:
        reader, failed = self._idle.get(), []
        try:
            while left and not self._is_closed:
                files = [(path, document.file.media_type) for document, path in left]
                try:
                    for facts, bulk in reader.call(read_each, self._kind.read, files):
                        self._note(left.popleft()[0], facts, bulk)
                except (UnreadableError, InterruptedReadError):
                    failed += [left.popleft()[0]] if left else []
        finally:
            self._idle.put(reader)
        return failed

    def _note(self, document: Document, facts: Any, bulk: bytes) -> None:
        document.facts = facts
        with self._spooling:
            self._offsets[document.file.sha256] = self._spool.seek(0, 2)
            self._spool.write(bulk)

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
