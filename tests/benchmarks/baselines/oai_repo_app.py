"""oai-repo at its best: batched look-ups, no OFFSET, and a count made once."""

import os
import sqlite3
import threading
from urllib.parse import parse_qsl

import oai_repo
from lxml import etree

from catalog.formats import dublin_core


class Data(oai_repo.DataInterface, threading.local):
    limit = int(os.environ["ACERVO_OAI_PAGE_SIZE"])

    def __init__(self):
        self.database = sqlite3.connect(os.environ["BENCH_RECORDS"])
        self.size = self.database.execute("SELECT count(*) FROM record").fetchone()[0]

    def get_identify(self):
        return oai_repo.Identify(
            repository_name="Baseline",
            base_url="http://127.0.0.1/oai",
            admin_email=["admin@example.org"],
            earliest_datestamp="2020-01-01T00:00:00Z",
            deleted_record="no",
            granularity="YYYY-MM-DDThh:mm:ssZ",
        )

    def get_metadata_formats(self, identifier=None):
        return [oai_repo.MetadataFormat("oai_dc", dublin_core.SCHEMA, dublin_core.NAMESPACE)]

    def list_identifiers(self, prefix, start=None, end=None, spec=None, cursor=0):
        query = "SELECT identifier, datestamp, spec, xml FROM record WHERE rowid > ? LIMIT ?"
        self.page = self.database.execute(query, (cursor, self.limit)).fetchall()
        return [row[0] for row in self.page], self.size, None

    def get_records_header(self, identifiers):
        return [oai_repo.RecordHeader(name, stamp, [spec]) for name, stamp, spec, _ in self.page]

    def get_records_metadata(self, identifiers, prefix):
        return [etree.fromstring(row[3]) for row in self.page]

    def get_records_abouts(self, identifiers):
        return [[] for _ in identifiers]


repository = oai_repo.OAIRepository(Data())


def application(environ, start_response):
    body = bytes(repository.process(dict(parse_qsl(environ["QUERY_STRING"]))))
    start_response("200 OK", [("Content-Type", "text/xml"), ("Content-Length", str(len(body)))])
    return [body]
