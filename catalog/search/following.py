"""Keeps the index in step with the change sequence."""

import itertools
import threading
import time
from contextlib import suppress
from operator import attrgetter
from pathlib import Path

import msgspec
import tantivy
from django.conf import settings
from django.db import connection
from filelock import FileLock, Timeout

from catalog.records.clock import read_clock
from catalog.records.kinds import kind_named
from catalog.records.models import Collection, Record, Revision
from catalog.search.index import CHECKPOINT_ID, Snapshot, create_index, open_index, snapshot
from catalog.search.schema import entry

_BATCH = 2000
_SECONDS_BETWEEN_COMMITS = 5
_WRITER_MEMORY = 64_000_000
# What a request may do for itself; a longer backlog is left to the background.
_REQUEST_BACKLOG = 10_000
_REQUEST_PATIENCE = 1.5


def _lock() -> FileLock:
    return FileLock(Path(settings.ACERVO_HOME, "index.lock"))


def _run_of(sequence: int) -> str | None:
    return Revision.objects.filter(pk=sequence).values_list("run", flat=True).first()


def _standing() -> tuple[Snapshot | None, int]:
    """The index, if it belongs to this database, and how many changes it lacks."""
    found = snapshot()
    if found and found.sequence and _run_of(found.sequence) != found.run:
        found = None
    return found, read_clock().sequence - (found.sequence if found else 0)


def catch_up(patience: float = -1) -> None:
    """Raises filelock.Timeout if another process is indexing for longer than `patience`."""
    found, backlog = _standing()
    if found and not backlog:
        return
    with _lock().acquire(patience):
        found, backlog = _standing()
        if found is None:
            _follow(create_index(), 0)
        elif backlog:
            _follow(open_index(), found.sequence)


def rebuild() -> None:
    with _lock():
        _follow(create_index(), 0)


def current() -> Snapshot | None:
    """For a request: up to date if that is quick, otherwise whatever there is."""
    found, backlog = _standing()
    if found and not backlog:
        return found
    if backlog <= _REQUEST_BACKLOG:
        with suppress(Timeout):
            catch_up(_REQUEST_PATIENCE)
    else:
        threading.Thread(target=_catch_up_unless_busy, daemon=True).start()
    return _standing()[0]


def _catch_up_unless_busy() -> None:
    with suppress(Timeout):
        catch_up(0)
    connection.close()


def _follow(index: tantivy.Index, sequence: int) -> None:
    writer = index.writer(_WRITER_MEMORY, 1)
    committed = time.monotonic()
    changed = Record.objects.only(
        "identifier", "kind", "collection", "status", "sequence", "label", "content", "serial"
    )
    while records := list(changed.filter(sequence__gt=sequence).order_by("sequence")[:_BATCH]):
        _replace(writer, records, sequence)
        sequence = records[-1].sequence
        if len(records) < _BATCH:
            break
        if time.monotonic() - committed > _SECONDS_BETWEEN_COMMITS:
            _commit(writer, sequence)
            committed = time.monotonic()
    _commit(writer, sequence)
    writer.wait_merging_threads()


def _replace(writer: tantivy.IndexWriter, records: list[Record], indexed: int) -> None:
    owners = Collection.objects.in_bulk({record.collection_id for record in records})
    for record in records:
        record.collection = owners[record.collection_id]
        # A record's id is its first sequence number, so a higher one cannot be in the index.
        if record.pk <= indexed:
            writer.delete_documents_by_term("id", record.pk)
    by_kind = attrgetter("kind")
    for kind, group in itertools.groupby(
        sorted((r for r in records if r.content), key=by_kind), by_kind
    ):
        alike = list(group)
        for record, document in zip(alike, kind_named(kind).search_documents(alike), strict=True):
            fields = entry(record, document, record.collection.slug)
            writer.add_json(msgspec.json.encode(fields).decode())


def _commit(writer: tantivy.IndexWriter, sequence: int) -> None:
    """The checkpoint is an entry, so that it and the changes are committed as one."""
    writer.delete_documents_by_term("id", CHECKPOINT_ID)
    mark = {"id": CHECKPOINT_ID, "checkpoint": f"{sequence} {_run_of(sequence) or ''}"}
    writer.add_json(msgspec.json.encode(mark).decode())
    writer.commit()


def lag() -> int:
    """How many changes this node's index lacks. It never indexes."""
    return _standing()[1]
