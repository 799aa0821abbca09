"""This node's index on disk. It is derived: losing or damaging it costs only a rebuild."""

import shutil
import threading
from dataclasses import dataclass
from pathlib import Path

import tantivy
from django.conf import settings

from catalog.search import integrity
from catalog.search.schema import fingerprint, schema

# The entry that records how far the index has followed the change sequence.
CHECKPOINT_ID = 0


@dataclass(frozen=True)
class Snapshot:
    searcher: tantivy.Searcher
    sequence: int
    # The run of that revision: a restored or replaced database has another.
    run: str


_opened: tuple[object, Snapshot] | None = None
_opening = threading.Lock()


def root() -> Path:
    return Path(settings.ACERVO_HOME, "index")


def folder() -> Path:
    return root() / fingerprint()


def remove(path: Path) -> None:
    """Delete a file, or empty a folder. The folder stays: it may be a link or a mount."""
    if not path.is_dir():
        path.unlink(missing_ok=True)
        return
    for each in path.iterdir():
        if each.is_dir() and not each.is_symlink():
            shutil.rmtree(each, ignore_errors=True)
        else:
            each.unlink(missing_ok=True)


def open_index(path: Path) -> tantivy.Index:
    index = tantivy.Index.open(str(path))
    index.config_reader("Manual")
    return index


def create_index(path: Path) -> tantivy.Index:
    remove(path)
    path.mkdir(parents=True, exist_ok=True)
    tantivy.Index(schema(), str(path))
    return open_index(path)


def remove_unfinished_commit() -> None:
    """Delete the deletion files that an interrupted commit left.

    The next commit would give its own the same names, and refuse to write them.
    """
    needed = integrity.stamps_of(folder(), _meta() or b"")
    for path in folder().glob("*.del"):
        if path.name not in needed:
            path.unlink(missing_ok=True)


def is_engine_failure(failure: BaseException) -> bool:
    # A panic in the engine is no Exception, and its class cannot be imported.
    return isinstance(failure, OSError | ValueError) or type(failure).__name__ == "PanicException"


def snapshot(thoroughly: bool = False) -> Snapshot | None:
    """Open the last commit, by whichever process; None if there is no usable index.

    `thoroughly` verifies the checksums of large files too.
    """
    tried = None
    # A merge may remove files between reading the commit and opening them.
    while (meta := _meta()) not in (None, tried):
        assert meta is not None
        try:
            return _snapshot_of(meta, thoroughly)
        except BaseException as failure:
            if not is_engine_failure(failure):
                raise
        tried = meta
    return None


def _meta() -> bytes | None:
    try:
        return (folder() / "meta.json").read_bytes()
    except OSError:
        return None


def _snapshot_of(meta: bytes, thoroughly: bool) -> Snapshot:
    global _opened
    place = folder()
    stamps = integrity.stamps_of(place, meta)
    with _opening:
        integrity.verify(place, stamps, thoroughly)
        if _opened is None or _opened[0] != (place, meta, stamps):
            _opened = ((place, meta, stamps), _read(open_index(place).searcher()))
        return _opened[1]


def _read(searcher: tantivy.Searcher) -> Snapshot:
    query = tantivy.Query.term_query(schema(), "id", CHECKPOINT_ID)
    for _, address in searcher.search(query, 1).hits:
        sequence, _, run = searcher.doc(address)["checkpoint"][0].partition(" ")
        return Snapshot(searcher, int(sequence), run)
    if searcher.num_docs:
        raise ValueError("the index has lost its checkpoint")
    return Snapshot(searcher, 0, "")
