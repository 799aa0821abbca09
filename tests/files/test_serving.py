"""What a file's address answers."""

import random
from types import SimpleNamespace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from msgspec.structs import replace

from catalog.files.headers import content_headers
from catalog.files.models import DamagedFile
from catalog.files.stores.base import DamageError
from catalog.records.addresses import file_path
from catalog.records.models import Collection
from tests.support.catalog import law, published
from tests.support.documents import docx, pdf, picture
from tests.support.files import holding, stored
from tests.support.rest import editor
from tests.support.searching import page_at, texts
from tests.support.stores import spoil

DATA = b"\0\1" + random.Random(1).randbytes(599_998)


@pytest.fixture
def served(council):
    """Attaches a file to a law. Gives the attachment, the record and the file's address."""
    [record] = published(law())

    def serve(name="dados.bin", data=DATA, **settings):
        file = stored(name, data, **settings)
        holding(record, file)
        return SimpleNamespace(file=file, record=record, path=file_path(record.pk, file.name))

    return serve


def bearer(*collections):
    return {"Authorization": f"Bearer {editor(*collections).key}"}


def test_ranges(each_store, served, client):
    path, size = served().path, len(DATA)
    for asked, start, stop in [
        ("0-0", 0, 1),
        ("10-299999", 10, 300_000),
        ("599990-", 599_990, size),
        ("-7", size - 7, size),
        ("-9999999", 0, size),
        ("5-9999999", 5, size),
    ]:
        answer = client.get(path, headers={"Range": f"bytes={asked}"})
        assert (answer.status_code, answer.getvalue()) == (206, DATA[start:stop])
        assert answer["Content-Range"] == f"bytes {start}-{stop - 1}/{size}"
        assert answer["Content-Length"] == str(stop - start)
    for asked in ("600000-", "700000-700001", "-0"):
        answer = client.get(path, headers={"Range": f"bytes={asked}"})
        assert (answer.status_code, answer["Content-Range"]) == (416, f"bytes */{size}")
    for ignored in ("bytes=9-1", "bytes=-", "bytes=0-1,5-6", "pages=1-2", "bytes=" + "9" * 5000):
        answer = client.get(path, headers={"Range": ignored})
        assert (answer.status_code, answer.getvalue()) == (200, DATA)


def test_a_cached_copy_is_revalidated_and_a_resumed_download_never_mixes_versions(served, client):
    path = served("lei.pdf", first := pdf("Primeira")).path
    head = client.head(path)
    assert (head["Content-Length"], head["Accept-Ranges"]) == (str(len(first)), "bytes")
    assert head["Cache-Control"] == "no-cache"
    cached, resumed = (
        {"If-None-Match": head["ETag"]},
        {"If-Range": head["ETag"], "Range": "bytes=9-"},
    )
    unchanged = client.get(path, headers=cached)
    assert unchanged.status_code == 304
    for header in ("ETag", "Content-Security-Policy", "X-Frame-Options", "Cache-Control"):
        assert unchanged[header] == head[header]
    assert client.get(path, headers=resumed).getvalue() == first[9:]

    served("lei.pdf", second := pdf("Segunda"))
    assert client.get(path, headers=cached).getvalue() == second
    assert client.get(path, headers=resumed).getvalue() == second
    assert client.get(path, headers={"If-Match": head["ETag"]}).status_code == 412
    served("lei.pdf", first, access="restricted")
    assert client.get(path, headers=cached).status_code == 403


