"""Catalogs to back up, break and compare."""

import sqlite3
from contextlib import closing, contextmanager

import httpx
import psycopg
import pytest
from django.apps import apps
from lxml import etree

from catalog.operations.backups.tables import LEFT_OUT, stored_models
from tests.support.catalog import CITY
from tests.support.nodes import Node, wait_until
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


def everything():
    """Every row of the test process's own database, by model."""
    return {
        label: list(model._base_manager.order_by("pk").values())
        for label, model in stored_models(apps).items()
        if label not in LEFT_OUT
    }


def connect(node):
    """Straight to the node's database, as no process of Acervo's."""
    if node.database_url.startswith("postgres"):
        return closing(psycopg.connect(node.database_url, autocommit=True))
    path = address_of(node).removeprefix("sqlite:///")
    return closing(sqlite3.connect(path, 60, isolation_level=None))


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
    "law without its typed row": """records_record r WHERE kind = 'law' AND content <> ''
        AND NOT EXISTS (SELECT 1 FROM laws_law l WHERE l.record_ptr_id = r.id)""",
    "wrong count": """records_shelf s WHERE live <> (SELECT count(*) FROM records_record r
        WHERE r.collection_id = s.collection_id AND r.kind = s.kind AND status = 'live')""",
    "wrong clock": "records_clock WHERE sequence <> (SELECT count(*) FROM records_revision)",
}


def assert_whole(node):
    assert [name for name, rows in FLAWS.items() if sql(node, f"SELECT 1 FROM {rows}")] == []


def assert_search_agrees(node):
    live = number_of(node, where="status = 'live'")
    wait_until(lambda: node.get("/healthz").json().get("index_lag") == 0)
    # The copies of one comic are one result.
    comics = node.get("/api/v1/search", kind="comic", page_size=100).json()
    assert comics["next"] is None
    further_copies = sum(len(hit["copies"]) - 1 for hit in comics["results"])
    assert node.get("/api/v1/search").json()["count"] + further_copies == live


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


@pytest.fixture
def node_on(tmp_path):
    """Makes a node, with an empty data folder, on the given database."""
    nodes = []

    def make(database_url, **environment):
        nodes.append(Node(tmp_path / f"joined-{len(nodes)}", database_url, **environment))
        return nodes[-1]

    yield make
    for each in nodes:
        each.kill()


def address_of(node):
    """The DATABASE_URL by which another node shares this one's catalog."""
    return node.database_url or f"sqlite:///{node.home}/catalog.sqlite3"


@contextmanager
def signed_in(node):
    with httpx.Client(base_url=node.url, timeout=120, trust_env=False) as client:
        login = "/admin/login/?next=/admin/"
        client.get(login)
        values = {"username": "admin", "password": node.password}
        values["csrfmiddlewaretoken"] = client.cookies["csrftoken"]
        assert client.post(login, data=values).status_code == 302
        yield client
