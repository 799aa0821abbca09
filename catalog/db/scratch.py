"""Dry runs: the write path works as usual, on temporary tables, without the write lock.

Both databases look for a name among a connection's temporary tables first. So a table is copied
to one of the same name before it is first written to, and a table too large to copy gets a view
that lays the new rows over the real ones.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.apps import apps
from django.core.management.color import no_style
from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction

from catalog.db.statements import execute

_WRITE = re.compile(r'(?:INSERT (?:OR \w+ )?INTO|UPDATE|DELETE FROM) "(\w+)"')
_REFERENCE = re.compile(r' REFERENCES "\w+" \("\w+"\)(?: DEFERRABLE INITIALLY DEFERRED)?')
# The large tables that a dry run reads back, and the columns that it finds their rows by.
_OVERLAID = {
    "records_record": ("id", "identifier", "key", "source_key"),
    "records_sourcerow": ("record_id", "key"),
}
# Far past the numbers that other writers give meanwhile.
_UNUSED_SEQUENCE = 1 << 40
_shadowed: ContextVar[set[str] | None] = ContextVar("shadowed", default=None)


def is_dry_run() -> bool:
    return _shadowed.get() is not None


@contextmanager
def dry_run() -> Iterator[None]:
    """Run the block and discard all that it writes. No other writer waits for it."""
    with _unlocked_transaction(), connection.execute_wrapper(_shadow_first):
        token = _shadowed.set(set())
        try:
            if connection.vendor == "postgresql":
                # Temporary tables have no statistics, and would be read whole for each batch.
                execute("SET LOCAL enable_seqscan = off")
            for table, columns in _OVERLAID.items():
                _overlay(table, columns)
            execute(f'UPDATE "records_clock" SET sequence = sequence + {_UNUSED_SEQUENCE}')
            yield
        finally:
            _shadowed.reset(token)
            transaction.set_rollback(True)


def table_to_write(table: str) -> str:
    """Return the table that rows for `table` go to: itself, except in a dry run."""
    if not is_dry_run():
        return table
    if table in _OVERLAID:
        return f"new_{table}"
    _shadow(table)
    return table


@contextmanager
def _unlocked_transaction() -> Iterator[None]:
    """Open a transaction without SQLite's usual BEGIN IMMEDIATE, which takes the write lock."""
    database: Any = connections[DEFAULT_DB_ALIAS]
    database.ensure_connection()
    usual = getattr(database, "transaction_mode", None)
    database.transaction_mode = "DEFERRED"
    try:
        with transaction.atomic():
            yield
    finally:
        database.transaction_mode = usual


def _shadow_first(run: Callable[..., Any], statement: str, *rest: Any) -> Any:
    if found := _WRITE.match(statement):
        _shadow(found[1])
    return run(statement, *rest)


def _real(table: str) -> str:
    """Return the table's name with its schema, which no temporary table hides."""
    if connection.vendor == "sqlite":
        return f'main."{table}"'
    [[schema]] = execute(
        "SELECT relnamespace::regnamespace::text FROM pg_class WHERE oid = %s::regclass", [table]
    )
    return f'{schema}."{table}"'


def _is_new(*tables: str) -> bool:
    shadowed = _shadowed.get()
    if shadowed is None or tables[0] in shadowed:
        return False
    shadowed.update(tables)
    return True


def _shadow(table: str) -> None:
    """Copy a table to a temporary one of the same name, the first time that it is written to."""
    if not _is_new(table):
        return
    real = _real(table)
    if connection.vendor == "sqlite":
        [[creation]] = execute("SELECT sql FROM main.sqlite_master WHERE name = %s", [table])
        execute(_REFERENCE.sub("", creation).replace("TABLE", "TEMP TABLE", 1))
    else:
        execute(f'CREATE TEMP TABLE "{table}" (LIKE {real} INCLUDING ALL)')
        # A prepared query would go on reading the real table.
        execute("DISCARD PLANS")
    execute(f'INSERT INTO "{table}" SELECT * FROM {real}')
    models = [m for m in apps.get_models(include_auto_created=True) if m._meta.db_table == table]
    for statement in connection.ops.sequence_reset_sql(no_style(), models):
        execute(statement)


def _overlay(table: str, columns: Sequence[str]) -> None:
    """Hide a table behind a temporary view that adds the rows of `new_<table>` to it."""
    real, new = _real(table), f"new_{table}"
    _is_new(table, new)
    execute(f"CREATE TEMP TABLE {new} AS SELECT * FROM {real} LIMIT 0")
    for column in columns:
        execute(f'CREATE INDEX {new}_{column} ON {new} ("{column}")')
    replaced = f" WHERE NOT EXISTS (SELECT 1 FROM {new} WHERE id = stored.id)"
    execute(
        f'CREATE TEMP VIEW "{table}" AS SELECT * FROM {real} stored'
        f"{replaced if 'id' in columns else ''} UNION ALL SELECT * FROM {new}"
    )
