"""Zips of sheets and files, by command and through the admin; and comics' archives."""

import stat
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from catalog.files.models import StoredFile
from catalog.files.storage import open_stored
from catalog.imports.models import PART, Upload, UploadPart
from tests.support.admin_forms import form_values, save
from tests.support.catalog import codes, counts, law, make_publisher, published
from tests.support.documents import pdf, picture
from tests.support.files import public_site  # noqa: F401
from tests.support.folders import held, laws_sheet, warned, write, zip_of
from tests.support.importing import UPLOADS, run_queued_tasks

pytestmark = pytest.mark.usefixtures("public_site")
ONE = pdf("um")
COMICS = "título;nº;editora;ano;idioma;capa\nZebra;1;Maré;1990;por;z.jpg\n"
INFO = (
    "<ComicInfo><Series>Zebra</Series><Number>1</Number><Year>1990</Year>"
    "<Publisher>Maré</Publisher><LanguageISO>pt</LanguageISO>{}</ComicInfo>"
)


@pytest.fixture
def load(acervo, council, tmp_path):
    def run(files):
        paths = [write(tmp_path / "in", files) / name for name in files]
        return acervo("import", *paths, "--collection", council.collection.slug)

    return run


@pytest.fixture
def librarian(council, editor_of):
    return editor_of(council.collection)


def send(client, **files):
    sent = {field: SimpleUploadedFile(*each) for field, each in files.items()}
    return client.post(f"{UPLOADS}add/", sent | {"collection": client.user.collections.get().pk})


def locked():
    data = bytearray(zip_of({"L1.pdf": ONE}))
    data[data.rindex(b"PK\x01\x02") + 8] |= 1
    return bytes(data)


@pytest.mark.parametrize(
    "written",
    ["Criação.pdf".encode("cp850"), "Criac\u0327a\u0303o.pdf".encode()],
    ids=["Windows", "macOS"],
)
def test_names_with_no_declared_encoding_are_read(load, written):
    blank = "#" * len(written)
    members = {"leis/l.csv": laws_sheet("Criação.pdf"), f"leis\\pdf\\{blank}": ONE}
    clutter = {"__MACOSX/leis/._l.csv": b"\0", "leis/.DS_Store": b"\0", "leis/Thumbs.db": b"\0"}
    report = load({"all.zip": zip_of(members | clutter).replace(blank.encode(), written)})
    assert (warned(report), held()) == ([], [["Criação.pdf"]])


def test_a_member_that_leads_out_of_the_zip_is_left(load):
    link = zipfile.ZipInfo("link.pdf")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    members = {"l.csv": laws_sheet("link.pdf", "a.pdf"), "../a.pdf": ONE, "/L1.pdf": ONE}
    report = load({"all.zip": zip_of(members | {link: "l.csv"})})
    assert warned(report) == [(None, "file-outside")] * 3 + [(None, "files-not-sent")]
    assert (held(), StoredFile.objects.count()) == ([[], []], 0)


@pytest.mark.parametrize(
    ("make", "code"),
    [
        (locked, "archive-locked"),
        (lambda: zip_of({"L1.pdf": ONE})[:-30], "archive-unreadable"),
        (lambda: b"PK", "archive-unreadable"),
        (lambda: zip_of({"L1.pdf": ONE}, zipfile.ZIP_BZIP2), "archive-method"),
        (lambda: zip_of({"L1.pdf": bytes(101_000_000)}, zipfile.ZIP_DEFLATED), "unpacks-too-large"),
    ],
)
def test_a_bad_zip_gets_a_clear_message(load, librarian, make, code):
    report = load({"bad.zip": (data := make())})
    assert (codes(report), report["status"]) == ([code], 2)
    message, sheet = report["problems"][0]["message"], ("l.csv", laws_sheet("L1.pdf").encode())
    for field, files in (("file", {}), ("beside", {"file": sheet})):
        answer = send(librarian, **files | {field: ("bad.zip", data)})
        assert answer.context["form"].errors == {field: [message]}
    assert not Upload.objects.exists()


