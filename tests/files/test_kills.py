"""Each operation is killed with SIGKILL at each of its steps in turn, and nothing is lost."""

import itertools
import os
import signal
import sys
import traceback

import pytest
from django.db import connection, connections

from catalog.files.checksums import CheckedReader
from catalog.files.models import StoredFile
from catalog.files.storage import file_store, find_fault
from catalog.formats.attachments import attachments_of
from catalog.operations.backups.archive import survey
from catalog.operations.backups.restoring import restore
from catalog.operations.backups.saving import save
from catalog.operations.preparation import prepare
from catalog.records.models import AttachedFile, Door, Record, Revision
from catalog.records.submissions import Origin
from catalog.records.write.curation import revert, withdraw
from tests.support.catalog import law, published
from tests.support.files import holding, stored
from tests.support.stores import spoil

EVENTS = {"os.rename", "os.remove", "tempfile.mkstemp", "http.client.send"}


def die_at(step, one_write_in):
    """Kill this process at its nth step: a change to a file, a request to S3, or an SQL write."""
    steps, writes = itertools.count(1), itertools.count()

    def take_step():
        if next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    def before_and_after(call):
        def stepping(*arguments):
            take_step()
            result = call(*arguments)
            take_step()
            return result

        return stepping

    def before_a_write(execute, statement, *rest):
        if not statement.startswith("SELECT") and next(writes) % one_write_in == 0:
            take_step()
        return execute(statement, *rest)

    sys.addaudithook(lambda event, arguments: event in EVENTS and take_step())
    os.fsync = before_and_after(os.fsync)
    CheckedReader._read_some = before_and_after(CheckedReader._read_some)
    connection.commit = before_and_after(connection.commit)
    connection.execute_wrappers.append(before_a_write)


def is_killed(operation, step, one_write_in=1):
    """Run an operation in a child process. False if it ends before reaching the step."""
    connections.close_all()
    if hasattr(file_store(), "bucket"):
        file_store().bucket.meta.client.close()
    if not (child := os.fork()):
        try:
            die_at(step, one_write_in)
            operation()
            os._exit(0)
        except BaseException:
            traceback.print_exc()
            os._exit(1)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status in (0, -signal.SIGKILL)
    return bool(status)


def assert_nothing_is_lost(revisions):
    named = {
        (file.sha256, file.size)
        for revision in revisions
        if revision.content
        for file in attachments_of(revision.record.handler.decode(revision.content))
    }
    assert named <= set(StoredFile.objects.values_list("pk", "size"))
    assert [each for each in named if find_fault(*each)] == []


def state_of(record):
    record = Record.objects.get(pk=record.pk)
    sizes = [file.size for file in attachments_of(record.data)]
    assert AttachedFile.objects.filter(record=record).count() == len(sizes)
    return record.status, sizes


def version(record, size):
    return stored("lei.txt", f"Lei {record.pk}".ljust(size, ".").encode())


# How many versions the record has at first, the change, and its status and files' sizes after it.
CHANGES = {
    "upload": (0, lambda record: holding(record, version(record, 100)), ("live", [100])),
    "replace": (1, lambda record: holding(record, version(record, 200)), ("live", [200])),
    "revert": (
        2,
        lambda record: revert(
            Revision.objects.filter(record=record).order_by("pk")[1], Origin(Door.ADMIN)
        ),
        ("live", [100]),
    ),
    "withdraw": (1, lambda record: withdraw([record], Origin(Door.ADMIN)), ("deleted", [100])),
}


@pytest.fixture
def catalog(transactional_db, council, each_store):
    prepare()


@pytest.mark.parametrize(
    "change",
    [
        pytest.param(name, marks=pytest.mark.exhaustive if name == "replace" else pytest.mark.soak)
        for name in CHANGES
    ],
)
def test_a_killed_change_is_whole_or_absent_and_can_be_made_again(catalog, change):
    versions, make, after = CHANGES[change]
    seen = set()
    for step in itertools.count(1):
        [record] = published(law(step))
        for size in (100, 200)[:versions]:
            record = holding(record, version(record, size))
        before = state_of(record)
        was_killed = is_killed(lambda record=record: make(record), step)
        assert state_of(record) in (before, after)
        assert_nothing_is_lost(Revision.objects.filter(record=record))
        if not was_killed:
            break
        seen.add(state_of(record) == after)
        make(record)
        assert state_of(record) == after
        assert_nothing_is_lost(Revision.objects.filter(record=record))
    assert seen == {False, True} and state_of(record) == after
    print(f"{change}: killed at {step - 1} steps")


@pytest.mark.soak
def test_a_killed_backup_or_restore_leaves_the_old_state_or_the_new(catalog, tmp_path):
    save(empty := tmp_path / "empty")
    [record] = published(law())
    files = [version(record, size) for size in (100, 300_000)]
    for file in files:
        holding(record, file)
    backup, earlier, seen = tmp_path / "backup", empty.read_bytes(), set()
    for saves in itertools.count(1):
        backup.write_bytes(earlier)
        if not is_killed(lambda: save(backup), saves):
            break
        assert survey(backup)[1] == []
        seen.add(backup.read_bytes() == earlier)
    assert seen == {False, True}

    seen = set()
    for restores in itertools.count(1):
        if Record.objects.exists():
            restore(empty, overwrite=True)
        for file in files:
            spoil(file)
        was_killed = is_killed(lambda: restore(backup, overwrite=True), restores, one_write_in=30)
        assert Revision.objects.count() in (0, 3)
        assert_nothing_is_lost(Revision.objects.all())
        if not was_killed:
            break
        seen.add(Record.objects.exists())
    assert seen == {False, True} and state_of(record) == ("live", [300_000])
    print(f"backup: killed at {saves - 1} steps; restore: at {restores - 1}")
