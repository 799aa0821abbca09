"""Writes the catalog as it was at one moment, without holding up its writers."""

import gzip
import hashlib
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, cast

from django.apps import apps
from django.db import connection, transaction
from django.utils import timezone

from catalog.db.bulk import batches
from catalog.db.statements import execute
from catalog.operations.atomic_files import atomic_write
from catalog.operations.backups.archive import (
    FORMAT,
    BackupError,
    End,
    Header,
    Lost,
    Summary,
    Table,
    encode,
    is_backup,
)
from catalog.operations.backups.files import save_files
from catalog.operations.backups.tables import LEFT_OUT, rows_at_once, stored_fields, stored_models
from catalog.operations.migration_state import Schema

logger = logging.getLogger(__name__)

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


def save(path: Path) -> Summary:
    """Write a backup of the rows and the files. Raises BackupError or OSError."""
    if path.exists() and not (path.is_file() and (not path.stat().st_size or is_backup(path))):
        raise BackupError(f"{path} exists and is not a backup. Choose another name.")
    path = path.resolve()
    with atomic_write(path) as draft, draft.open("wb") as raw:
        with _gzipped(raw, _COMPRESSION) as file, _one_moment():
            counts = _save_rows(file)
        # PDFs and pictures are compressed already. Readers take the two streams for one.
        with _gzipped(raw, 0) as file:
            files, lost = save_files(file)
            file.write(encode([End(sum(counts.values()), files)]))
        if lost and path.exists():
            _keep_earlier(path, lost)
    return Summary(counts, files - len(lost), lost)


def _gzipped(raw: IO[bytes], level: int) -> IO[bytes]:
    return cast(IO[bytes], gzip.GzipFile("", "wb", level, raw, mtime=0))


def _save_rows(file: IO[bytes]) -> dict[str, int]:
    counts: dict[str, int] = {}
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
    return counts


def _keep_earlier(path: Path, lost: list[Lost]) -> None:
    """Set aside the backup that is about to be replaced: it may have the last sound copies.

    It is named for the loss, so a nightly backup keeps one, not one a night.
    """
    loss = hashlib.sha256("".join(each.sha256 for each in lost).encode()).hexdigest()[:8]
    kept = path.with_name(f"{path.name}.kept-{loss}")
    if not kept.exists():
        path.rename(kept)
    logger.warning("The earlier backup, which may have the lost files, is kept as %s.", kept)
