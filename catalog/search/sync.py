"""Keeps the index in step with the change sequence, and replaces it when it cannot be trusted."""

import logging
import shutil
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple, TypeVar

import tantivy
from django.conf import settings
from django.db import connection, connections
from filelock import FileLock, Timeout

from catalog.search import index, integrity
from catalog.search.expressions import InFiles
from catalog.search.schema import WITH_TEXT, schema
from catalog.search.writing import IndexUpdater, changed_since, last_sequence, run_of

logger = logging.getLogger(__name__)
Answer = TypeVar("Answer")

# What a request may index for itself; a longer backlog is left to the background.
REQUEST_BACKLOG = 10_000
# A request waits for another process to index an edit, but not an import.
_EDIT_BACKLOG = 100
_REQUEST_PATIENCE = 1.5
_SECONDS_A_TRY = 0.05
_WORKERS_HEAD_START = 2.0
# With more changes than these missing from the index, no search looks in files.
_MOST_DOUBTED = 5000
_in_background = threading.Lock()


class IndexStatus(NamedTuple):
    """The index as last committed, and how many changes it lacks."""

    # None if there is no whole index that belongs to this database.
    snapshot: index.Snapshot | None
    lag: int


class OpenIndex(NamedTuple):
    """An open index to search in."""

    searcher: tantivy.Searcher
    # So many changes are missing that people should be told.
    is_behind: bool
    # None if there is no file to look in.
    files: InFiles | None = None


def _lock(name: str = "index") -> FileLock:
    return FileLock(Path(settings.ACERVO_HOME, f"{name}.lock"), thread_local=False)


def _status(thoroughly: bool = False) -> IndexStatus:
    found = index.snapshot(thoroughly)
    if found and found.sequence and run_of(found.sequence) != found.run:
        found = None
    return IndexStatus(found, last_sequence() - (found.sequence if found else 0))


def lag() -> int:
    """Return how many changes this node's index lacks, without indexing them."""
    return _status().lag


def catch_up(patience: float = -1, thoroughly: bool = True) -> None:
    """Index all pending changes.

    Raises filelock.Timeout if another process is indexing for longer than `patience` seconds.
    """
    with ExitStack() as held:
        updater = _write_backlog(held, patience, thoroughly)
        if updater and updater.may_merge_long:
            updater.outlast_merges(index.folder())


def _write_backlog(
    held: ExitStack, patience: float, thoroughly: bool, briefly: bool = False
) -> IndexUpdater | None:
    """Index pending changes, if any, leaving the lock and the writer open in `held`."""
    found, backlog = _status(thoroughly)
    if found and not backlog:
        return None
    held.enter_context(_lock().acquire(patience))
    found, backlog = _status(thoroughly)
    if found and not backlog:
        return None
    updater = held.enter_context(closing(_updater(found)))
    updater.write(briefly)
    return updater


def _updater(found: index.Snapshot | None) -> IndexUpdater:
    try:
        opened = found and index.open_index(index.folder())
    except ValueError:
        opened = None
    if found and opened:
        index.remove_unfinished_commit()
        return IndexUpdater(opened, found.sequence)
    if index.folder().exists():
        logger.warning("The search index is damaged or not this database's; rebuilding it.")
    index.remove(index.root())
    return IndexUpdater(index.create_index(index.folder()), 0)


def check_files() -> None:
    """Read every index file again, to find damage that left no trace in its size or date."""
    integrity.forget_verified()
    catch_up()


def rebuild() -> None:
    """Build a new index from the database, and swap it in.

    The present index answers and follows changes until the new one is whole.
    """
    if _status(thoroughly=True).snapshot is None:
        catch_up()
        return
    fresh = index.root() / "next"
    with _lock("reindex"):
        IndexUpdater(index.create_index(fresh), 0).follow()
        with _lock():
            retired = index.root() / "previous"
            shutil.rmtree(retired, ignore_errors=True)
            index.folder().rename(retired)
            fresh.rename(index.folder())
        shutil.rmtree(retired, ignore_errors=True)
    catch_up()


def read(ask: Callable[[OpenIndex], Answer]) -> Answer:
    """Call `ask` with the index, brought up to date first if that is quick.

    If the index turns out to be damaged, it is replaced and `ask` is called again.
    """
    try:
        return ask(_current())
    except BaseException as failure:
        if not index.is_engine_failure(failure):
            raise
        integrity.forget_verified()
        if index.snapshot(thoroughly=True):
            raise
    return ask(_current())


def _current() -> OpenIndex:
    found, backlog = _status()
    if not found or backlog:
        if backlog <= REQUEST_BACKLOG:
            is_worth_waiting = not found or backlog <= _EDIT_BACKLOG
            _try_to_catch_up(_REQUEST_PATIENCE if is_worth_waiting else 0)
            found, backlog = _status()
        elif _in_background.acquire(blocking=False):
            threading.Thread(target=_catch_up_in_background, daemon=True).start()
    searcher = found.searcher if found else tantivy.Index(schema()).searcher()
    return OpenIndex(searcher, backlog > (_EDIT_BACKLOG if found else 0), _files(found, backlog))


def _files(found: index.Snapshot | None, backlog: int) -> InFiles | None:
    """Say whose files may be searched: not those of a record that the index is behind on."""
    if not found or not found.searcher.doc_freq("standing", WITH_TEXT):
        return None
    doubted = changed_since(found.sequence, _MOST_DOUBTED) if backlog else []
    return InFiles(tuple(doubted)) if len(doubted) < _MOST_DOUBTED else None


def _try_to_catch_up(patience: float, briefly: bool = True) -> None:
    """Index pending changes, waiting up to `patience` seconds for the lock.

    It waits in short tries, since whoever has the lock may index the backlog and still keep it.
    """
    deadline = time.monotonic() + patience
    with _logging_failures():
        while True:
            with suppress(Timeout), ExitStack() as held:
                updater = _write_backlog(
                    held, min(patience, _SECONDS_A_TRY), thoroughly=False, briefly=briefly
                )
                if updater and updater.may_merge_long:
                    merging = (updater, held.pop_all())
                    threading.Thread(target=_merge, args=merging, daemon=True).start()
                return
            if time.monotonic() >= deadline:
                return


def _merge(updater: IndexUpdater, held: ExitStack) -> None:
    """Wait in this thread for segments to merge, so that no request waits for it."""
    with _logging_failures(), closing(connection), held:
        updater.outlast_merges(index.folder())


@contextmanager
def _logging_failures() -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError):
        logger.exception("The search index could not be written; searches may miss changes.")


def _catch_up_in_background() -> None:
    """Index a long backlog on a node without a worker. A worker would have the lock by now."""
    try:
        time.sleep(_WORKERS_HEAD_START)
        _try_to_catch_up(0, briefly=False)
    finally:
        connections.close_all()
        _in_background.release()