def test_a_damaged_member_costs_only_itself(load):
    members = {"l.csv": laws_sheet("a.txt", "b.pdf"), "a.txt": "intact", "b.pdf": ONE}
    report = load({"all.zip": zip_of(members).replace(b"intact", b"broken")})
    assert warned(report) == [(2, "archive-unreadable")]
    assert held() == [[], ["b.pdf"]]


@pytest.mark.parametrize("is_beside", [False, True])
def test_a_zip_of_covers_is_not_taken_for_a_comic(load, is_beside):
    covers, sheet = {"capas/z.jpg": picture()}, {"gibis.csv": COMICS}
    sent = {"a.zip": zip_of(covers)} | sheet if is_beside else {"a.zip": zip_of(covers | sheet)}
    assert (load(sent)["problems"], held("role")) == ([], [["cover"]])


@pytest.mark.parametrize("is_beside", [False, True])
def test_the_admin_previews_imports_and_undoes_a_sheet_with_its_files(librarian, is_beside):
    sheet = laws_sheet("a.pdf", "b.pdf").encode()
    files = {"pdf/a.pdf": ONE, "pdf/stray.bin": sheet + b"\n" * 2 * PART}
    if is_beside:
        url = send(librarian, file=("l.csv", sheet), beside=("pdf.zip", zip_of(files))).url
    else:
        url = send(librarian, file=("all.zip", zip_of(files | {"list/l.csv": sheet}))).url
    assert form_values(librarian.get(url))["column_2"] == "file"
    run_queued_tasks()
    forecast = librarian.get(url).context["forecast"]
    totals = {each["name"]: each["count"] for each in forecast["totals"] if each["count"]}
    assert totals == {"created": 2, "files": 1}
    assert [p["row"] for p in forecast["problems"] if p["code"] == "file-not-found"] == [3]
    assert not StoredFile.objects.exists()
    save(librarian, url, {"start": "1"})
    run_queued_tasks()
    assert (held(), UploadPart.objects.count()) == ([["a.pdf"], []], 0)
    librarian.post(url.replace("change", "undo"))
    run_queued_tasks()
    assert held() == []


def test_an_editors_zip_reaches_only_their_own_acts(librarian):
    make_publisher(8, "Prefeitura")
    published(law(1), law(2, publisher=8))
    url = send(librarian, file=("leis.zip", zip_of({"L1.pdf": ONE, "L2.pdf": pdf("dois")}))).url
    save(librarian, url, {"start": "1"})
    run_queued_tasks()
    assert held() == [["L1.pdf"], []]
    assert "“L2.pdf” was not attached" in librarian.get(url).text


@pytest.mark.parametrize(
    ("pages", "colour"),
    [
        ("", "red"),
        ('<Pages><Page Image="0"/><Page Image="1" Type="FrontCover"/></Pages>', "blue"),
        ('<Pages><Page Image="7" Type="FrontCover"/></Pages>', "red"),
    ],
)
def test_a_cbz_gives_its_cover_and_no_other_page(load, pages, colour):
    members = {"p10.jpg": "blue", "p2.jpg": "red", "__MACOSX/._p1.jpg": "green"}
    pictures = {name: picture(colour=each) for name, each in members.items()}
    comic = zip_of(pictures | {"ComicInfo.xml": INFO.format(pages)})
    assert load({"z.cbz": comic})["files"] == 1
    assert (held(), held("role")) == ([["cover.jpg"]], [["cover"]])
    with open_stored(StoredFile.objects.get().pk) as file:
        assert file.read() == picture(colour=colour)
    assert counts(load({"comics.zip": zip_of({"z.cbz": comic})})) == {"unchanged": 1}


def test_a_cbz_with_a_bad_cover_goes_in_without_it(load):
    report = load({"z.cbz": zip_of({"ComicInfo.xml": INFO.format(""), "1.jpg": b""})})
    assert (counts(report), codes(report, "warning")) == ({"created": 1}, ["file-empty"])
    assert held() == [[]]
