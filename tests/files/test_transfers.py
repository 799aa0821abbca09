"""Large and slow transfers, and uploads that would run, against `acervo serve`."""

import hashlib
import random
import re
import resource
import socket
import threading
from contextlib import ExitStack, closing
from http.client import HTTPConnection, IncompleteRead
from pathlib import Path
from urllib.parse import urlsplit

import httpx
import pytest

from catalog.operations.request_threads import RequestPool
from tests.support.nodes import wait_until
from tests.support.operations import importing, law_sheet, number_of, signed_in

MEGABYTE = b"\0\1" + random.Random(1).randbytes(999_998)
ATTACHMENTS = "/api/v1/laws/1/attachments/"
ISSUE_TOKEN = """
from django.contrib.auth.models import User
from django.core.management import call_command
from catalog.api.models import Token
from catalog.records.models import Collection
call_command(*{!r})
user = User.objects.create_user("program")
user.collections.set(Collection.objects.all())
print(Token(user=user).issue())
"""


@pytest.fixture
def site(new_node, tmp_path):
    """Serves one law, from the store in use. Gives the node, with its editor's `client`."""
    with ExitStack() as clients:

        def serve(*flags):
            node = new_node()
            arguments = list(map(str, importing(law_sheet(tmp_path / "laws.tsv", [1]))))
            key = node.python(ISSUE_TOKEN.format(arguments)).split()[-1]
            node.serve(*flags)
            options = {"headers": {"Authorization": f"Bearer {key}"}, "trust_env": False}
            node.client = httpx.Client(base_url=node.url, timeout=300, **options)
            clients.enter_context(node.client)
            return node

        yield serve


def upload(node, name, data):
    return node.client.post(ATTACHMENTS, files={"file": (name, data)})


def web_process(node):
    """The number of the one process that answers requests."""
    pid = node.server.pid
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    [web] = [n for n in children if b"--parent" not in Path(f"/proc/{n}/cmdline").read_bytes()]
    return int(web)


def status_of(pid, name):
    return int(re.search(rf"{name}:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1])


def database_connections(pid):
    """Count a process's open SQLite logs, or its sockets to PostgreSQL."""
    opened = []
    for each in Path(f"/proc/{pid}/fd").iterdir():
        try:
            opened.append(str(each.readlink()))
        except FileNotFoundError:
            continue
    sockets = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()[1:]]
    to_postgres = {f"socket:[{each[9]}]" for each in sockets if each[2].endswith(f":{5432:X}")}
    return sum(name.endswith("-wal") or name in to_postgres for name in opened)


def slow_client(node):
    connection = HTTPConnection(urlsplit(node.url).netloc, timeout=60)
    connection.connect()
    connection.sock.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 100_000)
    return closing(connection)


@pytest.mark.exhaustive
@pytest.mark.any_database
@pytest.mark.parametrize("megabytes", [80, pytest.param(500, marks=pytest.mark.soak)])
def test_large_and_slow_transfers_take_little_memory_and_stop_no_one(
    each_store, site, tmp_path, megabytes
):
    node, digest = site(), hashlib.sha256()
    assert upload(node, "small.bin", MEGABYTE).status_code == 201
    assert node.get("/records/1/files/small.bin").content == MEGABYTE
    web = web_process(node)
    before = status_of(web, "VmHWM")
    with (tmp_path / "large").open("w+b") as large:
        for _ in range(megabytes):
            large.write(MEGABYTE)
            digest.update(MEGABYTE)
        (tmp_path / "large").unlink()
        assert upload(node, "large.bin", large).status_code == 201
    after_upload = status_of(web, "VmHWM")

    with ExitStack() as clients:
        downloads = []
        for _ in range(10):
            reader = clients.enter_context(slow_client(node))
            reader.request("GET", "/records/1/files/large.bin")
            downloads.append(reader.getresponse())
        assert database_connections(web) <= 4
        for _ in range(5):
            sender = clients.enter_context(slow_client(node))
            headers = {
                "Content-Length": 20_000_000,
                "Authorization": node.client.headers["Authorization"],
            }
            headers["Content-Type"] = "multipart/form-data; boundary=b"
            start = (
                b'--b\r\nContent-Disposition: form-data; name="file"; filename="cut.bin"\r\n\r\n'
            )
            sender.request("POST", ATTACHMENTS, start + MEGABYTE, headers)
        wait_until(lambda: len(list((node.home / "spool").iterdir())) == 5)
        assert node.get("/records/1").status_code == 200
        assert node.get("/records/1/files/small.bin").content == MEGABYTE
        assert hashlib.file_digest(downloads[0], "sha256").digest() == digest.digest()
        for each in downloads:
            each.close()

    peak = status_of(web, "VmHWM")
    print(f"{each_store}: peak {before} kB, {after_upload} after the upload, {peak} at the end")
    assert peak - before < 60_000
    wait_until(lambda: status_of(web, "Threads") <= 5 and not any((node.home / "spool").iterdir()))
    assert number_of(node, "files_storedfile") == 2
    assert "Traceback" not in node.log.read_text()


