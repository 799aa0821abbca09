"""Backups carry the files."""

import gzip
import json
import random

import pytest
from django.core.management import CommandError, call_command

from catalog.files.models import DamagedFile
from catalog.files.storage import find_fault
from catalog.operations.preparation import prepare
from catalog.records.models import Record
from tests.support.catalog import law, published
from tests.support.files import holding, stored
from tests.support.stores import spoil

# Several pieces long, with what looks like the backup's own lines.
DATA = b'\0\n{"type":"end","rows":1}\n' + random.Random(1).randbytes(600_000)


@pytest.fixture
def files(transactional_db, council, use_store):
    """One that only history names, and the one that replaced it."""
    use_store("folder")
    prepare()
    versions = [stored("lei.bin", DATA), stored("lei.bin", DATA[::-1])]
    [record] = published(law())
    for version in versions:
        holding(record, version)
    return versions


def faults(files):
    return [find_fault(file.sha256, file.size) for file in files]


def failure(*arguments):
    with pytest.raises(CommandError) as raised:
        call_command(*arguments)
    return raised.value.returncode, str(raised.value)


@pytest.mark.parametrize("other", ["folder", pytest.param("s3", marks=pytest.mark.exhaustive)])
def test_the_files_move_to_another_store_and_back(files, use_store, other, tmp_path):
    for kind, flag in ((other, "--files-only"), ("folder", "--force")):
        call_command("backup", tmp_path / kind)
        use_store(kind)
        assert failure("restore", tmp_path / kind)[0] == 2
        assert faults(files) == ["missing"] * 2
        call_command("restore", tmp_path / kind, flag)
        assert faults(files) == [""] * 2


def test_a_damaged_file_is_named_and_the_backup_with_its_sound_copy_is_kept(
    files, use_store, tmp_path
):
    call_command("backup", backup := tmp_path / "backup")
    third = stored()
    spoil(files[0])
    spoil(files[1], DATA)
    record = Record.objects.get()
    for _night in range(2):
        status, said = failure("backup", backup)
        assert status == 1 and f"“lei.bin” of record {record.pk} is damaged" in said
        assert "“lei.bin”, which no record holds now, is missing" in said
    [kept] = tmp_path.glob("backup.kept-*")
    assert DamagedFile.objects.count() == 2

    published(law(2))
    call_command("restore", kept, "--files-only")
    assert faults(files) == [""] * 2
    assert Record.objects.count() == 2 and not DamagedFile.objects.exists()

    use_store("folder")
    status, said = failure("restore", backup, "--force")
    assert status == 1 and files[0].sha256 in said and files[1].sha256 in said
    assert Record.objects.count() == 1 and faults([third, *files]) == ["", "missing", "missing"]


def test_a_store_that_fails_stops_the_restore_before_any_record_changes(files, settings, tmp_path):
    call_command("backup", backup := tmp_path / "backup")
    published(law(2))
    unmounted = settings.STORAGES["files"] | {"OPTIONS": {"location": tmp_path / "disk" / "files"}}
    settings.STORAGES = settings.STORAGES | {"files": unmounted}
    status, said = failure("restore", backup, "--force")
    assert status == 2 and "disk/files cannot be used" in said and Record.objects.count() == 2


def test_a_backup_of_the_first_format_restores(transactional_db, council, tmp_path):
    prepare()
    published(law())
    call_command("backup", backup := tmp_path / "backup")
    header, *rest, end = gzip.decompress(backup.read_bytes()).splitlines(keepends=True)
    assert json.loads(end).keys() == {"type", "rows"} and b'"format":2' in header
    lines = [header.replace(b'"format":2', b'"format":1'), *rest, end]
    backup.write_bytes(gzip.compress(b"".join(lines)))
    published(law(2))
    call_command("restore", backup, "--force")
    assert Record.objects.count() == 1
