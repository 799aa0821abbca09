"""The files that a sheet's rows name."""

import hashlib
import io
import unicodedata

import pytest
from django.core.management import call_command
from msgspec.structs import replace

from catalog.files.attaching import change_attachments
from catalog.files.models import StoredFile
from catalog.files.storage import open_stored
from catalog.imports.row_access import read_access
from catalog.records.models import Conflict, Door, Record, Rejection, Revision
from catalog.records.submissions import Origin
from catalog.records.write.undoing import undo_run
from tests.support.admin_forms import save
from tests.support.catalog import codes, counts, law, published
from tests.support.documents import pdf, picture
from tests.support.files import holding, public_site, stored  # noqa: F401
from tests.support.folders import held, laws_sheet, warned, write, zip_of

pytestmark = pytest.mark.usefixtures("public_site")
ONE, TWO, THREE = pdf("um"), pdf("dois"), pdf("três")
COMICS = "título;nº;editora;ano;idioma;capa\n"
THESES = "título;autor;grau;instituição;ano;idioma;arquivo"
THESIS = "Marés {};Sá, Ana;Mestrado;Universidade do Vale;2020;por;"


def sha(data):
    return hashlib.sha256(data).hexdigest()


@pytest.fixture
def load(acervo, council, tmp_path):
    """Writes a sheet and files into one folder, and imports the sheet."""

    def run(sheet, files=None, *options, path="in/lista.csv"):
        write(tmp_path / "in", {"lista.csv": sheet, **(files or {})})
        return acervo("import", tmp_path / path, "--collection", council.collection.slug, *options)

    return run


def by_hand(change):
    change_attachments(Record.objects.order_by("pk")[0], change, Origin(Door.ADMIN))


def test_paths_are_read_as_people_write_them(load):
    decomposed = unicodedata.normalize("NFD", "pdfs/Criação.pdf")
    files = {"pdfs/a.pdf": ONE, decomposed: TWO, "pdfs/2019/b, c.pdf": THREE, "Anexo I.pdf": TWO}
    cells = (r"PDFS\A.PDF", "criacao.pdf", r"C:\Leis\2019\b, c.pdf", "a.pdf; anexo i.pdf", "a")
    report = load(laws_sheet(*cells), files, path="in")
    assert (counts(report), report["files"], warned(report)) == ({"created": 5}, 6, [])
    assert held() == [["a.pdf"], ["Criação.pdf"], ["b, c.pdf"], ["a.pdf", "Anexo I.pdf"], ["a.pdf"]]
    assert held("role")[3] == ["text", "annex"]
    with open_stored(held("sha256")[2][0]) as file:
        assert file.read() == THREE


def test_a_name_that_fits_several_files_attaches_none(load):
    files = {"2019/1.pdf": ONE, "2020/1.pdf": TWO, "2020/2.pdf": THREE}
    cells = ("1.pdf", r"D:\x\2020\1.pdf", "2019/2.pdf", "2019/1.pdf|2020/1.pdf", r"D:\x\2.pdf")
    report = load(laws_sheet(*cells), files)
    assert warned(report) == [(2, "file-ambiguous"), (4, "file-not-found"), (6, "file-elsewhere")]
    assert held("sha256") == [[], [sha(TWO)], [], [sha(ONE), sha(TWO)], [sha(THREE)]]
    assert held()[3] == ["1.pdf", "1 (2).pdf"]


@pytest.mark.parametrize("path", ["in", "in/lista.csv"])
def test_a_path_never_leaves_the_folder(load, tmp_path, path):
    write(tmp_path, {"out/secret.pdf": TWO, "in/.hidden/a.pdf": TWO, "in/ok.pdf": ONE})
    (tmp_path / "in/link.pdf").symlink_to(tmp_path / "out/secret.pdf")
    (tmp_path / "in/lei-1-2020.pdf").symlink_to(tmp_path / "out/secret.pdf")
    (tmp_path / "in/door").symlink_to(tmp_path / "out")
    cells = ("../out/secret.pdf", r"..\out\secret.pdf", "link.pdf", "door/secret.pdf")
    unseen = (tmp_path / "out/secret.pdf", "secret.pdf", ".hidden/a.pdf", "x" * 300 + ".pdf")
    report = load(laws_sheet(*cells, *unseen, "ok.pdf"), path=path)
    assert report["created"] == 9
    by_row = [code for row, code in warned(report) if row]
    assert by_row == ["file-outside"] * 4 + ["file-not-found"] * 4
    assert [each.pk for each in StoredFile.objects.all()] == [sha(ONE)]


@pytest.mark.parametrize("header", ["arquivo", "PDF", "file"])
def test_an_address_stays_a_link_cell_by_cell(load, header):
    link = "https://camara.example.org/get;v=1?f=a.pdf,b.pdf"
    report = load(laws_sheet(link, "a.pdf", f"a.pdf | {link}", headers=header), {"a.pdf": ONE})
    assert (counts(report), warned(report)) == ({"created": 3}, [])
    assert held() == [[], ["a.pdf"], ["a.pdf"]]
    links = [[item.url for item in r.data.items] for r in Record.objects.order_by("pk")]
    assert links == [[link], [], [link]]