@pytest.mark.parametrize(
    ("name", "data", "media_type", "disposition"),
    [
        ("lei.pdf", pdf("Lei"), "application/pdf", 'inline; filename="lei.pdf"'),
        ("capa.jpg", picture(), "image/jpeg", 'inline; filename="capa.jpg"'),
        (
            "nº 1.txt",
            "Ação".encode(),
            "text/plain; charset=utf-8",
            "inline; filename*=utf-8''n%C2%BA%201.txt",
        ),
        (
            "a.txt",
            "Ação".encode("cp1252"),
            "text/plain; charset=windows-1252",
            'inline; filename="a.txt"',
        ),
        (
            "a.txt",
            "Ação".encode("utf-16"),
            "text/plain; charset=utf-16",
            'inline; filename="a.txt"',
        ),
        (
            "a.html",
            b"<html><p>Lei</html>",
            "text/html; charset=utf-8",
            'attachment; filename="a.html"',
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_types_and_names(served, client, name, data, media_type, disposition):
    answer = client.get(served(name, data).path)
    assert (answer["Content-Type"], answer["Content-Disposition"]) == (media_type, disposition)
    assert answer["X-Content-Type-Options"] == "nosniff" and answer.getvalue() == data
    policy = answer["Content-Security-Policy"]
    assert "frame-ancestors 'self'" in policy if name == "lei.pdf" else "sandbox" in policy


@pytest.mark.parametrize("media_type", ["text/javascript", "application/ecmascript", "text/css"])
def test_no_upload_has_a_type_that_our_pages_could_load_as_code(db, media_type):
    assert content_headers(replace(stored(), media_type=media_type))["Content-Type"] == "text/plain"


def test_an_editor_s_token_opens_their_closed_files_and_no_cache_keeps_them(served, client):
    closed = served(access="restricted")
    answer = client.get(closed.path, headers=bearer(closed.record.collection))
    assert (answer.getvalue(), answer["Cache-Control"]) == (DATA, "private, no-store")
    other = bearer(Collection.objects.create(slug="other", name="Other"))
    for headers in ({}, other, {"Authorization": "Bearer unknown"}):
        assert client.get(closed.path, headers=headers).status_code == 403
        assert client.head(closed.path, headers=headers).status_code == 403


@pytest.mark.parametrize("left", [None, b"Art. 1", b"Art. 9 Fica criada a feira."])
def test_a_missing_or_damaged_file_gets_a_page_and_a_log_line(
    each_store, served, client, caplog, left
):
    held = served("lei.txt", b"Art. 1 Fica criada a feira.")
    spoil(held.file, left)
    answer = client.get(held.path)
    assert answer.status_code == 500 and "“lei.txt” is missing or damaged" in answer.text
    assert "no-store" in answer["Cache-Control"] and not answer.has_header("ETag")
    assert f"“lei.txt” of record {held.record.pk} is" in caplog.text
    assert "Traceback" not in caplog.text and DamagedFile.objects.count() == 1
    assert client.head(held.path).status_code == 500


def test_damage_deep_in_a_file_cuts_the_download_short_and_closes_the_file(
    use_store, served, client
):
    use_store("folder")
    held = served()
    spoil(held.file, DATA[:400_000] + b"rot" + DATA[400_003:])
    with pytest.raises(DamageError):
        client.get(held.path).getvalue()
    assert client.get(held.path, headers={"Range": "bytes=0-9"}).status_code == 500


def test_only_an_editor_may_send_a_large_upload(served, client, settings, monkeypatch):
    record = served().record
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 100_000
    own = bearer(record.collection)

    def status(headers, path=f"/api/v1/laws/{record.pk}/attachments/", data=DATA):
        sent = {"file": SimpleUploadedFile("anexo.bin", data)}
        return client.post(path, sent, headers=headers).status_code

    assert [status({}), status(bearer()), status(own, "/oai")] == [413] * 3
    assert status({"Authorization": "Bearer unknown"}) == 401
    assert status(own) == 201
    settings.ACERVO_MAX_UPLOAD_MB = 1
    assert status(own, data=DATA * 2) == 413
    monkeypatch.setattr("shutil.disk_usage", lambda path: SimpleNamespace(free=len(DATA)))
    assert status(own) == 507
    assert list(settings.FILE_UPLOAD_TEMP_DIR.iterdir()) == []


@pytest.mark.parametrize(
    ("name", "data", "saved"),
    [
        ("lei.pdf", docx("Lei"), "lei.docx"),
        ("Lei 1.234", pdf("Lei"), "Lei 1.234.pdf"),
        ("capa.png", picture(), "capa.jpeg"),
        ("capa.JPG", picture(), "capa.JPG"),
        ("lei.pdf", b"<html><script>1</script></html>", "lei.pdf"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_misnamed_document_is_saved_under_an_ending_that_opens_it(
    served, client, name, data, saved
):
    assert client.head(served(name, data).path)["Content-Disposition"].endswith(f'="{saved}"')


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"access": "restricted"}, "Restricted access"),
        ({"access": "embargoed", "embargo": "2999-01-02"}, "Under embargo until Jan. 2, 2999"),
    ],
)
def test_a_closed_files_address_says_why_and_leads_to_its_record(served, client, settings, reason):
    closed = served(**settings)
    page = page_at(client, closed.path, 403)
    assert texts(page, "h1") == [reason]
    assert page.cssselect(f"main a[href='{closed.record.get_absolute_url()}']")
    assert "no-store" in client.get(closed.path)["Cache-Control"]


def test_an_embargo_is_told_in_portuguese(served, client):
    path = served(access="embargoed", embargo="2999-01-02").path
    page = page_at(client, path, 403, headers={"Accept-Language": "pt-BR"})
    assert texts(page, "h1") == ["Sob embargo até 2 de janeiro de 2999"]
