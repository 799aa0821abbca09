"""OAI-PMH: against other providers, and against itself as the list grows."""

import os
import re
import sqlite3
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import partial
from itertools import islice

from lxml import etree

from tests.benchmarks.measuring import Client, say, side_by_side
from tests.support.nodes import wait_until
from tests.support.shared import PROJECT

PAGE_SIZE = 100
WORKERS = 2
DC = "metadataPrefix=oai_dc"
# The slowest baseline would need many minutes for the whole list; its first pages are its fastest.
_SLOW_PAGES = 20
_ROUNDS = 7


def _copy_records(node, path):
    path.unlink(missing_ok=True)
    with sqlite3.connect(path) as database:
        database.execute("CREATE TABLE record (identifier, datestamp, spec, xml)")
        for _, body in Client(node.url).pages(DC):
            rows = (
                [*(field.text for field in header), etree.tostring(metadata[0], encoding="unicode")]
                for header, metadata in etree.fromstring(body).iterfind("{*}ListRecords/{*}record")
            )
            database.executemany("INSERT INTO record VALUES (?, ?, ?, ?)", rows)


@contextmanager
def _serving(module, environment, log):
    command = [sys.executable, "-m", "gunicorn", f"tests.benchmarks.baselines.{module}"]
    command += ["-b", "127.0.0.1:0", "-w", str(WORKERS), "--threads", "4", "--no-control-socket"]
    with log.open("w") as file:
        server = subprocess.Popen(command, env=environment, cwd=PROJECT, stderr=file)
    try:
        yield wait_until(lambda: re.search(r"http://[\d.:]+", log.read_text()))[0]
    finally:
        server.terminate()
        server.wait()


def _rate(url, pages=None):
    client = Client(url)
    next(client.pages(DC))
    start = time.perf_counter()
    count = sum(body.count(b"</record>") for _, body in islice(client.pages(DC), pages))
    return count / (time.perf_counter() - start), count


def against_others(node, folder, postgres):
    _copy_records(node, folder / "records.sqlite3")
    environment = os.environ | {
        "ACERVO_OAI_PAGE_SIZE": str(PAGE_SIZE),
        "BENCH_RECORDS": str(folder / "records.sqlite3"),
        "DATABASE_URL": postgres.create(),
    }
    with _serving("oai_repo_app", environment, folder / "baseline.log") as url:
        rounds = [(_rate(node.url), _rate(url)) for _ in range(_ROUNDS)]
    rounds.sort(key=lambda pair: pair[0][0] / pair[1][0])
    (ours, count), (theirs, their_count) = rounds[_ROUNDS // 2]
    least, *_, most = (first / second for (first, _), (second, _) in rounds)
    assert count == their_count
    say(f"ListRecords, {count:,} records", f"{ours:,.0f}/s")
    spread = f"rounds from {least:.1f}× to {most:.1f}×"
    say("… against oai-repo", f"{ours / theirs:.2f}× ({theirs:,.0f}/s; {spread})")
    loader = [sys.executable, "-m", "tests.benchmarks.baselines.django_oai_pmh_app"]
    subprocess.run(loader, env=environment, cwd=PROJECT, check=True)
    with _serving("django_oai_pmh_app", environment, folder / "baseline.log") as url:
        theirs, _ = _rate(url, _SLOW_PAGES)
    say("… against django-oai-pmh", f"{ours / theirs:.0f}× ({theirs:,.0f}/s)")


def _stamp(body):
    return re.search(rb"<datestamp>(.*?)<", body)[1].decode()


def last_page_against_first(node):
    client = Client(node.url)
    paths = [path for path, _ in client.pages(f"{DC}&set=law", "ListIdentifiers")]
    middle = _stamp(client.get(paths[len(paths) // 2]))
    # In oai_lexml every page holds laws, so that first and last are alike in size.
    lists = {"": "", ", with set": "&set=law:publicador-1", ", with from": f"&from={middle}"}
    for name, more in lists.items():
        found = client.pages(f"metadataPrefix=oai_lexml{more}", "ListIdentifiers")
        paths = [path.replace("ListIdentifiers", "ListRecords") for path, _ in found]
        # The very last page is seldom full.
        first, last = side_by_side(*([partial(client.get, paths[n])] * 60 for n in (0, -2)))
        say(
            f"Last page against first{name}",
            f"{last.median / first.median:.2f}× ({last.median:.1f} ms)",
        )


def idle_requests(small, large):
    now = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
    requests = {"Identify": "Identify", "Harvest with nothing new": f"ListRecords&{DC}&from={now}"}
    for name, verb in requests.items():
        calls = (
            [partial(Client(node.url).get, f"/oai?verb={verb}")] * 100 for node in (small, large)
        )
        few, many = side_by_side(*calls)
        say(
            f"{name}, large against small",
            f"{many.median / few.median:.2f}× ({many.median:.1f} ms)",
        )