def test_a_column_of_paths_clears_no_link(load):
    before = published(law(1), law(2))
    load(laws_sheet("a.pdf", ""), {"a.pdf": ONE})
    assert held() == [["a.pdf"], []]
    assert [r.data.items for r in Record.objects.order_by("pk")] == [r.data.items for r in before]


def test_a_cover_is_a_picture_and_never_words(load):
    rows = "Zebra;1;Maré;1990;por;capa dura\n"
    assert "column-unused" in codes(load(COMICS + rows), "warning")
    rows += "Zebra;2;Maré;1990;por;z.jpg\nZebra;3;Maré;1990;por;a.pdf\n"
    report = load(COMICS + rows, {"z.jpg": picture(), "a.pdf": ONE})
    assert counts(report) == {"unchanged": 1, "created": 2}
    assert warned(report) == [(4, "cover-not-a-picture")]
    assert held("role") == [[], ["cover"], []]
    assert counts(load(COMICS + rows, {"z.jpg": picture(colour="red")}))["updated"] == 1
    assert Record.objects.count() == 3


def test_a_missing_or_bad_file_is_a_warning_on_its_row(load):
    report = load(laws_sheet("b.pdf", "empty.pdf", "a.pdf"), {"a.pdf": ONE, "empty.pdf": b""})
    assert (counts(report), report["status"]) == ({"created": 3}, 0)
    assert warned(report) == [(2, "file-not-found"), (3, "file-empty")]


def test_a_sheet_that_comes_alone_is_told_so_once_and_removes_nothing(load, tmp_path):
    sheet = laws_sheet("a.pdf", "b.pdf")
    comics = COMICS + "Zebra;1;Maré;1990;por;z.jpg\nZebra;1;Maré;1990;por;y.jpg\n"
    files = {"a.pdf": ONE, "b.pdf": TWO, "z.jpg": picture(), "y.jpg": picture(colour="red")}
    load(sheet, files)
    load(comics, None, "--kind=comic")
    for name in files:
        (tmp_path / "in" / name).unlink()
    for report in (load(sheet), load(comics, None, "--kind=comic")):
        assert (counts(report), warned(report)) == ({"unchanged": 2}, [(None, "files-not-sent")])
    assert held() == [[name] for name in files]


def test_importing_again_follows_the_sheet_and_undo_takes_it_back(load):
    load(laws_sheet("a.pdf; b.pdf"), {"a.pdf": ONE, "b.pdf": TWO})
    assert counts(load(laws_sheet("a.pdf; b.pdf"))) == {"unchanged": 1}
    assert counts(load(laws_sheet("a.pdf; typo.pdf"))) == {"unchanged": 1}
    assert counts(load(laws_sheet("a.pdf"), {"a.pdf": THREE})) == {"updated": 1}
    assert held("sha256") == [[sha(THREE)]]
    list(
        undo_run(
            Revision.objects.exclude(action="refreshed").latest("sequence").run, Origin(Door.ADMIN)
        )
    )
    assert held("sha256") == [[sha(ONE), sha(TWO)]]
    load(laws_sheet(""))
    assert held() == [[]]


def test_what_a_person_did_to_the_files_stays(load):
    sheet = laws_sheet("a.pdf; b.pdf")
    load(sheet, {"a.pdf": ONE, "b.pdf": TWO})
    by_hand(lambda files: [replace(files[0], access="restricted"), stored("mine.txt")])
    assert counts(load(sheet)) == {"unchanged": 1}
    report = load(sheet, {"a.pdf": THREE})
    assert (report["conflicts"], Conflict.objects.count()) == (1, 1)
    assert (held(), held("access")) == ([["a.pdf", "mine.txt"]], [["restricted", "open"]])
    assert held("sha256")[0][0] == sha(ONE)


def test_a_thesis_row_closes_its_file(load):
    cells = (
        "a.pdf;Acesso Aberto;;",
        "a.pdf;Acesso restrito;;",
        "a.pdf;embargado;31/12/2090;",
        "a.pdf;embargado;;",
        "a.pdf;;;info:eu-repo/semantics/closedAccess",
        "a.pdf;;01/01/2001;",
    )
    rows = "".join(f"\n{THESIS.format('I' * n)}{each}" for n, each in enumerate(cells, 1))
    sheet = f"{THESES};acesso;embargo;dc.rights{rows}"
    assert counts(load(sheet, {"a.pdf": ONE})) == {"created": 6}
    closed = ["open", "restricted", "embargoed", "restricted", "restricted", "open"]
    assert (held("access"), held("embargo")[2]) == ([[each] for each in closed], ["2090-12-31"])
    assert counts(load(sheet)) == {"unchanged": 6}


def test_only_a_row_that_says_so_opens_what_it_closed(load):
    for said, access in (("restrito", "restricted"), ("", "restricted"), ("aberto", "open")):
        load(laws_sheet(f"a.pdf\t{said}", headers="arquivo\tacesso"), {"a.pdf": ONE})
        assert held("access") == [[access]]


