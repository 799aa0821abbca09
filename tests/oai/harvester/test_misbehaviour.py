"""Faults that real providers have shown. Each must cost nothing, or be reported clearly."""

import gzip
import re
import threading
import time
import zlib

import pytest

from oai.harvester import transport
from oai.models import Feed
from tests.support.catalog import codes, counts
from tests.support.providers import Item, Reply, dc, live, name, offset

ALL = {name(n): f"Title {n}" for n in range(25)}
LAST_TOKEN = '<resumptionToken completeListSize="25"></resumptionToken>'


def everywhere(old, new):
    return lambda arguments, text: text.replace(old, new)


def at_page(start, reply, times=10**9):
    """The page at this offset is answered by `reply(text)`, so many times."""
    left = [times]

    def fault(arguments, text):
        if offset(arguments) == start and left[0]:
            left[0] -= 1
            return reply(text)

    return fault


def encoded(compress, label):
    headers = {"Content-Encoding": label} if label else {}
    return lambda arguments, text: Reply(compress(text.encode()), 200, headers)


def namespaces_on_record(arguments, text):
    declarations = re.search(r' xmlns:oai_dc="[^"]*" xmlns:dc="[^"]*"', text)
    if declarations:
        return text.replace(declarations[0], "").replace("<record>", f"<record{declarations[0]}>")


