"""For the commonest queries, where building them costs more than running them."""

from collections.abc import Callable, Collection, Sequence
from functools import lru_cache, wraps
from typing import Any, ParamSpec

from django.db import connections, router
from django.db.models import Model, QuerySet

Arguments = ParamSpec("Arguments")
Rows = list[Any]

# Stand-ins are digits, which both text and number columns accept.
_FIRST_STAND_IN = 2_000_000_000
_SHAPES_KEPT = 100


def _run(model: type[Model], sql: str, values: Sequence[Any]) -> Rows:
    """On the database that the ORM would read the model from."""
    with connections[router.db_for_read(model)].cursor() as cursor:
        cursor.execute(sql, values)
        return cursor.fetchall()


def fetch(model: type[Model], sql: str, values: Sequence[Any] = ()) -> Rows:
    """`{table}` stands for the model's."""
    return _run(model, sql.format(table=model._meta.db_table), values)


def prepared(build: Callable[Arguments, QuerySet[Any, Any]]) -> Callable[Arguments, Rows]:
    """Compiles a `values_list` of texts and numbers once, and then only runs it.

    Its arguments are texts, numbers or collections of them, by position. `build` may only hand
    them to look-ups that leave them as they are, such as `exact` and `in`. An empty collection
    gives no rows.
    """
    building: Callable[..., QuerySet[Any, Any]] = build

    @lru_cache(_SHAPES_KEPT)
    def compiled(shape: tuple[int | None, ...]) -> tuple[type[Model], str, list[tuple[Any, Any]]]:
        places: dict[str, int] = {}

        def stand_in() -> str:
            name = str(_FIRST_STAND_IN + len(places))
            places[name] = len(places)
            return name

        rows = building(
            *(stand_in() if n is None else [stand_in() for _ in range(n)] for n in shape)
        )
        sql, parameters = rows.query.sql_with_params()
        if not places.keys() <= set(map(str, parameters)):
            raise TypeError(f"{build.__name__} alters an argument, so it cannot be prepared.")
        return rows.model, sql, [(places.get(str(each)), each) for each in parameters]

    @wraps(build)
    def run(*arguments: Any) -> Rows:
        shape, values = list[int | None](), list[Any]()
        for each in arguments:
            is_many = isinstance(each, Collection) and not isinstance(each, str)
            shape.append(len(each) if is_many else None)
            values += each if is_many else [each]
        if 0 in shape:
            return []
        model, sql, slots = compiled(tuple(shape))
        return _run(model, sql, [fixed if at is None else values[at] for at, fixed in slots])

    return run  # type: ignore[return-value]
