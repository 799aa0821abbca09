"""Runs ANALYZE, without which the database's planner scans a large table for one page.

SQLite never gathers this by itself, and PostgreSQL's autovacuum may be off, or behind an import.
"""

from django.apps import apps
from django.db import connection

_TOO_FEW_TO_MATTER = 2000
_REVISIONS = "records_revision"


def changes_when_analysed() -> int:
    """Return how many revisions there were at the last ANALYZE."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT reltuples FROM pg_class WHERE oid = %s::regclass", [_REVISIONS])
            return max(int(cursor.fetchone()[0]), 0)
        cursor.execute("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_stat1'")
        if not cursor.fetchone():
            return 0
        cursor.execute("SELECT stat FROM sqlite_stat1 WHERE tbl = %s", [_REVISIONS])
        return max((int(stat.split()[0]) for [stat] in cursor.fetchall()), default=0)


def refresh(growth: float = 1.05) -> None:
    """Analyse every table, if the catalog has grown `growth` times since it was last done."""
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT coalesce(max(sequence), 0) FROM {_REVISIONS}")
        changes = cursor.fetchone()[0]
    if changes < max(changes_when_analysed() * growth, _TOO_FEW_TO_MATTER):
        return
    tables = {model._meta.db_table for model in apps.get_models()} - {_REVISIONS}
    # Other writers get their turn between tables. The revisions mark the work as done.
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            # The usual sample takes seconds, spent on long texts that no query compares.
            cursor.execute("SET default_statistics_target = 20")
        for table in (*sorted(tables), _REVISIONS):
            cursor.execute(f"ANALYZE {connection.ops.quote_name(table)}")