HARMLESS = {
    "control character": lambda: everywhere("Title 12", "Title\x1a 12"),
    "vertical tab": lambda: everywhere("Title 12", "Title\x0b12"),
    "forbidden reference": lambda: everywhere("Title 12", "Title&#x1A;&#0;&#99999999; 12"),
    "text/html": lambda: lambda a, text: Reply(text, 200, {"Content-Type": "text/html"}),
    "notices around": lambda: lambda a, text: f"<b>Notice</b>: x<br>\n{text}<br><b>Notice</b>",
    "inner declarations": lambda: everywhere("<metadata>", '<metadata><?xml version="1.0"?>'),
    "cut short twice": lambda: at_page(10, lambda text: text[: len(text) // 2], 2),
    "cut at a record": lambda: at_page(10, lambda text: text.rpartition("<record>")[0], 1),
    "cut and closed": lambda: at_page(
        10, lambda text: text.partition("Title 14")[0] + "</ListRecords></OAI-PMH>", 1
    ),
    "dropped connection": lambda: at_page(
        10, lambda t: Reply(t, 200, {"Content-Length": 99999}), 1
    ),
    "empty body": lambda: at_page(10, lambda text: "", 1),
    "maintenance page": lambda: at_page(10, lambda text: "<html>Back soon</html>", 1),
    "always cut short": lambda: at_page(10, lambda text: text[:900]),
    "502": lambda: at_page(10, lambda text: Reply("", 502), 3),
    "503 with no Retry-After": lambda: at_page(0, lambda text: Reply("", 503), 2),
    "429": lambda: at_page(20, lambda text: Reply("", 429, {"Retry-After": 0}), 7),
    "Retry-After as a date": lambda: at_page(
        20, lambda text: Reply("", 503, {"Retry-After": "Wed, 21 Oct 2015 07:28:00 GMT"}), 7
    ),
    "no datestamps": lambda: everywhere("2020-01-01T00:00:00Z", ""),
    "namespaces on the record": lambda: namespaces_on_record,
    "https namespaces": lambda: everywhere("http://www.openarchives", "https://www.openarchives"),
    "undeclared xsi": lambda: lambda a, text: re.sub(r' xmlns:xsi="[^"]*"', "", text),
    "gzip": lambda: encoded(gzip.compress, "gzip"),
    "unlabelled gzip": lambda: encoded(gzip.compress, ""),
    "labelled but plain": lambda: encoded(bytes, "gzip"),
    "gzip twice": lambda: encoded(lambda data: gzip.compress(gzip.compress(data)), "gzip"),
    "deflate": lambda: encoded(zlib.compress, "deflate"),
    "raw deflate": lambda: encoded(lambda data: zlib.compress(data, wbits=-15), "deflate"),
    "UTF-16": lambda: lambda a, text: text.replace("UTF-8", "UTF-16").encode("utf-16"),
    "cursor as page number": lambda: everywhere("completeListSize", 'cursor="1" completeListSize'),
    "size a little high": lambda: everywhere('Size="25"', 'Size="27"'),
    "no last token": lambda: everywhere(LAST_TOKEN, ""),
    "fails without from": lambda: (
        lambda a, text: Reply("", 500) if "metadataPrefix" in a and "from" not in a else None
    ),
}


@pytest.mark.parametrize("fault", HARMLESS)
def test_every_record_arrives(acervo, provider, fault):
    provider.fault = HARMLESS[fault]()
    report = acervo("harvest", provider.url)
    assert (report["status"], counts(report)) == (0, {"created": 25}), report
    assert live() == ALL
    assert Feed.objects.get().mark.isoformat() == "2021-06-15T12:00:00+00:00"


@pytest.mark.parametrize(
    ("written", "read"),
    [
        (b"It\x92s S\xc3\xa3o", "It’s São"),
        (b"P&D &amp; caf&eacute;&nbsp;&lt;", "P&D & café <"),
        (b"\x1a<![CDATA[a & b &amp; c]]>", "a & b &amp; c"),
    ],
)
def test_a_repaired_value(acervo, provider, written, read):
    provider.fault = lambda arguments, text: text.encode().replace(b"Title 12", written)
    assert codes(acervo("harvest", provider.url), "warning") == ["response-repaired"]
    assert live() == ALL | {name(12): read}


def test_latin_1_as_declared(acervo, provider):
    provider.items[name(1)] = Item(dc("Licitação"))
    provider.fault = lambda a, text: text.replace("UTF-8", "ISO-8859-1").encode("latin-1")
    acervo("harvest", provider.url)
    assert live()[name(1)] == "Licitação"


@pytest.mark.parametrize("number", [10, 19])
@pytest.mark.parametrize(
    "damage", ["a < b", "<i>", "</record>", "<![CDATA[", "<a>" * 300, "<x:y/>"]
)
def test_a_broken_record_costs_only_itself(acervo, provider, number, damage):
    provider.fault = everywhere(f"Title {number}", damage)
    report = acervo("harvest", provider.url)
    assert (report["status"], counts(report)) == (1, {"created": 24, "rejected": 1})
    [problem] = [each for each in report["problems"] if each["severity"] == "error"]
    assert problem["code"].startswith("xml-") and problem["identifier"] == name(number)


def test_no_entity_is_resolved(acervo, provider, tmp_path):
    (tmp_path / "private").write_text("private words")
    laughs = "".join(f'<!ENTITY a{n} "{f"&a{n - 1};" * 10}">' for n in range(1, 12))
    doctype = (
        f'<!DOCTYPE OAI-PMH [<!ENTITY file SYSTEM "{(tmp_path / "private").as_uri()}">'
        f'<!ENTITY web SYSTEM "{provider.url}?verb=Entity"><!ENTITY a0 "ha">{laughs}]><OAI-PMH'
    )
    provider.fault = lambda arguments, text: (
        text.replace("<OAI-PMH", doctype)
        .replace("Title 3", "&file;&web;")
        .replace("Title 13", "&a11;")
    )
    acervo("harvest", provider.url)
    assert live() == ALL | {name(3): "&file;&web;", name(13): "&a11;"}
    assert {"verb": "Entity"} not in provider.requests


@pytest.mark.parametrize(
    "ending",
    ["", "<ListRecords/>", '<error code="noRecordsMatch"/>',
     "<ListRecords><resumptionToken>30%+/%+/</resumptionToken></ListRecords>"],
)  # fmt: skip
def test_a_token_past_the_end(acervo, provider, ending):
    provider.fault = lambda arguments, text: (
        provider.envelope(ending)
        if offset(arguments) == 30
        else text.replace('"25"></res', '"25">30%+/%+/</res')
    )
    assert acervo("harvest", provider.url)["status"] == 0
    assert live() == ALL and Feed.objects.get().mark


def test_one_token_for_every_page_is_fine(acervo, provider):
    pages = iter(range(10, 99, 10))

    def scroll(arguments, text):
        if "resumptionToken" in arguments:
            text = provider.answer(arguments | {"resumptionToken": f"{next(pages)}%+/%+/"})
        return re.sub(r">\d+%\+/", ">10%+/", text)

    provider.fault = scroll
    assert counts(acervo("harvest", provider.url)) == {"created": 25}


@pytest.mark.parametrize("records", [True, False])
def test_an_endless_list_stops(acervo, provider, records):
    def endless(arguments, text):
        if offset(arguments):
            token = f"<resumptionToken>{offset(arguments) + 1}%+/%+/</resumptionToken>"
            page = provider.record(name(0)) if records else ""
            return provider.envelope(f"<ListRecords>{page}{token}</ListRecords>")

    provider.fault = endless
    report = acervo("harvest", provider.url)
    assert (report["status"], codes(report), len(live())) == (2, ["list-endless"], 10)
    assert Feed.objects.values_list("mark", "checkpoint").get() == (None, "")


def test_a_list_that_ends_early_is_not_taken_as_whole(acervo, provider):
    provider.fault = everywhere(">20%+/%+/<", "><")
    report = acervo("harvest", provider.url)
    assert (report["status"], codes(report), len(live())) == (2, ["list-cut-short"], 20)
    provider.fault = lambda arguments, text: None
    assert counts(acervo("harvest", provider.url)) == {"created": 5, "unchanged": 20}


def test_a_refused_token_restarts_the_list(acervo, provider):
    provider.fault = at_page(20, lambda text: Reply(provider.error("badResumptionToken"), 422), 1)
    assert acervo("harvest", provider.url)["status"] == 0
    assert [offset(each) for each in provider.lists()] == [0, 10, 20, 0, 10, 20]
    assert live() == ALL


def test_tokens_that_are_always_refused_give_an_error(acervo, provider):
    provider.fault = lambda a, text: (
        provider.error("badResumptionToken") if "resumptionToken" in a else None
    )
    report = acervo("harvest", provider.url)
    assert report["status"] == 2 and "badResumptionToken" in report["problems"][-1]["message"]
    assert Feed.objects.get().mark is None


def test_tokens_refused_within_a_set(acervo, provider):
    for n in range(0, 25, 2):
        provider.items[name(n)] = Item(dc(f"Title {n}"), sets=("even",))
    provider.fault = lambda arguments, text: (
        provider.error("badResumptionToken")
        if "even" in arguments.get("resumptionToken", "")
        else None
    )
    assert acervo("harvest", provider.url, "--set", "even")["status"] == 0
    assert set(live()) == {name(n) for n in range(0, 25, 2)}


def test_a_record_that_breaks_its_page_is_fetched_once_it_is_mended(acervo, provider):
    provider.fault = lambda arguments, text: Reply("", 500) if "Title 12" in text else None
    report = acervo("harvest", provider.url)
    assert counts(report) == {"created": 24, "rejected": 1}
    assert set(ALL) - set(live()) == {name(12)}
    provider.fault = lambda arguments, text: None
    assert counts(acervo("harvest", provider.url)) == {"created": 1}
    assert (live(), Feed.objects.get().owed) == (ALL, [])


def test_no_records_match_with_status_422(acervo, provider):
    provider.fault = at_page(0, lambda text: Reply(provider.error("noRecordsMatch"), 422))
    report = acervo("harvest", provider.url)
    assert (report["status"], report["read"]) == (0, 0)


def test_a_record_on_two_pages(acervo, provider):
    again = provider.record(name(9)).replace("Title 9", "Later")
    provider.fault = at_page(10, lambda text: text.replace("<record>", f"{again}<record>", 1))
    assert counts(acervo("harvest", provider.url)) == {"created": 25, "updated": 1}
    assert live()[name(9)] == "Later"


def test_datestamps_of_the_request_change_nothing_here(acervo, provider):
    acervo("harvest", provider.url)
    provider.items = {
        key: item._replace(datestamp=provider.now) for key, item in provider.items.items()
    }
    assert counts(acervo("harvest", provider.url)) == {"unchanged": 25}


def test_seconds_that_are_declared_and_refused(acervo, provider):
    acervo("harvest", provider.url)
    provider.items[name(1)] = Item(dc("New"), provider.now)
    provider.fault = lambda a, text: (
        provider.error("badArgument") if "T" in a.get("from", "") else None
    )
    assert counts(acervo("harvest", provider.url)) == {"updated": 1}


@pytest.mark.parametrize(
    ("reply", "code", "requests"),
    [
        (Reply("<html>Just a moment</html>", 403), "access-refused", 1),
        (Reply("", 404), "http-error", 1),
        (Reply("", 504), "server-error", 5),
        (Reply("<html>Challenge</html>"), "not-oai", 5),
        (Reply("", 503, {"Retry-After": 7200}), "throttled", 1),
        (Reply("", 429, {"Retry-After": 0}), "throttled", 11),
        (
            Reply("", 302, {"Location": "?verb=ListRecords&resumptionToken=10%25%2B/%25%2B/"}),
            "redirected",
            6,
        ),
    ],
)
def test_a_failure_is_bounded_and_named(acervo, provider, reply, code, requests):
    provider.fault = at_page(10, lambda text: reply)
    report = acervo("harvest", provider.url)
    assert (report["status"], codes(report), counts(report)) == (2, [code], {"created": 10})
    assert len(provider.lists()) == 1 + requests
    assert Feed.objects.get().mark is None


def test_a_redirect_is_followed_only_on_the_same_host(acervo, provider, new_provider):
    front = new_provider()
    elsewhere = provider.url.replace("127.0.0.1", "localhost")
    front.fault = lambda arguments, text: Reply("", 301, {"Location": elsewhere})
    assert (codes(acervo("harvest", front.url)), provider.requests) == (["redirected"], [])
    front.fault = lambda arguments, text: Reply("", 301, {"Location": provider.url})
    assert counts(acervo("harvest", front.url)) == {"created": 25}


def test_retry_after_is_obeyed(acervo, provider):
    times = []

    def throttle(arguments, text):
        if offset(arguments) == 10:
            times.append(time.monotonic())
            return Reply("", 503, {"Retry-After": 1}) if len(times) == 1 else None

    provider.fault = throttle
    assert counts(acervo("harvest", provider.url)) == {"created": 25}
    assert times[1] - times[0] >= 1
    assert provider.headers["From"] == "admin@example.org"
    assert provider.headers["User-Agent"].startswith("Acervo/")


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_size_is_bounded_packed_or_not(acervo, provider, monkeypatch, pack):
    monkeypatch.setattr(transport, "USUAL", transport.Patience(pause=0, size=1 << 20))
    provider.fault = lambda arguments, text: pack(text.encode() + b" " * (2 << 20))
    assert codes(acervo("harvest", provider.url)) == ["response-too-large"]


def test_silence_is_bounded(acervo, provider, monkeypatch):
    monkeypatch.setattr(transport, "USUAL", transport.Patience(attempts=1, silence=0.2))
    released = threading.Event()
    provider.fault = lambda arguments, text: released.wait(60) and None
    assert codes(acervo("harvest", provider.url)) == ["too-slow"]
    released.set()
