"""Runs the commonest queries without the ORM, where building them costs more than running them."""

from collections.abc import Callable, Collection, Sequence
from functools import lru_cache, wraps
from typing import Any, NamedTuple, ParamSpec, TypeVar

import psycopg
from django.core.exceptions import EmptyResultSet
from django.db import DEFAULT_DB_ALIAS, connections, router
from django.db.models import Model, QuerySet

Arguments = ParamSpec("Arguments")
Instance = TypeVar("Instance", bound=Model)
Rows = list[Any]

# Stand-ins are digits, which both text and number columns accept.
_FIRST_STAND_IN = 2_000_000_000
_SHAPES_KEPT = 100
_MOST_PLANNED = 100


def _run(alias: str, sql: str, values: Sequence[Any]) -> Rows:
    connection = connections[alias]
    is_plain = connection.queries_logged or len(values) > _MOST_PLANNED
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql" and not is_plain:
            # Django's cursor writes the values into the SQL, so no plan could be used twice.
            cursor.cursor = psycopg.Cursor(connection.connection)
            cursor.cursor.format = psycopg.pq.Format.BINARY
        cursor.execute(sql, values)
        return cursor.fetchall()


def fetch(model: type[Model], sql: str, values: Sequence[Any] = (), alias: str = "") -> Rows:
    """Run raw SQL, in which `{table}` stands for the model's table, and return its rows.

    Without `alias`, it reads from the database that the ORM would use.
    """
    return _run(alias or router.db_for_read(model), sql.format(table=model._meta.db_table), values)


class _Compiled(NamedTuple):
    model: type[Model]
    sql: str
    # For each parameter, the place of its argument, or None and its fixed value.
    slots: list[tuple[int | None, Any]]
    converted: Callable[[Rows], Rows]


def _compile(rows: QuerySet[Any, Any], places: dict[str, int], name: str) -> _Compiled:
    compiler = rows.query.get_compiler(DEFAULT_DB_ALIAS)
    sql, parameters = compiler.as_sql()
    if not places.keys() <= set(map(str, parameters)):
        raise TypeError(f"{name} alters an argument, so it cannot be prepared.")
    converters = compiler.get_converters([column for column, *_ in compiler.select])

    def converted(found: Rows) -> Rows:
        return [*map(tuple, compiler.apply_converters(found, converters))] if converters else found

    return _Compiled(rows.model, sql, [(places.get(str(p)), p) for p in parameters], converted)


def prepared(build: Callable[Arguments, QuerySet[Any, Any]]) -> Callable[Arguments, Rows]:
    """Decorate a function that builds a `values_list`, so that its SQL is compiled once.

    The decorated function returns the rows. It may not select JSON.

    Its arguments are texts, numbers or collections of them, by position. `build` may only hand
    them to look-ups that leave them as they are, such as `exact` and `in`. An empty collection
    gives no rows.
    """
    building: Callable[..., QuerySet[Any, Any]] = build

    @lru_cache(_SHAPES_KEPT)
    def compiled(shape: tuple[int | None, ...]) -> _Compiled:
        places: dict[str, int] = {}

        def stand_in() -> str:
            name = str(_FIRST_STAND_IN + len(places))
            places[name] = len(places)
            return name

        rows = building(
            *(stand_in() if n is None else [stand_in() for _ in range(n)] for n in shape)
        )
        return _compile(rows, places, build.__name__)

    @wraps(build)
    def run(*arguments: Any) -> Rows:
        shape, values = list[int | None](), list[Any]()
        for each in arguments:
            is_many = isinstance(each, Collection) and not isinstance(each, str)
            shape.append(len(each) if is_many else None)
            values += each if is_many else [each]
        if 0 in shape:
            return []
        model, sql, slots, converted = compiled(tuple(shape))
        parameters = [fixed if at is None else values[at] for at, fixed in slots]
        return converted(_run(router.db_for_read(model), sql, parameters))

    return run  # type: ignore[return-value]


def as_utf8(text: str) -> str:
    """Wrap an SQL text expression so that it gives bytes, which need no decoding and encoding."""
    is_postgresql = connections[DEFAULT_DB_ALIAS].vendor == "postgresql"
    return f"convert_to({text}, 'UTF8')" if is_postgresql else f"CAST({text} AS BLOB)"


def rows_of(query: QuerySet[Any, Any]) -> Rows:
    """Run a `values_list` and return its rows as the driver gives them."""
    try:
        return _run(query.db, *query.query.sql_with_params())
    except EmptyResultSet:
        return []


def columns(model: type[Model]) -> list[str]:
    return [field.attname for field in model._meta.concrete_fields]


def instance(model: type[Instance], names: Sequence[str], row: Sequence[Any]) -> Instance:
    """Build a model instance from a row.

    `names` are in the order of `columns`; those left out are deferred.
    """
    return model.from_db(DEFAULT_DB_ALIAS, names, row)
