"""What SQLite's planner knows of the tables. Without it, it scans a large one for a single page.

PostgreSQL keeps its own up to date.
"""

from django.db import connection

from catalog.records.clock import read_clock
from catalog.records.models import Revision

_TOO_FEW_TO_MATTER = 2000


def _changes_when_analysed() -> int:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_stat1'")
        if not cursor.fetchone():
            return 0
        cursor.execute("SELECT stat FROM sqlite_stat1 WHERE tbl = %s", [Revision._meta.db_table])
        return max((int(stat.split()[0]) for [stat] in cursor.fetchall()), default=0)


def refresh() -> None:
    """Whenever the catalog has grown by a quarter."""
    if connection.vendor != "sqlite":
        return
    if read_clock().sequence < max(_changes_when_analysed() * 1.25, _TOO_FEW_TO_MATTER):
        return
    # Other writers get their turn between tables. The revisions mark the work as done.
    tables = connection.introspection.table_names()
    for table in sorted(tables, key=lambda name: name == Revision._meta.db_table):
        with connection.cursor() as cursor:
            cursor.execute(f"ANALYZE {connection.ops.quote_name(table)}")
