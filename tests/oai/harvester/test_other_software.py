"""Responses captured from real providers, and a provider built on another library."""

import re

import oai_repo
from lxml import etree

from catalog.formats import dublin_core
from catalog.records.models import Record
from tests.support.catalog import codes, counts
from tests.support.providers import OLD, Reply, dc, live, name

# The first error of those that cannot be taken whole.
ERRORS = {
    "arxiv-listrecords-http503.html": "server-error",
    "arxiv-listrecords.xml": "format-unreadable",
    "br-dspace-ufrgs-listrecords-lom.xml": "format-unreadable",
    "br-scielo-listidentifiers.xml": "not-a-list",
    "celestial-getrecord-mets-about.xml": "format-unreadable",
    "pt-dspace-gulbenkian-listidentifiers-p1.xml": "not-a-list",
    "pt-dspace-gulbenkian-listidentifiers-p2.xml": "not-a-list",
    "repox-montana-getrecord-about.xml": "format-unreadable",
    "tind-berkeley-listrecords-marcxml.xml": "format-unreadable",
    "zenodo-getrecord-datacite.xml": "format-unreadable",
}
# Last pages, replayed without the pages before them.
PARTIAL = {"pt-rcaap-listrecords-p2.xml", "dataverse-listrecords-deleted-p2.xml"}


def test_every_captured_response(acervo, new_provider, data, client, assert_valid):
    folder, failures, whole = data / "oai-responses", {}, 0
    for path in sorted(folder.iterdir()):
        if path.name in PARTIAL:
            continue
        pages = [path.read_bytes()]
        if path.name.endswith("-p1.xml"):
            pages.append((folder / path.name.replace("-p1", "-p2")).read_bytes())
        pages.append((folder / "mla-error-norecordsmatch-after-token.xml").read_bytes())
        status = int(found[1]) if (found := re.search(r"http(\d+)", path.name)) else 200
        provider = new_provider()
        provider.page = lambda verb, arguments, pages=pages: pages["resumptionToken" in arguments]
        provider.fault = lambda arguments, text, status=status: (
            Reply(text, status) if isinstance(text, bytes) else None
        )
        report = acervo("harvest", provider.url, "--collection", path.stem)
        if not re.search("list(records|identifiers)|getrecord", path.name):
            assert report["read"] == 0
            assert report["status"] == (0 if "norecordsmatch" in path.name else 2), path.name
        elif report["status"]:
            failures[path.name] = codes(report)[0]
        else:
            sent = re.findall(rb"<header[^>]*>\s*<identifier>([^<]*)", b"".join(pages))
            held = Record.objects.filter(collection__slug=path.stem)
            assert {each.identifier.encode() for each in held} == set(sent), path.name
            whole += 1
    assert failures == ERRORS
    assert whole == 18
    assert_valid(client.get("/oai?verb=ListRecords&metadataPrefix=oai_dc").content)
    assert not [title for title in live().values() if "Ã§" in title]


class Shelf(oai_repo.DataInterface):
    limit = 7

    def __init__(self, titles):
        self.titles, self.stamps = titles, {}

    def get_identify(self):
        return oai_repo.Identify(
            "Built on oai-repo", "https://repo.example.org/oai", ["oai@example.org"], OLD, "no",
            "YYYY-MM-DDThh:mm:ssZ",
        )  # fmt: skip

    def is_valid_identifier(self, identifier):
        return identifier in self.titles

    def get_metadata_formats(self, identifier=None):
        return [oai_repo.MetadataFormat("oai_dc", dublin_core.SCHEMA, dublin_core.NAMESPACE)]

    def get_record_header(self, identifier):
        return oai_repo.RecordHeader(identifier, self.stamps.get(identifier, OLD))

    def get_record_metadata(self, identifier, prefix):
        return etree.fromstring(dc(self.titles[identifier]))

    def get_record_abouts(self, identifier):
        return []

    def list_identifiers(self, prefix, since=None, until=None, spec=None, cursor=0):
        since = since.isoformat() if since else ""
        found = [each for each in self.titles if self.stamps.get(each, OLD) >= since]
        return found[cursor : cursor + self.limit], len(found), None


def test_a_provider_built_on_oai_repo(acervo, new_provider):
    shelf = Shelf({name(n): f"Título {n}" for n in range(30)})
    provider, repository = new_provider(), oai_repo.OAIRepository(shelf)
    provider.answer = lambda arguments: bytes(repository.process(dict(arguments)))
    assert counts(acervo("harvest", provider.url)) == {"created": 30}
    assert len(provider.lists()) == 5
    shelf.titles[name(4)], shelf.stamps[name(4)] = "Outro", "2999-01-01T00:00:00Z"
    assert counts(acervo("harvest", provider.url)) == {"updated": 1}
    del shelf.titles[name(5)]
    assert counts(acervo("harvest", provider.url, "--full")) == {"unchanged": 29, "deleted": 1}
    assert live() == shelf.titles
