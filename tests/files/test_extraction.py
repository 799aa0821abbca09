"""The worker's reading of files: in turns, through kills, and again when something is lost."""

import io

import pytest
from django.core.management import call_command
from django.utils import timezone
from PIL import Image

from catalog.files import extraction, turns
from catalog.files.extraction import TextQueue
from catalog.files.models import FilePage, FileText, Thumbnail
from catalog.files.pending import NewFiles, enrol
from catalog.files.texts import extract_pending, pages_of, text_status
from catalog.files.thumbnails import thumbnail_path, thumbnail_paths
from catalog.formats import limited_process
from catalog.formats.attachments import attachments_of
from catalog.records.jobs import update_derived_data
from catalog.records.models import Record
from tests.support import misbehaving
from tests.support.catalog import law, published
from tests.support.documents import joined, locked_pdf, pdf, photo_exif, picture, scan, zipped
from tests.support.files import holding, stored
from tests.support.searching import numbers, results
from tests.support.stores import spoil


@pytest.fixture
def hold(public_site, council):
    """Attaches a file to law 1, and gives its hash."""
    [record] = published(law())

    def attach(name, data, **settings):
        holding(record, file := stored(name, data, **settings))
        return file.sha256

    return attach


def said(sha256):
    status = text_status([sha256])[sha256]
    assert status.is_searchable != status.explanation.startswith("Not searchable")
    return status.explanation


def test_many_files_share_one_process_and_bad_ones_say_why(hold, monkeypatch):
    started, start = [], limited_process.start
    monkeypatch.setattr(
        limited_process, "start", lambda *a, **k: started.append(a) or start(*a, **k)
    )
    bad = {
        hold("a.pdf", locked_pdf("a")): "password",
        hold("b.pdf", b"%PDF-1.4 %%EOF"): "damaged",
        hold("c.zip", zipped({"a": "a"})): "only from PDF",
        hold("d.html", b"<p> </p>"): "no text",
    }
    good = [hold(f"{n}.html", b"<p>Texto %d" % n) for n in range(10)]
    assert "waiting" in said(good[0]) and pages_of(good[0]) == []
    stamp = Record.objects.get().datestamp
    enrol()
    TextQueue().work()
    assert [pages_of(each) for each in good] == [[f"Texto {n}"] for n in range(10)]
    assert said(good[0]) == "Searchable."
    for sha256, reason in bad.items():
        assert said(sha256).startswith("Not searchable.") and reason in said(sha256)
    assert len(started) == 1 and Record.objects.get().datestamp == stamp


def test_a_long_file_is_read_in_turns_and_keeps_no_short_one_waiting(hold, monkeypatch):
    long, short = hold("a.pdf", pdf(*"abcdef")), hold("b.txt", b"curto")
    monkeypatch.setattr(turns, "SECONDS_A_TURN", -100)
    saved, save = [], TextQueue.save
    monkeypatch.setattr(
        TextQueue, "save", lambda q, rows: saved.append(rows[0].pk) or save(q, rows)
    )
    enrol()
    TextQueue().work()
    assert saved.count(long) == 6 and saved.index(short) <= 1
    assert pages_of(long) == [*"abcdef"]


def test_a_page_that_crashes_the_reader_costs_only_itself(hold, monkeypatch):
    monkeypatch.setattr(extraction, "read_pages", misbehaving.read_pages)
    sha256 = hold("a.pdf", pdf("SIGSEGV", "depois"))
    enrol()
    TextQueue().work()
    assert pages_of(sha256) == ["", "depois"]
    assert said(sha256).startswith("Partly searchable. It is damaged")
    monkeypatch.undo()
    call_command("reindex", "--files", stderr=io.StringIO())
    assert said(sha256) == "Searchable." and numbers("sigsegv") == [1]


@pytest.mark.exhaustive
@pytest.mark.any_database
def test_a_file_that_always_gets_its_reader_killed_is_given_up(hold, monkeypatch):
    monkeypatch.setattr(extraction, "read_pages", misbehaving.read_pages)
    poison, other = hold("a.txt", b"SIGKILL"), hold("b.txt", b"feira")
    extract_pending()
    assert "time or memory" in said(poison) and said(other) == "Searchable."


