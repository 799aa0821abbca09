"""Replaces the catalog with a backup's, in one transaction."""

import base64
import itertools
import logging
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from django.apps import apps
from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import DatabaseError, DataError, IntegrityError, OperationalError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Field, Model
from django.utils import timezone

from catalog.db import bulk
from catalog.db.locks import exclusive
from catalog.db.statements import execute
from catalog.operations.backups.archive import (
    BackupError,
    File,
    Summary,
    Table,
    read_entries,
    survey,
)
from catalog.operations.backups.files import restore_files
from catalog.operations.backups.tables import LEFT_OUT, rows_at_once, stored_fields, stored_models
from catalog.operations.first_run import ADMINISTRATOR
from catalog.operations.migration_state import Migration, Schema
from catalog.records.write.clock import writing

logger = logging.getLogger(__name__)

# Filled by preparing a data folder, before anyone has used it.
_AUTOMATIC = {"contenttypes.contenttype", "auth.permission", "records.site", "records.crosswalk"}
_TEXT = ("CharField", "TextField", "SlugField")


def mend_files(path: Path) -> Summary:
    """Copy from a backup the files that the store lacks or has damaged, and change no record."""
    return Summary({}, *restore_files(path, survey(path)[1]))


def restore(path: Path, overwrite: bool) -> Summary:
    """Load a backup: its files first, so that no record ever names one that is not there.

    The schema becomes the backup's, which may be older.
    """
    header, lost = survey(path)
    wanted = set(header.migrations)
    with exclusive("schema"):
        _set_aside_if_damaged(overwrite)
        schema = Schema()
        if later := schema.unknown(wanted):
            raise BackupError(f"{path} was made by a later version of Acervo ({later}).")
        nodes = [node for node in schema.loader.graph.nodes if node in wanted]
        models = stored_models(schema.loader.project_state(nodes).apps)
        _refuse_if_in_use(overwrite)
        files, lost = restore_files(path, lost)
        with connection.constraint_checks_disabled(), writing():
            _refuse_if_in_use(overwrite)
            if schema.applied != wanted:
                _rebuild_schema(nodes, models.values())
            tables = [model._meta.db_table for model in models.values()]
            for statement in connection.ops.sql_flush(no_style(), tables):
                execute(statement)
            counts = _load(path, models)
            for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
                execute(statement)
    ContentType.objects.clear_cache()
    for table in tables:
        execute(f"ANALYZE {connection.ops.quote_name(table)}")
    return Summary(counts, files, lost)


def _refuse_if_in_use(overwrite: bool) -> None:
    if not overwrite and _is_in_use():
        raise BackupError(
            "There is a catalog here already. Add --force to replace it, "
            "or restore into an empty data folder or database."
        )


def _set_aside_if_damaged(overwrite: bool) -> None:
    """Move a damaged SQLite file out of the way, since it cannot be written to."""
    if connection.vendor != "sqlite":
        return
    try:
        if execute("PRAGMA quick_check(1)") == [("ok",)]:
            return
    except OperationalError:
        raise
    except DatabaseError:
        pass
    name = connection.settings_dict["NAME"]
    if not overwrite:
        raise BackupError(f"{name} is damaged. Add --force to set it aside and restore.")
    connection.close()
    aside = f"{name}.damaged-{timezone.now():%Y%m%d-%H%M%S}"
    for suffix in ("", "-wal", "-shm"):
        if Path(name + suffix).exists():
            Path(name + suffix).rename(aside + suffix)
    logger.warning("The damaged database was moved to %s.", aside)


def _is_in_use() -> bool:
    """Tell whether anyone has used this catalog.

    It asks in SQL, since the tables may be those of another version.
    """
    present = connection.introspection.table_names()
    for label, model in stored_models(apps).items():
        is_automatic = label in LEFT_OUT | _AUTOMATIC or label.startswith("django_tasks")
        if is_automatic or model._meta.db_table not in present:
            continue
        query = f"SELECT 1 FROM {connection.ops.quote_name(model._meta.db_table)}"
        if label == "auth.user":
            query += f" WHERE last_login IS NOT NULL OR username <> '{ADMINISTRATOR}'"
        if execute(f"{query} LIMIT 1"):
            return True
    return False


def _rebuild_schema(migrations: list[Migration], models: Iterable[type[Model]]) -> None:
    """Drop the tables of Acervo's apps and apply `migrations`. Any other tables stay."""
    known = {model._meta.db_table for model in (*models, *stored_models(apps).values())}
    prefixes = tuple(f"{app.label}_" for app in apps.get_app_configs())
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    for table in connection.introspection.table_names():
        if table in known or table == "django_migrations" or table.startswith(prefixes):
            execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    steps = dict.fromkeys(step for each in migrations for step in graph.forwards_plan(each))
    executor.migrate(migrations, plan=[(graph.nodes[step], False) for step in steps])


def _load(path: Path, models: dict[str, type[Model]]) -> dict[str, int]:
    counts: dict[str, int] = {}
    table = Table("", [])
    if connection.vendor == "postgresql":
        # Migrations leave some constraints immediate.
        execute("SET CONSTRAINTS ALL DEFERRED")
    try:
        for kind, group in itertools.groupby(read_entries(path), type):
            if kind is Table:
                *_, table = group  # type: ignore[assignment]
            elif kind is list:
                counts[table.model] = _insert(models[table.model], table.columns, group)
            elif kind is File:
                break
        table = Table("references between tables", [])
        connection.check_constraints()
    except (DataError, IntegrityError, LookupError, ValidationError, ValueError) as failure:
        cause = " ".join(str(failure).split())[:500]
        raise BackupError(f"{path} does not fit this database, at {table.model}: {cause}") from None
    return counts


def _insert(model: type[Model], columns: list[str], rows: Iterable[Any]) -> int:
    fields = {field.column: field for field in stored_fields(model)}
    readers = [(at, read) for at, name in enumerate(columns) if (read := _reader(fields[name]))]
    count = 0
    for batch in bulk.batches(rows, rows_at_once(model)):
        for row in batch:
            for at, read in readers:
                if row[at] is not None:
                    row[at] = read(row[at])
        bulk.insert(model, columns, batch)
        count += len(batch)
    return count


def _reader(field: "Field[Any, Any]") -> Callable[[Any], Any] | None:
    """Return a converter from JSON's value to the database's; None where they are the same."""
    while field.is_relation:
        field = field.target_field  # type: ignore[attr-defined]
    kind = field.get_internal_type()
    if kind.endswith(("IntegerField", "AutoField", "BooleanField")):
        return None
    if kind == "BinaryField":
        return base64.b64decode
    if kind not in _TEXT:
        return lambda value: field.get_db_prep_save(field.to_python(value), connection)
    if connection.vendor != "postgresql":
        return None

    def without_nul(text: str) -> str:
        if "\0" not in text:
            return text
        logger.warning("%s: PostgreSQL cannot store NUL, which became U+FFFD.", field)
        return text.replace("\0", "\ufffd")

    return without_nul
