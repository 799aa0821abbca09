"""Two providers and an aggregator, each a real process."""

import os
import signal
import subprocess
import threading

import pytest
from lxml import etree
from oaipmh_scythe import Scythe

from tests.support.catalog import counts
from tests.support.nodes import wait_until
from tests.support.operations import assert_whole, number_of, sql
from tests.support.providers import Provider

PREFIXES = ("oai_lexml", "pre_papuq", "oai_dc")
FILL = """
from catalog.records.models import Collection
from catalog.records.write.publishing import publish
from catalog.records.submissions import Origin, Submission
from catalog.comics.formats.record import ComicRecord
from tests.support.catalog import law
owner = Collection.objects.create(slug="{slug}", name="{slug}")
laws = [Submission("law", law(n), collection=owner) for n in range({first}, {first} + 45)]
issue = dict(title="Pererê", publishers=("Abril",), date="1975", languages=("por",))
comics = [
    Submission("comic", ComicRecord(number=str(n), **issue), collection=owner)
    for n in range({first}, {first} + 25)
]
outcomes = publish(laws + comics, Origin("file", extend_profile=True))
assert all(each.result == "created" for each in outcomes), outcomes[-1]
"""
EDIT_AND_WITHDRAW = """
from msgspec.structs import replace
from catalog.records.write import curation
from catalog.records.write import publishing
from catalog.records.models import Record
from catalog.records.submissions import Origin, Submission
laws, comics = (list(Record.objects.filter(kind=k).order_by("pk")) for k in ("law", "comic"))
edits = [(r, replace(r.data, texts=r.data.texts[:1])) for r in (laws[0], laws[-1])]
edits.append((comics[0], replace(comics[0].data, title="Saci")))
changed = [Submission(r.kind, content, identifier=r.identifier) for r, content in edits]
assert all(each.result == "updated" for each in publishing.publish(changed, Origin("admin")))
curation.withdraw([laws[1], laws[-2], comics[1]], Origin("admin"))
"""


def contents(url, check=lambda page: None):
    """Each record's XML, or None for a tombstone; and the addresses in its provenance."""
    found, routes = {}, {}
    with Scythe(url) as client:
        client.client.event_hooks["response"].append(lambda answer: check(answer.read()))
        for prefix in PREFIXES:
            for record in client.list_records(metadata_prefix=prefix):
                document = record.xml.find("{*}metadata/*")
                key = (prefix, record.header.identifier)
                found[key] = None if record.deleted else etree.tostring(document, method="c14n")
                if not record.deleted:
                    routes[key] = tuple(each.text for each in record.xml.iter("{*}baseURL"))
    return found, routes


@pytest.mark.any_database
@pytest.mark.exhaustive
def test_an_aggregator_equals_its_providers_after_a_kill(new_node, assert_xml):
    north, south, hub = (new_node(ACERVO_OAI_PAGE_SIZE="10") for _ in range(3))
    for node, slug, first in ((north, "north", 1), (south, "south", 101)):
        node.python(FILL.format(slug=slug, first=first))
        node.serve()

    # A relay holds back the fourth page, so that the kill falls in mid-list.
    relay, killed = Provider(), threading.Event()
    relay.answer = lambda arguments: north.get("/oai", **arguments).content

    def hold(arguments, text):
        if b'cursor="30"' in text:
            killed.wait(120)

    relay.fault = hold
    try:
        process = hub.start("harvest", relay.url, stderr=subprocess.DEVNULL)
        wait_until(lambda: number_of(hub) == 30)
        assert (
            hub.report("harvest", relay.url, status=2)["problems"][0]["code"] == "harvest-running"
        )
        os.kill(process.pid, signal.SIGKILL)
        process.wait()
        killed.set()
        assert_whole(hub)
        assert sql(hub, "SELECT count(*) FROM oai_feed WHERE mark IS NOT NULL") == [(0,)]
        assert counts(hub.report("harvest", f"{south.url}/oai")) == {"created": 70}
        north.python(EDIT_AND_WITHDRAW), south.python(EDIT_AND_WITHDRAW)

        relay.requests = []
        assert hub.report("harvest")["read"] < 45
        assert "resumptionToken" in relay.lists()[0]
        sql(hub, "UPDATE oai_source SET due = '2001-01-01 00:00:00'")
        hub.report("harvest")
    finally:
        killed.set()
        relay.close()
    assert sql(hub, "SELECT state FROM oai_harvest ORDER BY id")[0] == ("interrupted",)
    assert_whole(hub)

    def check(page):
        if b"pre_papuq" not in page:
            assert_xml(page)

    copy, routes = contents(f"{hub.serve().url}/oai", check)
    assert copy == contents(f"{north.url}/oai")[0] | contents(f"{south.url}/oai")[0]
    assert len(copy) == 280 and list(copy.values()).count(None) == 12
    assert set(routes.values()) == {(relay.url,), (f"{south.url}/oai",)}

    # Round the loop: north's own come back and are left out; south's gain a second hop.
    looped = north.report("harvest", f"{hub.url}/oai")
    assert counts(looped) == {"created": 67, "deleted": 3, "skipped": 70}
    again, routes = contents(f"{north.url}/oai", check)
    assert again == copy
    assert set(routes.values()) == {(), (f"{hub.url}/oai", f"{south.url}/oai")}