def test_a_worker_that_dies_on_one_file_gives_up_that_file_alone(hold, monkeypatch):
    hashes = [hold(f"{n}.txt", b"texto %d" % n) for n in range(3)]

    def advance(queue, row, *rest):
        if row.pk == hashes[1]:
            raise SystemExit
        queue._append(row, extraction.Page(1, 1, "texto"))
        row.state = "done"

    monkeypatch.setattr(TextQueue, "advance", advance)
    for _ in range(turns.MOST_ATTEMPTS):
        with pytest.raises(SystemExit):
            extract_pending()
    extract_pending()
    assert [text_status(hashes)[each].is_searchable for each in hashes] == [True, False, True]


def test_only_the_beginning_of_an_endless_text_is_kept(hold, monkeypatch):
    monkeypatch.setattr(extraction, "MOST_CHARACTERS", 10_000)
    sha256 = hold("a.txt", b"jabuticaba\n" * 5000)
    extract_pending()
    assert len(pages_of(sha256)) == 2 and "only its beginning" in said(sha256)
    assert numbers("jabuticaba") == [1]


def test_a_missing_or_damaged_file_is_read_when_it_is_back(each_store, hold):
    sha256 = hold("a.txt", b"umbuzeiro perdido")
    [file] = attachments_of(Record.objects.get().data)
    for spoiled in (None, b"umbuzeiro trocado"):
        spoil(file, spoiled)
        FileText.objects.update(due=timezone.now())
        extract_pending()
        assert "file store" in said(sha256)
    spoil(file, b"umbuzeiro perdido")
    FileText.objects.update(due=timezone.now())
    extract_pending()
    assert said(sha256) == "Searchable."


def test_the_job_follows_changes_and_makes_again_what_is_lost(hold):
    job = NewFiles()
    job()
    sha256 = hold("a.pdf", pdf("um", "dois"))
    job()
    assert pages_of(sha256) == ["um", "dois"]
    FilePage.objects.filter(number=2).delete()
    Thumbnail.objects.all().delete()
    NewFiles()()
    assert pages_of(sha256) == ["um", "dois"] and thumbnail_path(Record.objects.get())


def test_a_scanned_page_is_read_once_ocr_appears(hold, tesseract, monkeypatch, tmp_path):
    words = "Fica instituída a semana da conservação das nascentes."
    sha256 = hold("a.pdf", joined(pdf("Exposição de motivos"), scan(pdf(words))))
    with monkeypatch.context() as without:
        without.setenv("PATH", str(tmp_path))
        extraction._has_ocr_in.cache_clear()
        update_derived_data()
        assert "1 scanned page will be read once OCR" in said(sha256)
    assert numbers("motivos") == [1] and numbers("nascentes") == []
    extraction._has_ocr_in.cache_clear()
    assert "waiting for OCR" in said(sha256)
    extract_pending()
    [passage] = results('q="conservação das nascentes"').passages.values()
    assert (passage.page, passage.text, said(sha256)) == (2, words, "Searchable.")


def test_a_covers_thumbnail_is_upright_bare_and_cached(hold, client):
    hold("capa.jpg", picture(size=(1800, 1200), exif=photo_exif(6)), role="cover")
    path = thumbnail_path(Record.objects.get())
    answer = client.get(path)
    image = Image.open(io.BytesIO(answer.content))
    assert image.size == (360, 540) and not image.getexif() and b"Exif" not in answer.content
    assert bytes(Thumbnail.objects.get().image) == answer.content
    assert client.get(path, headers={"If-None-Match": answer["ETag"]}).status_code == 304
    hold("capa.jpg", picture("PNG", colour="red"), role="cover")
    replaced = client.get(path, headers={"If-None-Match": answer["ETag"]})
    assert Image.open(io.BytesIO(replaced.content)).getpixel((9, 9))[0] > 240


def test_a_pdfs_thumbnail_is_offered_once_made(hold, client, django_assert_num_queries):
    hold("locked.pdf", locked_pdf("a"))
    hold("lei.pdf", pdf("Lei"))
    record = Record.objects.get()
    assert thumbnail_path(record) == ""
    extract_pending()
    with django_assert_num_queries(1):
        [path] = thumbnail_paths([record]).values()
    assert path == f"/records/{record.pk}/files/lei.pdf/thumbnail"
    assert Image.open(io.BytesIO(client.get(path).content)).width == 360
    assert client.get(path.replace("lei", "locked")).status_code == 404
