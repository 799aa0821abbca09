"""Catalogs to back up, break and compare."""

import sqlite3
from contextlib import closing

import psycopg
from lxml import etree

from tests.support.catalog import CITY
from tests.support.nodes import wait_until
from tests.support.oai import texts, token_of


def law_sheet(path, numbers, summary="Dispõe sobre a feira livre"):
    rows = (
        f"urn:lex:{CITY}:municipal:lei:2020-03-04;{n}\tLei nº {n}\t{summary} {n}\t"
        f"https://camara.example.org/{n}\n"
        for n in numbers
    )
    path.write_text("urn\ttitle\tsummary\turl\n" + "".join(rows))
    return path


def importing(path, collection="feira"):
    return ["import", path, "--kind", "law", "--collection", collection, "--extend-profile"]


def connect(node):
    """Straight to the node's database, as no process of Acervo's."""
    if node.database_url.startswith("postgres"):
        return closing(psycopg.connect(node.database_url, autocommit=True))
    return closing(sqlite3.connect(node.home / "catalog.sqlite3", 60, isolation_level=None))


def sql(node, query):
    with connect(node) as connection:
        cursor = connection.execute(query)
        return cursor.fetchall() if cursor.description else None


def number_of(node, table="records_record", where="1 = 1"):
    return sql(node, f"SELECT count(*) FROM {table} WHERE {where}")[0][0]


# Each counts what a half-made change would leave.
FLAWS = {
    "record without its revision": """records_record r WHERE NOT EXISTS
        (SELECT 1 FROM records_revision v WHERE v.sequence = r.sequence AND v.record_id = r.id
         AND v.content = r.content AND v.status = r.status)""",
    "revision ahead of its record": """records_revision v WHERE NOT EXISTS
        (SELECT 1 FROM records_record r WHERE r.id = v.record_id AND r.sequence >= v.sequence)""",
    "published record without XML": """records_record r WHERE status = 'live' AND NOT EXISTS
        (SELECT 1 FROM records_rendition x WHERE x.record_id = r.id AND body <> '')""",
    "withdrawn record with XML": """records_record r WHERE status <> 'live' AND EXISTS
        (SELECT 1 FROM records_rendition x WHERE x.record_id = r.id AND body <> '')""",
    "law without its typed row": """records_record r WHERE kind = 'law' AND NOT EXISTS
        (SELECT 1 FROM laws_law l WHERE l.record_ptr_id = r.id)""",
    "wrong count": """records_shelf s WHERE live <> (SELECT count(*) FROM records_record r
        WHERE r.collection_id = s.collection_id AND r.kind = s.kind AND status = 'live')""",
    "wrong clock": "records_clock WHERE sequence <> (SELECT count(*) FROM records_revision)",
}


def assert_whole(node):
    assert [name for name, rows in FLAWS.items() if sql(node, f"SELECT 1 FROM {rows}")] == []


def assert_search_agrees(node):
    live = number_of(node, where="status = 'live'")
    wait_until(lambda: node.get("/healthz").json().get("index_lag") == 0)
    assert node.get("/api/v1/search").json()["count"] == live


def harvest(node, prefix="oai_dc", **arguments):
    """The first response's date, and each record's XML by identifier."""
    arguments |= {"metadataPrefix": prefix}
    date, records = None, {}
    while arguments:
        root = etree.fromstring(node.get("/oai", verb="ListRecords", **arguments).content)
        date = date or texts(root, "responseDate")[0]
        for record in root.iterfind("{*}ListRecords/{*}record"):
            records[record.findtext("{*}header/{*}identifier")] = etree.tostring(record)
        token = token_of(root)
        arguments = token is not None and token.text and {"resumptionToken": token.text}
    return date, records
