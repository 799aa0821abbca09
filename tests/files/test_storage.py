"""Keeping files, finding damage and mending it, in a folder and in S3."""

import datetime
import io
import json
import os
import resource
import socket
from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command

from catalog import environment
from catalog.files import storage
from catalog.files.models import CheckProgress, DamagedFile, StoredFile
from catalog.files.storage import file_store, find_fault, key_of, open_stored, write_stored
from catalog.files.stores.base import DamageError, StoreError
from catalog.files.verifying import check_some
from catalog.formats.problems import InputError
from catalog.records.models import Collection
from tests.support.catalog import law, published
from tests.support.documents import pdf
from tests.support.files import holding, stored
from tests.support.folders import laws_sheet, write
from tests.support.stores import BUCKET, spoil

pytestmark = pytest.mark.django_db
TEXT = b"Art. 1 Fica criada a feira."
DAMAGED = "/admin/files/damagedfile/"


@pytest.mark.parametrize(
    ("left", "fault"),
    [(None, "missing"), (b"", "changed"), (TEXT[:9], "changed"), (TEXT.upper(), "changed")],
)
def test_uploading_a_file_again_mends_its_copy(each_store, left, fault):
    file = stored(data=TEXT)
    spoil(file, left)
    check_some()
    assert DamagedFile.objects.get().fault == fault
    stored("another name.txt", TEXT)
    with open_stored(file.sha256) as copy:
        assert copy.read() == TEXT
    assert not DamagedFile.objects.exists() and StoredFile.objects.count() == 1


