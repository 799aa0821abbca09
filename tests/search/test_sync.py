import os
import shutil
import signal
import subprocess
import threading
from contextlib import closing

import pytest
from django.db import connection, transaction
from filelock import FileLock, Timeout

from catalog.search import index, integrity, segment_merges, sync, writing
from tests.support.catalog import published
from tests.support.nodes import wait_until
from tests.support.searching import act, numbers, results


@pytest.fixture
def acts(council):
    records = published(*(act(n) for n in (1, 2, 3)))
    assert results("q=feira").count == 3
    return records


def file_named(pattern):
    return max(index.folder().glob(pattern), key=lambda path: path.stat().st_size)


def overwrite(path):
    """In place, in the middle, keeping the size."""
    with path.open("r+b") as file:
        file.seek(path.stat().st_size // 3)
        file.write(b"\xde\xad" * 8)


def replace_by_file(path):
    shutil.rmtree(path)
    path.write_text("not a folder")


DAMAGE = {
    "folder deleted": lambda: shutil.rmtree(index.root()),
    "folder became a file": lambda: replace_by_file(index.root()),
    "meta emptied": lambda: file_named("meta.json").write_text(""),
    "meta of another shape": lambda: file_named("meta.json").write_text("[1]"),
    "file list damaged": lambda: file_named(".managed.json").write_text("{"),
    "segment file deleted": lambda: file_named("*.pos").unlink(),
    "segment file emptied": lambda: file_named("*.idx").write_bytes(b""),
    "segment file cut": lambda: os.truncate(file_named("*.term"), 100),
    "postings overwritten": lambda: overwrite(file_named("*.idx")),
    "columns overwritten": lambda: overwrite(file_named("*.fast")),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_index_heals_at_the_next_search(acts, damage):
    DAMAGE[damage]()
    assert numbers(results('q="feira livre"&sort=title')) == [1, 2, 3]
    published(act(4))
    assert (results("q=feira").count, sync.lag()) == (4, 0)


def test_damage_that_keeps_the_date_is_found_by_the_daily_check(acts):
    path = file_named("*.term")
    before = path.stat()
    overwrite(path)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    sync.check_files()
    assert not path.exists()
    assert results("q=feira").count == 3


def test_large_files_are_left_to_the_worker(acts, monkeypatch):
    monkeypatch.setattr(integrity, "_QUICK_SIZE", 0)
    published(act(4))
    before = set(index.folder().glob("*.pos"))
    sync.catch_up()
    [new] = set(index.folder().glob("*.pos")) - before
    overwrite(new)
    assert sync.lag() == 0
    sync.catch_up()
    assert not new.exists()


def test_a_restored_database_gets_its_own_index(acts):
    for _ in range(2):
        with transaction.atomic():
            published(act(4, "Perdida na restauração."))
            assert numbers("perdida") == [4]
            transaction.set_rollback(True)
    # The same sequence number as the index has, but another history.
    published(act(5, "Escrita depois."))
    assert (results("q=perdida").count, numbers("escrita")) == (0, [5])


def test_a_failed_commit_loses_nothing_and_search_goes_on(acts, monkeypatch):
    def full_disk(self):
        raise OSError("No space left on device")

    published(act(4))
    with monkeypatch.context() as patch:
        patch.setattr(writing.IndexUpdater, "_commit", full_disk)
        assert results("q=feira").count == 3
    assert results("q=feira").count == 4


def test_a_commit_that_died_halfway_does_not_block_the_next(acts, tmp_path):
    halfway = shutil.copytree(index.folder(), tmp_path / "halfway")
    published(act(4))
    sync.catch_up()
    [written] = index.folder().glob("*.del")
    shutil.copy(written, halfway)
    shutil.rmtree(index.folder())
    shutil.copytree(halfway, index.folder())
    sync.catch_up()
    assert sync.lag() == 0 and results("q=feira").count == 4


def test_reindexing_keeps_the_old_index_answering_and_following(acts, monkeypatch):
    follow, seen = writing.IndexUpdater.follow, []

    def interrupted(self):
        monkeypatch.undo()
        published(act(4))
        seen.append(results("q=feira").count)
        follow(self)

    monkeypatch.setattr(writing.IndexUpdater, "follow", interrupted)
    old = file_named("*.idx")
    sync.rebuild()
    assert (seen, results("q=feira").count, old.exists()) == ([4], 4, False)
    assert list(index.root().iterdir()) == [index.folder()]


def test_pages_answer_while_another_process_rebuilds(acts, client, settings, monkeypatch):
    monkeypatch.setattr(sync, "_REQUEST_PATIENCE", 0)
    shutil.rmtree(index.root())
    with FileLock(f"{settings.ACERVO_HOME}/index.lock"):
        oai = "/oai?verb=ListRecords&metadataPrefix=oai_dc"
        for path in (acts[0].get_absolute_url(), f"/urn/{acts[0].data.urn}", oai):
            assert "Lei nº 1" in client.get(path).text
        for path in ("/", "/search?q=feira"):
            assert "being brought up to date" in client.get(path).text
        assert client.get("/api/v1/search").json()["incomplete"]
    assert client.get("/api/v1/search").json()["count"] == 3


KILLED_BEFORE_COMMIT = """
import os, signal
from catalog.records.write import curation
from catalog.records.models import Record
from catalog.records.submissions import Origin
from catalog.search import writing
from catalog.search import sync
with sync._lock():
    curation.withdraw(Record.objects.filter(label__startswith="Lei nº 8.078"), Origin("admin"))
    writing.IndexUpdater._commit = lambda self: os.kill(os.getpid(), signal.SIGKILL)
    writing.IndexUpdater(sync.index.open_index(sync.index.folder()), 0).follow()
"""


@pytest.mark.any_database
@pytest.mark.exhaustive
def test_the_worker_heals_the_index_with_no_search_to_prompt_it(node):
    def lag():
        return node.get("/healthz").json()["index_lag"]

    def count():
        return node.get("/api/v1/search", kind="law").json()["count"]

    before = node.serve("--demo") and count()
    crash = node.start("shell", "-c", KILLED_BEFORE_COMMIT, stdout=subprocess.DEVNULL)
    assert crash.wait() == -signal.SIGKILL
    wait_until(lambda: lag() == 0)
    assert count() == before - 1
    damaged = max(node.home.glob("index/*/*.idx"), key=lambda path: path.stat().st_size)
    overwrite(damaged)
    wait_until(lambda: not damaged.exists() and lag() == 0)
    assert count() == before - 1


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("starter", ["a request", "the worker"])
def test_edits_are_found_during_a_long_merge(acts, monkeypatch, starter):
    def work():
        with closing(connection):
            sync.catch_up()

    ended = threading.Event()
    monkeypatch.setattr(writing, "_MERGED_IN_A_MOMENT", 0)
    monkeypatch.setattr(segment_merges, "is_merging", lambda folder: not ended.is_set())
    published(act(4))
    try:
        if starter == "the worker":
            threading.Thread(target=work).start()
            wait_until(lambda: sync.lag() == 0)
        assert results("q=feira").count == 4
        published(act(5))
        wait_until(lambda: results("q=feira").count == 5)
        with pytest.raises(Timeout):
            sync._lock().acquire(0)
    finally:
        ended.set()
    with sync._lock().acquire(60):
        assert sync.lag() == 0
