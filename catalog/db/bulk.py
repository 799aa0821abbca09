"""Writes many rows in one statement.

The ORM's bulk methods would spend most of an import building objects.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Any, TypeVar

from django.db import connection
from django.db.models import Field, Model

from catalog.db.scratch import table_to_write
from catalog.db.statements import execute

Item = TypeVar("Item")


def batches(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    """Split items into lists of up to `size`. (itertools.batched needs Python 3.12.)"""
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def expect_many() -> None:
    """Tune SQLite for a large import: a larger cache, and fewer checkpoints.

    Each batch alters pages all over its indexes.
    """
    if connection.vendor == "sqlite":
        execute("PRAGMA cache_size=-48000")
        execute("PRAGMA wal_autocheckpoint=50000")


def _quoted(name: str) -> str:
    return connection.ops.quote_name(name)


def _table(model: type[Model]) -> str:
    return _quoted(table_to_write(model._meta.db_table))


def insert(model: type[Model], columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    if not rows:
        return
    target = f"{_table(model)} ({', '.join(map(_quoted, columns))})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            cursor.executemany(f"INSERT INTO {target} VALUES ({_marks(columns)})", rows)


def update(model: type[Model], columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    """Set the `columns` of many rows. Each row holds their values and then its id."""
    if rows:
        assignments = ", ".join(f"{_quoted(column)} = %s" for column in columns)
        key = _quoted(str(model._meta.pk.column))
        with connection.cursor() as cursor:
            cursor.executemany(f"UPDATE {_table(model)} SET {assignments} WHERE {key} = %s", rows)


def delete(model: type[Model], column: str, values: Sequence[int]) -> None:
    """Delete the rows whose `column` is among `values`, with no cascade.

    It is for rows that are about to be written again.
    """
    if values:
        condition = f"{_quoted(column)} IN ({_marks(values)})"
        execute(f"DELETE FROM {_table(model)} WHERE {condition}", values)


def _marks(values: Sequence[Any]) -> str:
    return ", ".join(["%s"] * len(values))


@cache
def own_fields(model: type[Model]) -> "list[Field[Any, Any]]":
    """List the fields in the model's own table that the database does not fill."""
    meta = model._meta
    return [f for f in meta.local_fields if f.concrete and f is not meta.auto_field]
