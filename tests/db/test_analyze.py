from django.db import connection

from catalog.db import analyze
from tests.support.catalog import law, published


def test_the_tables_are_analysed_as_the_catalog_grows(council, monkeypatch):
    monkeypatch.setattr(analyze, "_TOO_FEW_TO_MATTER", 8)
    with connection.cursor() as cursor:
        # PostgreSQL keeps an earlier test's count through the rollback.
        cursor.execute("ANALYZE records_revision")
    known = []
    for numbers in (range(1, 8), [8], [9], [10]):
        published(*map(law, numbers))
        analyze.refresh(growth=1.25)
        known.append(analyze.changes_when_analysed())
    assert known == [0, 8, 8, 10]
