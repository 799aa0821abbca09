"""For the few queries behind every OAI page, where building them costs more than running them."""

from collections.abc import Sequence
from typing import Any

from django.db import connections, router
from django.db.models import Model


def fetch(model: type[Model], sql: str, values: Sequence[Any] = ()) -> list[tuple[Any, ...]]:
    """`{table}` stands for the model's. The database is the one that the ORM would read it from."""
    with connections[router.db_for_read(model)].cursor() as cursor:
        cursor.execute(sql.format(table=model._meta.db_table), values)
        return cursor.fetchall()
