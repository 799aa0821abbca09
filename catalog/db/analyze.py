"""Runs ANALYZE, without which the database's planner scans a large table for one page.

SQLite never gathers this by itself, and PostgreSQL's autovacuum may be off, or behind an import.
"""

from django.apps import apps
from django.db import connection

from catalog.db.statements import execute

_TOO_FEW_TO_MATTER = 2000
_REVISIONS = "records_revision"


def changes_when_analysed() -> int:
    """Return how many revisions there were at the last ANALYZE."""
    if connection.vendor == "postgresql":
        [[rows]] = execute("SELECT reltuples FROM pg_class WHERE oid = %s::regclass", [_REVISIONS])
        return max(int(rows), 0)
    if not execute("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_stat1'"):
        return 0
    stats = execute("SELECT stat FROM sqlite_stat1 WHERE tbl = %s", [_REVISIONS])
    return max((int(stat.split()[0]) for [stat] in stats), default=0)


def refresh(growth: float = 1.05) -> None:
    """Analyse every table, if the catalog has grown `growth` times since it was last done."""
    [[changes]] = execute(f"SELECT coalesce(max(sequence), 0) FROM {_REVISIONS}")
    if changes < max(changes_when_analysed() * growth, _TOO_FEW_TO_MATTER):
        return
    tables = {model._meta.db_table for model in apps.get_models()} - {_REVISIONS}
    if connection.vendor == "postgresql":
        # The usual sample takes seconds, spent on long texts that no query compares.
        execute("SET default_statistics_target = 20")
    # Other writers get their turn between tables. The revisions mark the work as done.
    for table in (*sorted(tables), _REVISIONS):
        execute(f"ANALYZE {connection.ops.quote_name(table)}")
