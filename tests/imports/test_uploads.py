import csv
import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from catalog.imports.cleanup import KEPT_FOR, forget_unused_files
from catalog.imports.models import Upload, UploadPart
from catalog.laws.models import Law
from catalog.records.models import Record, Rejection
from tests.support.admin_forms import form_values, save
from tests.support.catalog import CITY, law, make_publisher, published, submit
from tests.support.importing import UPLOADS, run_queued_tasks
from tests.support.lexml import PROFILE, WHOLE

SHEET = (
    "Ato;Data;Do que trata\n1;04/03/2020;Cria a praça.\n2;04/03/2020;Ação\n3;31/02/2020;=Errada\n"
)
READING = {
    "column_0": "number",
    "column_2": "summary",
    "default_locality": CITY,
    "default_authority": "municipal",
    "default_type": "lei",
}


@pytest.fixture
def librarian(council, editor_of):
    return editor_of(council.collection)


def send(client, text, name="leis.csv"):
    collection = client.user.collections.get().pk
    file = SimpleUploadedFile(name, text.encode("cp1252"))
    return client.post(f"{UPLOADS}add/", {"file": file, "collection": collection})


def imported(client, text, choices=None, name="leis.csv"):
    url = send(client, text, name).url
    save(client, url, (choices or {}) | {"start": "1"})
    assert "Refresh" in client.get(url)
    run_queued_tasks()
    return Upload.objects.first()


def test_the_preview_follows_the_choices_and_publishes_nothing(librarian):
    url = send(librarian, SHEET).url
    opened = librarian.get(url)
    assert [form_values(opened)[f"column_{n}"] for n in range(3)] == ["", "date", ""]
    assert "Cria a praça." in opened.text
    save(librarian, url, READING)
    results = [outcome.result for outcome, *_ in librarian.get(url).context["rows"]]
    assert results == ["created", "created", "rejected"]
    assert not Record.objects.exists() and not Rejection.objects.exists()


def test_an_import_runs_once_and_its_rejected_rows_come_back_mended(librarian):
    upload = imported(librarian, SHEET, READING)
    assert (upload.state, upload.totals["created"], upload.totals["rejected"]) == ("done", 2, 1)
    assert not UploadPart.objects.exists()
    assert Rejection.objects.get().place == "leis.csv:4"
    download = b"".join(librarian.get(f"{UPLOADS}{upload.pk}/rejected.csv")).decode("utf-8-sig")
    _, row = csv.reader(io.StringIO(download))
    assert row[:4] == ["3", "31/02/2020", "'=Errada", "4"]
    assert "no such date" in row[4]
    # With no choices: the collection remembers them.
    assert imported(librarian, download.replace("31/02", "28/02")).totals["created"] == 1
    assert Law.objects.get(number="3").summary == "=Errada"


def test_undo_takes_back_the_import_and_spares_later_edits(librarian):
    published(law(1, "Antes."))
    upload = imported(librarian, SHEET + "4;04/03/2020;Quarta.\n", READING)
    submit(law(4, "Editada depois."))
    librarian.post(f"{UPLOADS}{upload.pk}/undo/")
    run_queued_tasks()
    assert list(Law.objects.order_by("pk").values_list("summary", "status")) == [
        ("Antes.", "live"),
        ("Ação", "deleted"),
        ("Editada depois.", "live"),
    ]
    assert Rejection.objects.get().state == "dismissed"
    assert "was changed after the import" in librarian.get(f"{UPLOADS}{upload.pk}/change/").text


def test_xml_keeps_the_identifier_in_its_name(librarian):
    imported(librarian, WHOLE, name="oai%3Aa.example.org%3A1.xml")
    assert Record.objects.get().identifier == "oai:a.example.org:1"


def test_a_damaged_file_is_refused_at_once(librarian):
    assert "damaged" in send(librarian, "PK\x03\x04 cut").context["form"].errors["file"][0]
    assert not Upload.objects.exists()


def test_an_editor_cannot_bring_a_profile(librarian):
    upload = imported(librarian, PROFILE.replace("UTF-8", "windows-1252"), name="p.xml")
    assert (upload.state, upload.problems[0]["code"]) == ("failed", "forbidden")


def test_the_work_does_not_outlive_its_senders_account(librarian):
    save(librarian, send(librarian, SHEET).url, READING | {"start": "1"})
    librarian.user.delete()
    run_queued_tasks()
    assert (Upload.objects.get().state, Record.objects.count()) == ("failed", 0)


def test_another_collections_imports_are_out_of_reach(librarian, council, editor_of):
    upload = imported(librarian, SHEET, READING)
    stranger = editor_of(make_publisher(8, "Prefeitura").collection)
    for action in ("change/", "rejected.csv", "undo/"):
        assert stranger.post(f"{UPLOADS}{upload.pk}/{action}").status_code == 404
    sent = {"file": SimpleUploadedFile("a.csv", b"a"), "collection": council.collection_id}
    assert "collection" in stranger.post(f"{UPLOADS}add/", sent).context["form"].errors


def test_a_file_that_was_never_imported_is_forgotten(librarian):
    imported(librarian, SHEET, READING)
    send(librarian, SHEET, "abandoned.csv")
    Upload.objects.update(sent=timezone.now() - KEPT_FOR)
    send(librarian, SHEET, "recent.csv")
    forget_unused_files()
    assert [(each.name, each.parts.count()) for each in Upload.objects.all()] == [
        ("recent.csv", 1),
        ("leis.csv", 0),
    ]
