"""Clocks, a thin HTTP client, and the table of results."""

import http.client
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, urlsplit

_TOKEN = re.compile(rb"<resumptionToken[^>]*>\s*([^<\s]+)\s*</")


def say(work, figure):
    print(f"| {work} | {figure} |", flush=True)


class Client:
    """Does as little as it can, since it shares the machine with the server."""

    def __init__(self, url, cookie=""):
        self.connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=120)
        self.headers = {"Cookie": cookie} if cookie else {}

    def get(self, path):
        for may_retry in (True, False):
            try:
                self.connection.request("GET", path, headers=self.headers)
                response = self.connection.getresponse()
                break
            except (http.client.RemoteDisconnected, BrokenPipeError):
                # The server closes a connection that was left idle.
                self.connection.close()
                if not may_retry:
                    raise
        body = response.read()
        assert response.status == 200, (path, response.status)
        return body

    def pages(self, query, verb="ListRecords"):
        """Each page's path and body."""
        path = f"/oai?verb={verb}&{query}"
        while path:
            body = self.get(path)
            yield path, body
            token = _TOKEN.search(body[-1000:])
            path = token and f"/oai?verb={verb}&resumptionToken={quote(token[1], safe='')}"


class Timing(NamedTuple):
    median: float
    p95: float

    def __str__(self):
        return f"{self.median:.1f} ms (p95 {self.p95:.1f})"


def side_by_side(*series):
    """Times lists of calls in turns, so that a busy moment slows every list alike."""
    spent = [[] for _ in series]
    for turn, calls in enumerate([next(zip(*series, strict=False)), *zip(*series, strict=False)]):
        for times, call in zip(spent, calls, strict=True):
            start = time.perf_counter()
            call()
            if turn:
                times.append((time.perf_counter() - start) * 1000)
    return [Timing(statistics.median(t), sorted(t)[int(len(t) * 0.95)]) for t in spent]


class Cost(NamedTuple):
    seconds: float
    # The peak of the process's own memory; mapped files belong to the system's cache.
    megabytes: float
    output: str


def kilobytes(pid):
    """With its children's."""
    try:
        own = re.search(r"RssAnon:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return 0
    return int(own[1] if own else 0) + sum(map(kilobytes, children))


def cost_of(node, *arguments):
    with tempfile.TemporaryFile("w+") as output:
        start, peak = time.perf_counter(), 0
        process = node.start(*arguments, stdout=subprocess.DEVNULL, stderr=output)
        while process.poll() is None:
            peak = max(peak, kilobytes(process.pid))
            time.sleep(0.05)
        seconds = time.perf_counter() - start
        output.seek(0)
        text = output.read()
    if process.returncode:
        sys.exit(f"acervo {arguments} ended with {process.returncode}:\n{text[-2000:]}")
    return Cost(seconds, peak / 1024, text)
