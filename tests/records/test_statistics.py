from django.db import connection

from catalog.records import statistics
from tests.support.catalog import law, published


def test_sqlite_is_analysed_as_the_catalog_grows(council, monkeypatch):
    monkeypatch.setattr(statistics, "_TOO_FEW_TO_MATTER", 8)
    known = []
    for numbers in (range(1, 8), [8], [9], [10]):
        published(*map(law, numbers))
        statistics.refresh()
        if connection.vendor == "sqlite":
            known.append(statistics._changes_when_analysed())
    assert known == ([0, 8, 8, 10] if connection.vendor == "sqlite" else [])
