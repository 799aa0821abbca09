"""An OAI-PMH provider on loopback that can be made to misbehave."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

import pytest

from catalog.formats import dublin_core, xml
from catalog.formats.oai_responses import OPENING
from catalog.records import jobs
from catalog.records.models import Record
from oai.harvester import transport

OLD = "2020-01-01T00:00:00Z"


class Reply(NamedTuple):
    body: bytes | str = b""
    status: int = 200
    headers: dict = {}


class Item(NamedTuple):
    metadata: str
    datestamp: str = OLD
    sets: tuple = ()
    about: str = ""


def dc(title):
    return dublin_core.write_dublin_core([dublin_core.Statement("title", title)])


def name(number):
    return f"oai:source.example.org:{number}"


def live(**filters):
    """Titles by identifier."""
    records = Record.objects.filter(status="live", **filters)
    return dict(records.values_list("identifier", "label"))


class Provider:
    """`fault(arguments, usual_text)` may give another Reply or text; None keeps the usual one."""

    def __init__(self, count=0):
        self.items = {name(n): Item(dc(f"Title {n}")) for n in range(count)}
        self.formats = {"oai_dc": dublin_core.NAMESPACE}
        self.now, self.page_size = "2021-06-15T12:00:00Z", 10
        self.granularity, self.description = "YYYY-MM-DDThh:mm:ssZ", ""
        self.fault = lambda arguments, text: None
        self.requests, self.headers = [], None
        provider = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                arguments = dict(parse_qsl(urlsplit(self.path).query))
                provider.requests.append(arguments)
                provider.headers = self.headers
                usual = provider.answer(arguments)
                reply = provider.fault(arguments, usual)
                if not isinstance(reply, Reply):
                    reply = Reply(usual if reply is None else reply)
                body = reply.body.encode() if isinstance(reply.body, str) else reply.body
                self.send_response_only(reply.status)
                usual = {"Content-Type": "text/xml", "Content-Length": len(body)}
                for header, value in (usual | reply.headers).items():
                    self.send_header(header, value)
                self.end_headers()
                self.wfile.write(body)

        self.server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.server.handle_error = lambda *client_went_away: None
        self.url = f"http://127.0.0.1:{self.server.server_port}/oai"
        threading.Thread(target=self.server.serve_forever, args=[0.01], daemon=True).start()

    def close(self):
        self.server.shutdown()
        self.server.server_close()

    def lists(self):
        """The arguments of each ListRecords request since the last call."""
        asked, self.requests = self.requests, []
        return [each for each in asked if each.get("verb") == "ListRecords"]

    def envelope(self, inside):
        return (
            f"{xml.DECLARATION}{OPENING}<responseDate>{self.now}</responseDate>"
            f"<request>http://wrong.invalid/</request>{inside}</OAI-PMH>"
        )

    def error(self, code):
        return self.envelope(f'<error code="{code}">No.</error>')

    def answer(self, arguments):
        verb = arguments.get("verb")
        if verb == "Identify":
            inside = (
                "<repositoryName>Fonte Única</repositoryName><baseURL>http://wrong.invalid/</baseURL>"
                "<adminEmail>mailto:oai@source.example.org</adminEmail>"
                "<earliestDatestamp>2021-01-01T00:00:00Z</earliestDatestamp>"
                f"<deletedRecord>transient</deletedRecord><granularity>{self.granularity}"
                f"</granularity><description>{self.description}</description>"
            )
        elif verb == "ListMetadataFormats":
            inside = "".join(
                f"<metadataFormat><metadataPrefix>{prefix}</metadataPrefix>"
                f"<metadataNamespace>{namespace}</metadataNamespace></metadataFormat>"
                for prefix, namespace in self.formats.items()
            )
        elif verb == "GetRecord" and arguments["identifier"] in self.items:
            inside = self.record(arguments["identifier"])
        elif verb in ("ListRecords", "ListIdentifiers"):
            return self.page(verb, arguments)
        else:
            return self.error("idDoesNotExist" if verb == "GetRecord" else "badVerb")
        return self.envelope(f"<{verb}>{inside}</{verb}>")

    def header(self, identifier):
        item = self.items[identifier]
        status = "" if item.metadata else ' status="deleted"'
        sets = "".join(f"<setSpec>{spec}</setSpec>" for spec in item.sets)
        return (
            f"<header{status}><identifier>{identifier}</identifier>"
            f"<datestamp>{item.datestamp}</datestamp>{sets}</header>"
        )

    def record(self, identifier):
        item = self.items[identifier]
        body = item.metadata and f"<metadata>{item.metadata}</metadata>{item.about}"
        return f"<record>{self.header(identifier)}{body}</record>"

    def page(self, verb, arguments):
        token = arguments.get("resumptionToken")
        if not token and arguments.get("metadataPrefix") not in self.formats:
            return self.error("cannotDisseminateFormat")
        first = ("0", arguments.get("from", ""), arguments.get("set", ""))
        offset, since, spec = token.split("%+/") if token else first
        if len(since) > len(self.granularity):
            return self.error("badArgument")
        found = [
            identifier
            for identifier, item in self.items.items()
            if item.datestamp >= since and spec in ("", *item.sets)
        ]
        start, end = int(offset), int(offset) + self.page_size
        if not found[start:end]:
            return self.error("noRecordsMatch")
        inside = "".join(
            map(self.record if verb == "ListRecords" else self.header, found[start:end])
        )
        following = f"{end}%+/{since}%+/{spec}" if end < len(found) else ""
        if following or token:
            inside += (
                f'<resumptionToken completeListSize="{len(found)}">{following}</resumptionToken>'
            )
        return self.envelope(f"<{verb}>{inside}</{verb}>")


def offset(arguments):
    """Of the page that a ListRecords request asks for; None for other verbs."""
    if arguments.get("verb") == "ListRecords":
        return int(arguments.get("resumptionToken", "0%").partition("%")[0])


@pytest.fixture
def new_provider(monkeypatch):
    monkeypatch.setattr(transport, "USUAL", transport.Patience(pause=0, silence=30))
    # The index follows by itself when searched; updating it after each harvest is only slow.
    monkeypatch.setattr(jobs, "updaters", [])
    made = []

    def make(count=0):
        made.append(Provider(count))
        return made[-1]

    yield make
    for each in made:
        each.close()


@pytest.fixture
def provider(new_provider):
    """25 Dublin Core records, ten to a page."""
    return new_provider(25)