# S3 takes the larger one in parts.
@pytest.mark.parametrize("size", [100, 9_000_000])
def test_wrong_bytes_never_take_the_place_of_a_sound_copy(each_store, size):
    file = stored("dados.bin", b"\0\1" * (size // 2))
    for wrong in (b"\0\2" * (size // 2), b"\0\1" * (size // 2 - 1)):
        with pytest.raises(DamageError):
            write_stored(io.BytesIO(wrong), file.sha256, size)
    assert find_fault(file.sha256, size) == ""


def test_a_file_that_changes_while_it_is_stored_is_refused(use_store, monkeypatch):
    use_store("folder")
    source = io.BytesIO(TEXT)
    monkeypatch.setattr(storage, "is_dry_run", lambda: source.getbuffer().__setitem__(0, 66))
    with pytest.raises(InputError, match=r"“lei\.txt” changed"):
        storage.store(source, "lei.txt", [])
    assert not StoredFile.objects.exists()


def test_a_write_that_runs_out_of_room_leaves_nothing(use_store):
    use_store("folder")
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (5_000_000, usual[1]))
    try:
        with pytest.raises(StoreError, match=r"file store /.* cannot be used") as raised:
            stored("dados.bin", b"\0\1" * 3_000_000)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert raised.value.is_full and not StoredFile.objects.exists()
    assert [each for each in Path(file_store().location).rglob("*") if each.is_file()] == []


def test_old_leftovers_are_removed_and_uploads_in_progress_are_not(use_store, settings):
    use_store("folder")
    file = stored()
    folders = [Path(file_store().location, "incoming"), settings.FILE_UPLOAD_TEMP_DIR]
    for folder in folders:
        (folder / "new").touch()
        (folder / "old").touch()
        os.utime(folder / "old", (0, 0))
    os.utime(file_store().path(key_of(file.sha256)), (0, 0))
    storage.remove_leftovers()
    assert [[each.name for each in folder.iterdir()] for folder in folders] == [["new"], ["new"]]
    assert find_fault(file.sha256, file.size) == ""
    (folders[1] / "new").unlink()


@pytest.mark.exhaustive
def test_a_wrong_bucket_or_key_is_named_and_is_not_taken_for_damage(use_store, monkeypatch):
    use_store("s3")
    file = stored()
    storage.check_store()
    storage.remove_leftovers()
    use_store("s3", bucket="absent")
    with pytest.raises(StoreError, match=r"s3://absent/.*NoSuchBucket"):
        find_fault(file.sha256, file.size)
    use_store("s3")
    monkeypatch.setenv("AWS_SECRET_ACCESS_KEY", "mistyped")
    with pytest.raises(StoreError, match=rf"s3://{BUCKET}/.*SignatureDoesNotMatch.*AWS_"):
        storage.check_store()


@pytest.fixture
def store_goes_down(use_store, monkeypatch):
    """Switches to an S3 endpoint of ours at which nothing listens."""
    monkeypatch.setattr("botocore.endpoint.time.sleep", lambda seconds: None)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        yield lambda: use_store("s3", f"http://127.0.0.1:{closed.getsockname()[1]}")


def test_a_store_that_is_down_is_said_to_be_and_loses_nothing(
    council, client, store_goes_down, caplog
):
    record = holding(published(law())[0])
    store_goes_down()
    with pytest.raises(StoreError, match="Could not connect"):
        stored(data=b"Outra lei.")
    answer = client.get(f"/records/{record.pk}/files/lei.txt")
    assert answer.status_code == 503 and answer["Retry-After"]
    assert "out of reach" in answer.text and "127.0.0.1" not in answer.text
    check_some()
    assert "must wait" in caplog.text and "Traceback" not in caplog.text
    assert CheckProgress.objects.get().reached == ""
    assert StoredFile.objects.count() == 1 and not DamagedFile.objects.exists()


@pytest.mark.parametrize("sheet", [{"lista.csv": laws_sheet("lei-1-2020.pdf")}, {}])
def test_an_import_stops_when_the_store_is_down(
    acervo, council, store_goes_down, use_store, tmp_path, sheet
):
    published(law())
    write(tmp_path, {"lei-1-2020.pdf": pdf("Lei"), **sheet})
    importing = ("import", tmp_path, "--collection", council.collection.slug)
    store_goes_down()
    with pytest.raises(StoreError):
        acervo(*importing)
    use_store("folder")
    assert acervo(*importing)["files"] == 1


@pytest.mark.parametrize(
    "url", ["s3://", "bucket", "s3://key:secret@bucket", "s3://b/../x", "https://b/x", "file://x"]
)
def test_a_bad_address_for_the_store_is_refused_without_repeating_it(url, monkeypatch, tmp_path):
    monkeypatch.setenv("ACERVO_FILES_URL", url)
    with pytest.raises(ImproperlyConfigured, match="ACERVO_FILES_URL is not of the form") as raised:
        environment.file_store(tmp_path)
    assert "secret@" not in str(raised.value)


def test_s3_without_its_extra_says_what_to_install(monkeypatch, tmp_path):
    monkeypatch.setenv("ACERVO_FILES_URL", "s3://bucket")
    monkeypatch.setattr(environment, "find_spec", lambda name: None)
    with pytest.raises(ImproperlyConfigured, match=r"\.\[s3\]"):
        environment.file_store(tmp_path)


def test_the_scheduled_check_goes_in_turns_and_rests_between_rounds(use_store, caplog):
    use_store("folder")
    files = sorted((stored(data=b"Lei %d" % n) for n in range(3)), key=lambda file: file.sha256)
    spoil(files[2])
    for _ in range(2):
        check_some(0)
    assert not DamagedFile.objects.exists()
    check_some()
    assert DamagedFile.objects.get().pk == files[2].sha256
    assert "“lei.txt”, which no record holds now, is missing" in caplog.text
    spoil(files[0])
    check_some()
    assert DamagedFile.objects.count() == 1
    CheckProgress.objects.update(
        started=CheckProgress.objects.get().started - datetime.timedelta(31)
    )
    check_some()
    assert DamagedFile.objects.count() == 2


def test_damage_is_reported_to_the_operator_and_to_the_record_s_own_editors(
    use_store, council, admin_client, editor_of, capsys
):
    use_store("folder")
    replaced, current = stored("antiga.txt", b"Texto antigo."), stored(data=TEXT)
    record = holding(published(law())[0], current)
    call_command("check-files")
    assert "Damaged files to upload" not in admin_client.get("/admin/").text
    spoil(replaced)
    spoil(current, TEXT.upper())
    with pytest.raises(SystemExit, match="1"):
        call_command("check-files", "--json")
    said = capsys.readouterr()
    assert f"“lei.txt” of record {record.pk} is damaged" in said.err
    assert {each["fault"] for each in json.loads(said.out)["faulty"]} == {"missing", "changed"}

    assert "Damaged files to upload" in admin_client.get("/admin/").text
    assert "antiga.txt" in admin_client.get(DAMAGED).text
    own = editor_of(record.collection).get(DAMAGED).text
    assert record.admin_url in own and "lei.txt" in own and "antiga.txt" not in own
    stranger = editor_of(Collection.objects.create(slug="other", name="Other"))
    assert "lei.txt" not in stranger.get(DAMAGED).text
    assert "Damaged files to upload" not in stranger.get("/admin/").text
