"""The least an importer can do: parse, validate and insert, with lxml and sqlite3 alone."""

import sqlite3
import time

from lxml import etree

from tests.support.shared import DATA, schema_of


def floor_rate(laws, folder):
    """Records a second. Without the official schema it validates nothing, and so is higher."""
    official = DATA / "schemas/oai_lexml.xsd"
    schema = schema_of(official) if official.exists() else None
    path = folder / "floor.sqlite3"
    path.unlink(missing_ok=True)
    database = sqlite3.connect(path)
    database.execute("PRAGMA journal_mode=WAL")
    database.execute("CREATE TABLE record (urn TEXT PRIMARY KEY, xml BLOB)")

    def rows():
        for _, node in etree.iterparse(laws, tag="{*}LexML"):
            if schema:
                schema.assertValid(node)
            yield node.findtext("{*}DocumentoIndividual"), etree.tostring(node)
            node.clear()

    start = time.perf_counter()
    with database:
        count = database.executemany("INSERT INTO record VALUES (?, ?)", rows()).rowcount
    seconds = time.perf_counter() - start
    database.close()
    return count / seconds
