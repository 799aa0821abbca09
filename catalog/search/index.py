"""This node's index on disk. It is derived: losing or damaging it costs only a rebuild."""

import shutil
import threading
from dataclasses import dataclass
from pathlib import Path

import tantivy
from django.conf import settings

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


def open_index() -> tantivy.Index:
    index = tantivy.Index.open(str(folder()))
    index.config_reader("Manual")
    return index


def create_index() -> tantivy.Index:
    shutil.rmtree(root(), ignore_errors=True)
    folder().mkdir(parents=True)
    tantivy.Index(schema(), str(folder()))
    return open_index()


def snapshot() -> Snapshot | None:
    """The last commit, by whichever process; None if there is no usable index."""
    global _opened
    try:
        meta = folder() / "meta.json"
        version = (meta, meta.read_bytes())
        with _opening:
            if _opened is None or _opened[0] != version:
                _opened = (version, _read(open_index().searcher()))
            return _opened[1]
    except (OSError, ValueError):
        return None


def _read(searcher: tantivy.Searcher) -> Snapshot:
    query = tantivy.Query.term_query(schema(), "id", CHECKPOINT_ID)
    for _, address in searcher.search(query, 1).hits:
        sequence, _, run = searcher.doc(address)["checkpoint"][0].partition(" ")
        return Snapshot(searcher, int(sequence), run)
    return Snapshot(searcher, 0, "")
