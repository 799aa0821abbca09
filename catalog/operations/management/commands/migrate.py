"""Django's command, one process at a time and after a safety copy of a SQLite catalog."""

import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any

from django.core.management.commands import migrate
from django.db import connection
from django.utils import timezone

from catalog.db.locks import exclusive
from catalog.operations.atomic_files import atomic_write
from catalog.operations.migration_state import Schema


class Command(migrate.Command):
    def handle(self, *args: Any, **options: Any) -> None:
        with exclusive("schema"):
            only_asks = options["plan"] or options["check_unapplied"]
            if connection.vendor == "sqlite" and not only_asks:
                schema = Schema()
                if schema.applied and (schema.is_outdated or options["migration_name"]):
                    self.stderr.write(f"The catalog was copied to {_safety_copy()} first.", str)
            super().handle(*args, **options)


def _safety_copy() -> Path:
    original = Path(connection.settings_dict["NAME"])
    copy = original.with_name(f"before-upgrade-{timezone.now():%Y%m%d-%H%M%S}.sqlite3")
    with (
        atomic_write(copy) as draft,
        connection.wrap_database_errors,
        closing(sqlite3.connect(draft)) as target,
    ):
        connection.connection.backup(target)
    return copy
