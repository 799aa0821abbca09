"""After each fault: nothing acknowledged is lost, nothing is half made, and a rerun ends it."""

import json
import os
import resource
import shutil
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
from filelock import FileLock

from tests.support.admin_forms import form_values
from tests.support.catalog import counts
from tests.support.nodes import wait_until
from tests.support.operations import (
    assert_search_agrees,
    assert_whole,
    harvest,
    importing,
    law_sheet,
    number_of,
    signed_in,
)

LAWS = 3500
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


@pytest.fixture
def sheet(tmp_path):
    return law_sheet(tmp_path / "laws.tsv", range(1, LAWS + 1))


def kill(process):
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    assert process.returncode == -signal.SIGKILL, "it ended before it could be killed"


def assert_a_second_run_finishes(node, sheet):
    assert_whole(node)
    kept = number_of(node)
    assert 0 < kept < LAWS
    assert counts(node.report(*importing(sheet))) == {"created": LAWS - kept, "unchanged": kept}
    assert_whole(node)


@pytest.mark.exhaustive
def test_kill_9_during_an_import(node, sheet):
    process = node.start(*importing(sheet), **PIPES)
    wait_until(lambda: number_of(node))
    kill(process)
    assert_a_second_run_finishes(node, sheet)
    assert_search_agrees(node.serve())


# Dies with the new entries handed to the writer and a commit under way.
DIE_IN_COMMIT = """
import os, threading
from catalog.search import writing
from catalog.search import sync
commit = writing.IndexUpdater._commit
def fatal(*arguments):
    threading.Timer({delay}, os.kill, [os.getpid(), 9]).start()
    commit(*arguments)
    threading.Event().wait()
writing.IndexUpdater._commit = fatal
sync.catch_up()
"""
PUBLISH = """
from tests.support.catalog import law, published
published(*(law(n, "{word}") for n in range(1, {count} + 1)))
"""


@pytest.mark.parametrize(
    "delays",
    [
        pytest.param([0.002], marks=pytest.mark.any_database),
        pytest.param([0, 0.001, 0.005, 0.01, 0.02, 0.04, 0.08, 0.2], marks=pytest.mark.soak),
    ],
)
@pytest.mark.exhaustive
def test_kill_9_during_an_index_commit(node, delays):
    node.python(
        PUBLISH.format(word="antiga", count=300) + "import catalog.search.sync as f; f.catch_up()"
    )
    for number, delay in enumerate(delays):
        code = PUBLISH.format(word=f"nova{number}", count=600) + DIE_IN_COMMIT.format(delay=delay)
        assert node.start("shell", "--no-imports", "-c", code).wait(120) == -signal.SIGKILL
        assert_search_agrees(node.serve())
        found = [
            node.get("/api/v1/search", q=q).json()["count"] for q in (f'"nova{number}"', "antiga")
        ]
        assert found == [600, 0]
        node.kill()


@pytest.mark.any_database
@pytest.mark.exhaustive
def test_a_full_disk(node_on, new_node, sheet, tmp_path):
    def room_for(size):
        return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))}

    def fails(size, *command):
        process = node.start(*command, **PIPES, **room_for(size))
        errors = process.communicate()[1]
        assert process.returncode == 2 and "Traceback" not in errors, errors
        return errors

    node = new_node()
    node = node_on("") if node.database_url else node
    assert "disk has room" in fails(5_000_000, *importing(sheet))
    assert_a_second_run_finishes(node, sheet)

    node.run("backup", backup := tmp_path / "backup")
    good = backup.read_bytes()
    assert "Nothing was changed" in fails(100_000, "backup", backup)
    assert backup.read_bytes() == good and not list(tmp_path.glob(".*.part"))
    fails(1_000_000, "restore", backup, "--force")
    assert "index cannot be written" in fails(40_000, "reindex")
    assert number_of(node) == LAWS
    assert_search_agrees(node.serve())


@pytest.mark.exhaustive
def test_two_imports_and_admin_saves_at_once(node, tmp_path):
    sheets = [law_sheet(tmp_path / f"{n}.tsv", range(n, n + 2200)) for n in (1, 10_001)]
    node.serve("--demo")
    demo = number_of(node)
    imports = [node.start(*importing(s, f"c{s.stem}"), "--json", **PIPES) for s in sheets]
    saves, address = 0, "/admin/laws/law/1/change/"
    wait_until(lambda: number_of(node) > demo)
    with signed_in(node) as client:
        while not saves or any(process.poll() is None for process in imports):
            values = form_values(client.get(address)) | {"summary": f"Emenda {saves}."}
            assert client.post(address, data=values).status_code == 302
            saves += 1
    for process in imports:
        assert counts(json.loads(process.communicate()[0])) == {"created": 2200}
    assert number_of(node, "records_revision", "door = 'admin'") == saves
    assert_whole(node)
    assert_search_agrees(node)


@pytest.mark.any_database
@pytest.mark.exhaustive
def test_a_database_restart(new_cluster, node_on, sheet, tmp_path):
    cluster = new_cluster()
    node = node_on(cluster.database_url).serve()
    process = node.start(*importing(sheet), **PIPES)
    seen = wait_until(lambda: number_of(node))
    cluster.crash()
    errors = process.communicate()[1]
    assert process.returncode == 2 and "Traceback" not in errors, errors

    assert node.get("/healthz").status_code == 503
    for path in ("/oai?verb=Identify", "/", "/records/1", "/api/v1/search"):
        answer = node.get(path)
        assert (answer.status_code, answer.headers["Retry-After"]) == (503, "10"), path
    wait_until(lambda: "“tasks” failed" in node.log.read_text())

    cluster.start()
    assert number_of(node) >= seen
    with ThreadPoolExecutor(4) as visitors:
        answers = visitors.map(node.get, ["/oai?verb=Identify"] * 12)
    assert {answer.status_code for answer in answers} == {200}
    assert_a_second_run_finishes(node, sheet)
    assert_search_agrees(node)
    # The worker follows the catalog by itself again: /healthz does no indexing.
    node.python(PUBLISH.format(word="depois", count=1))
    wait_until(lambda: node.get("/healthz").json()["index_lag"] == 0)
    assert "died" not in node.log.read_text()


@pytest.mark.any_database
def test_oai_the_resolver_and_record_pages_answer_without_an_index(node, tmp_path):
    node.run(*importing(law_sheet(tmp_path / "few.tsv", range(1, 6))))
    # As a rebuild does, for as long as it takes.
    with FileLock(node.home / "index.lock"):
        (node.home / "index").rename(tmp_path / "old-index")
        assert len(harvest(node.serve())[1]) == 5
        urn = "urn:lex:br;bahia;feira.santana:municipal:lei:2020-03-04;3"
        for path in ("/records/3", f"/urn/{urn}"):
            assert "Lei nº 3" in node.get(path).raise_for_status().text
        assert node.get("/healthz").json()["index_lag"] == 5
    assert_search_agrees(node)


@pytest.mark.soak
def test_every_page_answers_during_a_real_rebuild(node, tmp_path):
    node.run(*importing(law_sheet(tmp_path / "many.tsv", range(1, 12_001))))
    node.serve()
    shutil.rmtree(node.home / "index")
    urn = "urn:lex:br;bahia;feira.santana:municipal:lei:2020-03-04;3"
    paths = ("/oai?verb=ListRecords&metadataPrefix=oai_dc", "/records/3", f"/urn/{urn}")
    rounds = 0
    while node.get("/healthz").json()["index_lag"]:
        assert all("Lei nº 3" in node.get(path).raise_for_status().text for path in paths)
        rounds += 1
    assert rounds
    assert_search_agrees(node)