def test_a_row_closes_its_file_even_when_the_sheet_comes_alone(load, tmp_path):
    load(laws_sheet("a.pdf\taberto", headers="arquivo\tacesso"), {"a.pdf": ONE})
    (tmp_path / "in/a.pdf").unlink()
    load(laws_sheet("a.pdf\trestrito", headers="arquivo\tacesso"))
    assert held("access") == [["restricted"]]


@pytest.mark.parametrize(
    ("said", "end", "expected"),
    [
        ("irrestrito", "não", ("open", "")),
        ("não público", "", ("restricted", "")),
        ("só na biblioteca", "", ("restricted", "")),
        ("Embargado até 01/02/2090", "", ("embargoed", "2090-02-01")),
        ("aberto", "01/02/90", ("embargoed", "2090-02-01")),
        ("", "2090", ("restricted", "")),
        ("restrito", "01/02/2001", ("restricted", "")),
        ("-", "", None),
    ],
)
def test_access_in_doubt_is_closed(said, end, expected):
    assert read_access([said], end, []) == expected


def test_a_mended_row_keeps_its_files_and_follows_them(load, admin_client):
    sheet = COMICS + ";1;Maré;1990;por;z.jpg\n"
    assert counts(load(sheet, {"z.jpg": picture()})) == {"rejected": 1}
    form = f"/admin/comics/comic/add/?rejection={Rejection.objects.get().pk}"
    assert save(admin_client, form, {"title": "Zebra"}).status_code == 302
    assert held("sha256") == [[sha(picture())]]
    assert counts(load(sheet)) == {"unchanged": 1}
    assert counts(load(sheet, {"z.jpg": picture(colour="red")})) == {"updated": 1}
    assert held("sha256") == [[sha(picture(colour="red"))]]
    assert Record.objects.get().data.title == "Zebra"


def test_a_rejected_thesis_keeps_its_file_closed_if_in_doubt(load, admin_client):
    row = THESIS.format("").replace("Marés ", "")
    assert counts(load(f"{THESES};acesso\n{row}a.pdf;#REF!", {"a.pdf": ONE})) == {"rejected": 1}
    form = f"/admin/theses/thesis/add/?rejection={Rejection.objects.get().pk}"
    assert save(admin_client, form, {"title": "Marés"}).status_code == 302
    assert (held(), held("access")) == ([["a.pdf"]], [["restricted"]])


def test_a_dry_run_counts_the_files_and_stores_none(load):
    files = {"a.pdf": ONE, "lei-2-2020.pdf": TWO}
    tried = load(laws_sheet("a.pdf", ""), files, "--dry-run", path="in")
    assert (counts(tried), tried["files"]) == ({"created": 2}, 2)
    assert not StoredFile.objects.exists() and not Record.objects.exists()
    assert counts(load(laws_sheet("a.pdf", ""), path="in")) == counts(tried)


def test_a_named_annex_is_not_read_for_records(load):
    annexes = {"anexo.csv": laws_sheet("", "", ""), "dados.zip": zip_of({"x.csv": laws_sheet("")})}
    report = load(laws_sheet("anexo.csv; dados.zip"), annexes, path="in")
    assert (counts(report), warned(report)) == ({"created": 1}, [])
    assert held() == [["anexo.csv", "dados.zip"]]


def test_a_table_export_says_that_it_leaves_the_files_out(acervo, council, tmp_path):
    holding(published(law())[0])
    said = io.StringIO()
    call_command("export", "--format=csv", "--output", tmp_path / "all.csv", stderr=said)
    assert "attached files (1 record)" in said.getvalue()
    assert "acervo backup" in said.getvalue()
    assert counts(acervo("import", tmp_path / "all.csv")) == {"unchanged": 1}
    assert held() == [["lei.txt"]]


@pytest.mark.parametrize("left", [[], ["a.pdf"]], ids=["removed", "replaced"])
def test_a_row_with_an_identifier_does_not_put_back_what_a_person_took_away(load, left):
    [record] = published(law())
    sheet = laws_sheet(f"a.pdf\t{record.identifier}", headers="arquivo\tidentifier")
    load(sheet, {"a.pdf": ONE})
    by_hand(lambda files: [stored(name, TWO) for name in left])
    report = load(sheet)
    assert (counts(report), warned(report)) == ({"unchanged": 1}, [(2, "file-kept")])
    assert held("sha256") == [[sha(TWO) for _ in left]]
    assert (warned(load(sheet, None, "--overwrite")), held("sha256")) == ([], [[sha(ONE)]])
    assert (warned(load(sheet, {"a.pdf": THREE})), held("sha256")) == ([], [[sha(THREE)]])


def test_a_record_counts_once_for_its_row_and_the_files_named_for_it(load):
    def counted(files, *options):
        return counts(load(laws_sheet("", ""), files, *options, path="in"))

    assert counted({"lei-1-2020.pdf": ONE}, "--dry-run") == counted({}) == {"created": 2}
    assert counted({"lei-2-2020.pdf": TWO}) == {"updated": 1, "unchanged": 1}
    assert held() == [["lei-1-2020.pdf"], ["lei-2-2020.pdf"]]