@pytest.mark.soak
def test_a_client_that_stalls_loses_its_transfer(site, tmp_path):
    (tmp_path / "impatient.py").write_text(
        "from catalog.settings import *\n"
        "from catalog.operations import request_threads\n"
        "request_threads._STALL_SECONDS = 3\n"
    )
    node = site("--settings=impatient", f"--pythonpath={tmp_path}")
    assert upload(node, "large.bin", MEGABYTE * 30).status_code == 201
    with slow_client(node) as reader:
        reader.request("GET", "/records/1/files/large.bin")
        download = reader.getresponse()
        wait_until(lambda: status_of(web_process(node), "Threads") <= 5)
        with pytest.raises(IncompleteRead):
            download.read()
    assert "Traceback" not in node.log.read_text()


def test_the_pool_lets_only_so_many_step_aside_and_gets_their_places_back():
    pool, release = RequestPool(1, most_aside=2), threading.Event()

    def transfer():
        return pool.step_aside() and pool.step_aside() and release.wait(60)

    slow = [pool.submit(transfer) for _ in range(2)]
    assert pool.submit(transfer).result(60) is False
    release.set()
    assert [each.result(60) for each in slow] == [True, True]
    assert wait_until(lambda: pool.submit(transfer).result(60))


@pytest.mark.exhaustive
@pytest.mark.any_database
def test_a_full_disk_and_a_rotten_file_get_clear_answers(site):
    node = site()
    assert upload(node, "dados.bin", MEGABYTE).status_code == 201
    resource.prlimit(web_process(node), resource.RLIMIT_FSIZE, (3_000_000, 3_000_000))
    too_much = MEGABYTE * 3 + MEGABYTE[:20_000]
    with signed_in(node) as browser:
        sent = {"file": ("dados.bin", too_much)}
        answers = [browser.post("/admin/imports/upload/add/", files=sent)]
    for answer in (*answers, upload(node, "dados.bin", too_much)):
        assert answer.status_code == 507 and "no room" in answer.text
    assert node.get("/records/1/files/dados.bin").content == MEGABYTE

    [copy] = (node.home / "files").glob("??/??/*")
    copy.write_bytes(MEGABYTE[:-1] + b"?")
    try:
        # The scheduled check may have found it first.
        assert node.get("/records/1/files/dados.bin").status_code == 500
    except httpx.RemoteProtocolError as failure:
        assert "without sending complete message body" in str(failure)
    log = node.log.read_text()
    assert "“dados.bin” of record 1 is damaged" in log and "Traceback" not in log


SCRIPT = "<script>localStorage.ran = 'yes'</script>"
PAGES = {
    "a.html": f"<!doctype html><html><body>{SCRIPT}</body></html>",
    "a.svg": f'<svg xmlns="http://www.w3.org/2000/svg">{SCRIPT}</svg>',
    "a.xml": f'<?xml version="1.0"?><html xmlns="http://www.w3.org/1999/xhtml">{SCRIPT}</html>',
}


@pytest.mark.exhaustive
@pytest.mark.any_database
def test_an_uploaded_page_never_runs_in_our_origin(site, page):
    node = site()

    def ran_without(address, *dropped):
        """Open a file, as if a proxy had dropped some of its headers."""
        answer = node.client.get(address)
        headers = {name: value for name, value in answer.headers.items() if name not in dropped}
        page.route(address, lambda route: route.fulfill(headers=headers, body=answer.content))
        page.goto(address)
        page.unroute(address)
        page.goto(f"{node.url}/healthz")
        return page.evaluate("const ran = localStorage.ran; localStorage.clear(); ran") == "yes"

    for name, text in PAGES.items():
        assert upload(node, name, text.encode()).status_code == 201
        address = f"{node.url}/records/1/files/{name}"
        page.goto(f"{node.url}/records/1")
        with page.expect_download() as saved:
            page.evaluate("address => { location = address }", address)
        assert saved.value.suggested_filename == name
        assert page.evaluate("localStorage.ran") is None
        assert not ran_without(address, "content-disposition")
        if name == "a.html":
            assert ran_without(address, "content-disposition", "content-security-policy")

    assert upload(node, "a.js", b"localStorage.ran = 'yes'").status_code == 201
    page.goto(f"{node.url}/records/1")
    load = """() => new Promise(done => document.head.append(Object.assign(
        document.createElement("script"),
        {src: "/records/1/files/a.js", onload: () => done("ran"), onerror: () => done("refused")}
    )))"""
    assert page.evaluate(load) == "refused"
