"""Writes the catalog as it was at one moment, without holding up its writers."""

import gzip
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import msgspec
from django.apps import apps
from django.db import connection, transaction
from django.utils import timezone

from catalog.db.bulk import batches
from catalog.db.statements import execute
from catalog.operations.atomic_files import atomic_write
from catalog.operations.backups.archive import FORMAT, BackupError, End, Header, Table, is_backup
from catalog.operations.backups.tables import LEFT_OUT, rows_at_once, stored_fields, stored_models
from catalog.operations.migration_state import Schema

_COMPRESSION = 3


@contextmanager
def _one_moment() -> Iterator[None]:
    """Open a read-only transaction that sees one snapshot and blocks no writer."""
    if connection.vendor == "postgresql":
        with transaction.atomic():
            execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
        return
    # Django's own transactions take the write lock.
    execute("BEGIN DEFERRED")
    try:
        yield
    finally:
        connection.connection.rollback()


def save(path: Path) -> dict[str, int]:
    """Write a backup, and return the number of rows of each model."""
    if path.exists() and not (path.is_file() and (not path.stat().st_size or is_backup(path))):
        raise BackupError(f"{path} exists and is not a backup. Choose another name.")
    counts: dict[str, int] = {}
    encode = msgspec.json.Encoder().encode_lines
    with (
        atomic_write(path.resolve()) as draft,
        draft.open("wb") as raw,
        gzip.GzipFile("", "wb", _COMPRESSION, raw, mtime=0) as file,
        _one_moment(),
    ):
        file.write(encode([Header(FORMAT, timezone.now(), sorted(Schema().applied))]))
        for label, model in stored_models(apps).items():
            if label in LEFT_OUT:
                continue
            fields = stored_fields(model)
            file.write(encode([Table(label, [field.column for field in fields])]))
            rows = model._base_manager.order_by(model._meta.pk.attname)
            values = rows.values_list(*(field.attname for field in fields))
            counts[label], size = 0, rows_at_once(model)
            for batch in batches(values.iterator(size), size):
                file.write(encode(batch))
                counts[label] += len(batch)
        file.write(encode([End(sum(counts.values()))]))
    return counts
