"""The link checker. Every connection goes to a server of this test's own, on loopback."""

import datetime
import socket
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise

import pytest

from catalog.formats.lexml.record import Item as Copy
from catalog.laws.linkcheck.checking import check_links
from catalog.laws.linkcheck.visiting import Visitor, is_public
from catalog.laws.models import Item, LinkCheck
from tests.support.catalog import law, make_publisher, published

LIST = "/admin/laws/linkcheck/"
NOW = datetime.timedelta(0)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.seen.append((self.command, self.path, self.headers["Host"], time.monotonic()))
        name, _, target = self.path[1:].partition("?")
        if name == "slow":
            self.server.done.wait(30)
        by_name = {"to": 302, "loop": 302, "no-head": 405 if self.command == "HEAD" else 200}
        self.send_response(int(name) if name.isdigit() else by_name.get(name, 200))
        self.send_header("Location", target or self.path)
        self.end_headers()
        if name == "robots.txt":
            self.wfile.write(b"User-agent: *\nDisallow: /barred\n")

    do_HEAD = do_GET

    def log_message(self, *args):
        pass


@pytest.fixture
def site():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.seen, server.done = [], threading.Event()
        server.url = f"http://open.test:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.done.set()
        server.shutdown()


def visitor(**options):
    """For it 127.0.0.1 is the public internet, and 127.0.0.2 is not."""
    names = {"open.test": ["127.0.0.1"], "inner.test": ["127.0.0.2"]}
    names["both.test"] = ["127.0.0.1", "127.0.0.2"]

    def resolve(host):
        if host not in names:
            raise socket.gaierror(socket.EAI_NONAME, "unknown")
        return names[host]

    return Visitor(**{"delay": 0, "resolve": resolve, "may_reach": "127.0.0.1".__eq__} | options)


def test_addresses_are_classified_without_being_visited():
    inner = "127.0.0.1 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 0.0.0.0 224.0.0.1 "
    inner += (
        ":: ::1 fe80::1%eth0 fd00::1 fec0::1 ff02::1 ::ffff:10.0.0.1 64:ff9b::a00:1 2002:a00:1::"
    )
    assert [address for address in inner.split() if is_public(address)] == []
    assert all(map(is_public, ["200.1.2.3", "2804::1", "::ffff:200.1.2.3", "64:ff9b::c801:203"]))


def test_each_answer_gets_its_verdict(site):
    port = site.server_port
    cases = {
        "/200": ("alive", "200"),
        "/no-head": ("alive", "200"),
        "/to?/200": ("alive", "200"),
        "/to?/404": ("dead", "404"),
        "/500": ("dead", "500"),
        "/403": ("unknown", "403"),
        "/loop": ("dead", "redirects"),
        "/barred": ("unknown", "robots"),
        f"/to?http://inner.test:{port}/secret": ("refused", "private"),
        f"/to?http://both.test:{port}/secret": ("refused", "private"),
        f"/to?ftp://open.test:{port}/secret": ("refused", "scheme"),
        "/to?http://unknown.test/": ("dead", "name"),
        "/to?http://open.test:port/": ("dead", "connection"),
    }
    assert {path: visitor().visit(site.url + path) for path in cases} == cases
    assert not {"/secret", "/barred"} & {path for _, path, *_ in site.seen}
    assert {host for _, _, host, _ in site.seen} == {f"open.test:{port}"}
    assert visitor(timeout=0.3).visit(f"{site.url}/slow") == ("dead", "timeout")


def test_a_site_that_asks_for_less_gets_no_more(site):
    polite = visitor()
    assert [polite.visit(site.url + path) for path in ("/429", "/200")] == [("unknown", "429")] * 2
    assert [path for _, path, *_ in site.seen] == ["/robots.txt", "/429"]


def test_dead_links_are_listed_by_publisher_until_mended(site, council, editor_of):
    def copy(number, path, publisher=7):
        return law(number, items=(Copy(site.url + path, publisher),))

    other = make_publisher(8, "Prefeitura")
    published(copy(1, "/200"), copy(2, "/404"), copy(3, "/410", 8), copy(4, "/200"))
    assert len(list(check_links(Item.objects.all(), visitor(delay=0.05), NOW))) == 4
    assert all(later[3] - earlier[3] >= 0.05 for earlier, later in pairwise(site.seen))
    assert [path for _, path, *_ in site.seen].count("/200") == 1

    editor = editor_of(council.collection)
    page = editor.get(LIST).text
    assert "HTTP 404" in page and "Câmara de Feira (1)" in page
    assert "/410" not in page and f"{site.url}/200" not in page
    both = editor_of(council.collection, other.collection).get(LIST, {"publisher": 8}).text
    assert "/410" in both and "/404" not in both

    since = LinkCheck.objects.get(reason="404").failing_since
    assert list(check_links(Item.objects.all(), visitor(), datetime.timedelta(1))) == []
    list(check_links(Item.objects.all(), visitor(), NOW))
    assert LinkCheck.objects.get(reason="404").failing_since == since
    published(copy(2, "/200"))
    assert "/404" not in editor.get(LIST).text


def test_the_command_refuses_loopback(site, acervo):
    url = f"http://127.0.0.1:{site.server_port}/200"
    published(law(items=(Copy(url, 7),)))
    report = acervo("check-links")
    assert (report["status"], report["checked"], report["refused"]) == (1, 1, 1)
    assert report["failures"][0]["url"] == url
    assert site.seen == []
