"""Search, resolution and the admin, and all of them at once during an import."""

import random
import re
import subprocess
import threading
import time
from collections import Counter
from functools import partial
from urllib.parse import quote

from tests.benchmarks.baselines.fts5 import Fts5
from tests.benchmarks.corpus import COMMON_WORDS
from tests.benchmarks.measuring import Client, kilobytes, say, side_by_side

_SIGN_IN = """
from django.contrib.auth.models import User
from django.test import Client
client = Client()
client.force_login(User.objects.get(username="admin"))
print(client.cookies["sessionid"].value)
"""
_EDIT_AND_FIND = """
import time, httpx, msgspec
from catalog.formats.lexml.record import Text
from catalog.records.models import Record
from catalog.records.write.publishing import publish_one
from catalog.records.submissions import Origin, Submission
waits = []
for record in Record.objects.filter(kind="law").order_by("pk")[:30]:
    word = "editado" + "x" * len(waits) + "z"
    content = msgspec.structs.replace(record.data, texts=(Text("Ementa", word),))
    publish_one(Submission("law", content, identifier=record.identifier), Origin("system"))
    start = time.perf_counter()
    while not httpx.get(SEARCH + word, trust_env=False).json()["count"]:
        assert time.perf_counter() - start < 60
    waits.append(time.perf_counter() - start)
print(max(waits))
"""
_CLIENTS, _SECONDS = 50, 60


def _requests(client, paths):
    return [partial(client.get, path) for path in paths]


def search(large, folder):
    client, baseline = Client(large.url), Fts5(large.size, folder / f"fts5-{large.size}.sqlite3")
    paths = [f"/search?q={quote(word)}" for word in COMMON_WORDS]
    [ours] = side_by_side(_requests(client, paths * 5))
    [theirs] = side_by_side([partial(baseline.search, word) for word in COMMON_WORDS])
    say("Search page with all facets, common words", str(ours))
    say("… against FTS5 with GROUP BY", f"{theirs.median / ours.median:.1f}× ({theirs})")


def _grown(name, small, large):
    few, many = side_by_side(small, large)
    say(f"{name}, large against small", f"{many.median / few.median:.2f}×, {many}")


def resolution(small, large):
    for name, form in (("full", str), ("partial", partial(re.sub, r"-\d\d-\d\d;", ";"))):
        for answer, route in (("page", "/urn/"), ("JSON", "/api/v1/resolve?q=")):
            calls = (
                _requests(Client(n.url), [route + quote(form(urn)) for urn in n.urns])
                for n in (small, large)
            )
            _grown(f"Resolver {answer}, {name} URN", *calls)


def freshness(node):
    seconds = node.python(f"SEARCH = '{node.url}/api/v1/search?q='\n{_EDIT_AND_FIND}")
    say("From an edit to its search result, slowest of 30", f"{float(seconds):.2f} s")


def admin(small, large):
    clients = [Client(node.url, f"sessionid={node.python(_SIGN_IN)}") for node in (small, large)]
    pages = {
        "list": ["/admin/laws/law/", "/admin/comics/comic/", "/admin/theses/thesis/"] * 7,
        "search": [f"/admin/laws/law/?q={quote(word)}" for word in COMMON_WORDS],
        "edit page": [f"/admin/laws/law/{number}/change/" for number in range(1, 2000, 100)],
    }
    for name, paths in pages.items():
        _grown(f"Admin {name}", *(_requests(client, paths) for client in clients))


def mixed_load(node, laws):
    """The same laws go into a new collection, so the import writes for the whole minute."""
    paths = [f"/search?q={quote(word)}" for word in COMMON_WORDS]
    paths += [f"/api/v1/search?q={quote(word)}" for word in COMMON_WORDS]
    paths += [f"/urn/{urn}" for urn in node.urns[:40]] + [f"/records/{n}" for n in range(1, 41)]
    paths += [
        "/",
        "/api/v1/laws/",
        "/oai?verb=Identify",
        "/oai?verb=ListRecords&metadataPrefix=oai_dc",
    ] * 10
    importing = node.start(
        "import", laws, "--collection", f"load-{int(time.time())}", stderr=subprocess.DEVNULL
    )
    end, counts = time.monotonic() + _SECONDS, [Counter() for _ in range(_CLIENTS)]

    def browse(number):
        chance, client = random.Random(number), Client(node.url)
        while time.monotonic() < end:
            try:
                client.get(chance.choice(paths))
                counts[number]["answered"] += 1
            except (AssertionError, OSError):
                counts[number]["failed"] += 1
                client = Client(node.url)

    threads = [threading.Thread(target=browse, args=[number]) for number in range(_CLIENTS)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    lasted = "" if importing.poll() is None else " (the import ended first)"
    importing.kill()
    importing.wait()
    total = sum(counts, Counter())
    say(
        f"{_CLIENTS} clients for a minute during an import{lasted}",
        f"{total['failed']} failed of {total.total():,}",
    )
    say("… the server's memory afterwards", f"{kilobytes(node.server.pid) / 1024:.0f} MB")
