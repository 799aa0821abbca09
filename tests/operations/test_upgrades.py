"""Catalogs stored by earlier commits (see `store_catalog`) open whole."""

import sqlite3
from contextlib import closing

import pytest

from tests.operations.store_catalog import EARLIER, store
from tests.support.operations import (
    assert_search_agrees,
    assert_whole,
    connect,
    harvest,
    importing,
    law_sheet,
    number_of,
    sql,
)

pytestmark = pytest.mark.any_database

# A new crosswalk may add revisions and move datestamps; all of this must stay.
KEPT = (
    "SELECT id, identifier, kind, collection_id, status, serial FROM records_record",
    "SELECT sequence, record_id, at, action, door, user_name FROM records_revision",
    "SELECT id, slug, name FROM records_collection",
    "SELECT collection_id, user_id FROM records_collection_editors",
    "SELECT id, state, raw FROM records_rejection",
    "SELECT id, username, password FROM auth_user",
    "SELECT repository_identifier FROM records_site",
)


def opened(node, dump):
    node.home.mkdir()
    with connect(node) as connection:
        connection.executescript(dump.read_text(encoding="utf-8"))
    return [set(sql(node, query)) for query in KEPT]


def assert_opens_whole(node, before, tmp_path):
    node.serve()
    for query, rows in zip(KEPT, before, strict=True):
        assert rows and rows <= set(sql(node, query)), query
    assert_whole(node)
    assert harvest(node)[1].keys() == {row[1] for row in before[0] if row[4] != "hidden"}
    for pk, *_ in (row for row in before[0] if row[4] == "live"):
        assert node.get(f"/records/{pk}").status_code == 200
    assert node.report(*importing(law_sheet(tmp_path / "new.tsv", [99])))["created"] == 1
    assert_search_agrees(node)


def test_catalogs_of_earlier_commits(node_on, tmp_path):
    for dump in sorted(EARLIER.glob("*.sql")):
        node = node_on("")
        assert_opens_whole(node, opened(node, dump), tmp_path)
        assert len(list(node.home.glob("before-upgrade-*.sqlite3"))) == 1
        node.kill()


@pytest.mark.exhaustive
def test_the_present_catalog_opens_when_it_lacks_a_migration(node_on, tmp_path):
    store(dump := tmp_path / "present.sql")
    node = node_on("")
    before = opened(node, dump)
    sql(node, "DELETE FROM django_migrations WHERE app = 'sessions'")
    sql(node, "DROP TABLE django_session")
    assert_opens_whole(node, before, tmp_path)
    assert number_of(node, "django_session") == 0
    [copy] = node.home.glob("before-upgrade-*.sqlite3")
    with closing(sqlite3.connect(copy)) as safety:
        assert [set(safety.execute(query)) for query in KEPT] == before
        assert not list(safety.execute("SELECT 1 FROM django_migrations WHERE app = 'sessions'"))


def test_a_catalog_of_a_later_version_is_left_alone(node):
    sql(node, "INSERT INTO django_migrations VALUES (9999, 'records', '9999_later', '2040-01-01')")
    assert "later version" in node.run("validate", status=2).stderr
