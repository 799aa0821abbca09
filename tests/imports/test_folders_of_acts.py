"""Laws made from their own files."""

import csv
import io
import re
import tarfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from msgspec.structs import replace

from catalog.files.models import FileText, StoredFile
from catalog.files.texts import pages_of
from catalog.formats.acts.issuers import issuer_in
from catalog.formats.acts.lexml import write_act
from catalog.formats.acts.splitting import split_lines
from catalog.formats.documents import text as document_text
from catalog.formats.documents.signatures import HTML
from catalog.laws.models import Law
from catalog.laws.text.models import SplitText
from catalog.laws.text.stored import original_text
from catalog.profiles.terms import current_vocabulary
from catalog.records.models import Collection, Door, Record, Rejection, Revision, Status
from catalog.records.submissions import Origin, Submission
from catalog.records.write.publishing import publish_one
from catalog.records.write.undoing import undo_run
from tests.support.admin_forms import save
from tests.support.catalog import counts
from tests.support.documents import docx, pdf
from tests.support.files import public_site  # noqa: F401
from tests.support.folders import act_lines, act_page, held, tar_of, write
from tests.support.importing import UPLOADS, run_queued_tasks

pytestmark = pytest.mark.usefixtures("public_site")
PLACE = ("--collection", "camara", "--default", "locality=Ilhéus - BA")
CITY = "urn:lex:br;bahia;ilheus"
MAYOR = "O PREFEITO MUNICIPAL DE ILHÉUS, Estado da Bahia, faço saber que sanciono a seguinte Lei:"
PRESIDENT = "O PRESIDENTE DA REPÚBLICA Faço saber que o Congresso Nacional decreta:"
COUNCIL = "A CÂMARA MUNICIPAL decreta e promulga:"


def laws():
    """The files of each live law, by its URN."""
    urns = Law.objects.filter(status=Status.LIVE).order_by("pk").values_list("urn", flat=True)
    return dict(zip((urn.removeprefix(f"{CITY}:") for urn in urns), held(), strict=True))


def about_files(report):
    """The code of each problem that concerns one file, by that file's name."""
    own = (p for p in report["problems"] if p["code"].startswith(("file-", "act-", "part-")))
    return sorted((p["file"].rpartition("/")[2], p["code"]) for p in own)


def edit(record, **changes):
    content = replace(Record.objects.get(pk=record.pk).data, **changes)
    change = Submission("law", content, identifier=record.identifier, replaces=True)
    assert publish_one(change, Origin(Door.ADMIN)).result == "updated"


def test_each_format_makes_its_law_and_is_read_once(acervo, tmp_path):
    seven = act_lines("LEI Nº 7, DE 4 DE MARÇO DE 2020")
    bill = "urn:lex:br:senado.federal:projeto.lei;pls:2017;9"
    other_bill = bill.replace("pls", "plc")
    files = {
        "a.html": act_page("LEI Nº 1/97", closing="Gabinete do Prefeito, 2 de maio de 1997."),
        "b.txt": "\n".join(act_lines("RESOLUÇÃO Nº 2/2019", preamble=COUNCIL)),
        "c.docx": docx(*seven),
        "d.pdf": pdf("\n".join(act_lines("LEI Nº 7/2020", "Institui um mercado."))),
        "e.xml": write_act(split_lines(act_lines("PROJETO DE LEI Nº 9, DE 2017")), bill),
        "e2.xml": write_act(split_lines(act_lines("PROJETO DE LEI Nº 9, DE 2017")), other_bill),
        "f.htm": act_page("LEI Nº 13.709, DE 14 DE AGOSTO DE 2018", preamble=PRESIDENT),
        "lei-7-2020-anexo.pdf": pdf("Tabela de cargos"),
        "site_L13709.pdf": pdf(""),
        "z-Decreto-3-2001.pdf": pdf(""),
    }
    report = acervo("import", write(tmp_path / "in", files), *PLACE)
    assert laws() == {
        "municipal:lei:1997-05-02;1": ["a.html"],
        "camara.municipal:resolucao:2019;2": ["b.txt"],
        "municipal:lei:2020-03-04;7": ["c.docx", "d.pdf", "lei-7-2020-anexo.pdf"],
        bill: ["e.xml"],
        other_bill: ["e2.xml"],
        "urn:lex:br:federal:lei:2018-08-14;13709": ["f.htm", "site_L13709.pdf"],
        "municipal:decreto:2001;3": ["z-Decreto-3-2001.pdf"],
    }
    assert about_files(report) == [
        ("d.pdf", "act-disagrees"),
        ("f.htm", "act-elsewhere"),
        ("z-Decreto-3-2001.pdf", "act-by-name"),
    ]
    first = Law.objects.earliest("pk")
    assert (first.title, first.summary) == ("LEI Nº 1/97", "Cria a feira do cacau.")
    assert original_text(first).provisions[1].text == "Fica criada a feira."
    [page] = first.data.attachments
    assert pages_of(page.sha256) == document_text.pages_of(tmp_path / "in/a.html", HTML)
    # A queue that read a file would have made its law's revision “text read”.
    assert set(Revision.objects.values_list("action", flat=True)) == {"created"}
    assert counts(acervo("import", tmp_path / "in", "--collection", "camara")) == {"unchanged": 7}


def test_a_disagreement_says_what_was_taken(acervo, tmp_path):
    signed = "Gabinete do Prefeito, 1 de abril de 2020."
    cases = {
        "lei-1-2020": (act_page("LEI Nº 1, DE 4 DE MARÇO DE 2020", closing=signed), "2020-03-04;1"),
        "lei-20-2020": (act_page("LEI Nº 2/2020"), "2020;2"),
        "lei-3-2020": (act_page("LEI Nº 3/2002", closing=signed), "2020-04-01;3"),
        "lei-4-2020": (act_page("LEI Nº 4, DE 4 DE MARÇO DE 2920"), "2020;4"),
        # It has the epígrafe of the file below.
        "lei-6-2020": (act_page("LEI Nº 5/2020", "Denomina uma rua no centro."), "2020;6"),
    }
    files = {f"{name}.html": page for name, (page, _) in cases.items()}
    files["lei-5-2020 - altera o anexo I.html"] = act_page("LEI Nº 5/2020")
    report = acervo("import", write(tmp_path / "in", files), *PLACE)
    warned = [p for p in report["problems"] if p["code"] == "act-disagrees"]
    messages = {p["file"].rpartition("/")[2]: p["message"] for p in warned}
    assert (len(messages), held("role")) == (5, [["text"]] * 6)
    for name, (_, taken) in cases.items():
        assert laws()[f"municipal:lei:{taken}"] == [f"{name}.html"]
        assert messages[f"{name}.html"].endswith("Lei {1} ({0}).".format(*taken.split(";")))


def test_what_is_no_act_is_listed_and_a_nameless_act_is_queued(acervo, admin_client, tmp_path):
    index = "".join(f"<p>Lei nº {n}, de 4 de março de 2020</p><p>Cria.</p>" for n in range(1, 5))
    files = {
        "cartilha.docx": docx("Lei nº 10.257, de 10/07/2001", *["A cidade é de todos."] * 150),
        "index.html": f"<html><body>{index}</body></html>",
        "lei-8-2020.html": "<html><body><h1>404 Not Found</h1></body></html>",
        "lei-9-2020.docx": docx(markup="<w:p>"),
        "parecer.docx": docx("PARECER Nº 3/2020", "Lei nº 4, de 2020", "Somos pela aprovação."),
        "sem-nome.html": act_page(""),
        "stray.bin": bytes(range(256)) * 8,
        "z.html": act_page("LEI Nº 1/2020"),
    }
    report = acervo("import", write(tmp_path / "in", files), *PLACE)
    assert about_files(report) == [
        ("cartilha.docx", "file-unmatched"),
        ("index.html", "file-not-an-act"),
        ("lei-8-2020.html", "file-not-an-act"),
        ("lei-9-2020.docx", "act-by-name"),
        ("lei-9-2020.docx", "file-not-read"),
        ("parecer.docx", "file-unmatched"),
        ("sem-nome.html", "part-missing"),
        ("stray.bin", "file-unknown"),
    ]
    assert max(len(p["message"]) for p in report["problems"] if "stray" in p["file"]) < 60
    form = f"/admin/laws/law/add/?rejection={Rejection.objects.get().pk}"
    assert (
        save(admin_client, form, {"type": "lei", "date": "2020", "number": "2"}).status_code == 302
    )
    assert laws()["municipal:lei:2020;2"] == ["sem-nome.html"]
    assert counts(acervo("import", tmp_path / "in", *PLACE)) == {"unchanged": 3}


def test_batches_read_side_by_side_give_each_law_its_own_text(acervo, tmp_path, monkeypatch):
    monkeypatch.setattr("catalog.imports.named_files._FILES_AT_ONCE", 2)
    files = {f"{n}.html": act_page(f"LEI Nº {n}/2020") for n in range(1, 10)}
    files["5-lei-20-2020.docx"] = docx(markup="<w:p>")
    report = acervo("import", write(tmp_path / "in", files), *PLACE)
    assert [name for name, code in about_files(report) if code == "file-not-read"] == [
        "5-lei-20-2020.docx"
    ]
    for n in range(1, 10):
        law = Law.objects.get(urn=f"{CITY}:municipal:lei:2020;{n}")
        assert original_text(law).epigrafe == f"LEI Nº {n}/2020"
        assert f"LEI Nº {n}/2020" in pages_of(law.data.attachments[0].sha256)[0]


def test_a_text_without_a_place_waits_for_one(acervo, tmp_path):
    files = {"1.html": act_page("LEI Nº 1/2020", preamble=MAYOR), "2.html": act_page("LEI Nº 2/20")}
    report = acervo("import", write(tmp_path / "in", files), "--collection", "camara")
    assert counts(report) == {"created": 1, "rejected": 1}
    assert "--default locality=" in Rejection.objects.get().problems[0].message
    assert counts(acervo("import", tmp_path / "in", *PLACE)) == {"created": 1, "unchanged": 1}
    assert Rejection.objects.get().state == Rejection.State.MENDED
    later = write(tmp_path / "later", {"3.html": act_page("LEI Nº 3/2020")})
    acervo("import", later, "--collection", "camara")
    assert list(laws()) == [f"municipal:lei:2020;{n}" for n in (1, 2, 3)]


def test_files_join_a_sheets_laws_and_fill_only_gaps(acervo, tmp_path):
    files = {
        "leis.csv": "tipo;numero;ano;ementa\nLei;1;2020;Da planilha.\nLei;2;2020;\n",
        "a.html": act_page("LEI Nº 1, DE 4 DE MARÇO DE 2020"),
        "b.html": act_page("LEI Nº 2, DE 5 DE MARÇO DE 2020"),
    }
    folder = write(tmp_path / "in", files)
    assert counts(acervo("import", folder, *PLACE, "--dry-run")) == {"created": 2}
    assert not any(model.objects.exists() for model in (Record, StoredFile, FileText, SplitText))
    acervo("import", folder, *PLACE)
    assert laws() == {"municipal:lei:2020;1": ["a.html"], "municipal:lei:2020;2": ["b.html"]}
    assert counts(acervo("import", folder, *PLACE)) == {"unchanged": 2}
    summaries = Law.objects.order_by("pk").values_list("summary", flat=True)
    assert list(summaries) == ["Da planilha.", "Cria a feira do cacau."]


def test_undoing_and_corrections_outlast_another_import(acervo, tmp_path):
    folder = write(tmp_path / "in", {f"{n}.html": act_page(f"LEI Nº {n}/2020") for n in (1, 2, 3)})
    acervo("import", folder, *PLACE)
    list(undo_run(Revision.objects.earliest("pk").run, Origin(Door.ADMIN)))
    assert laws() == {}
    acervo("import", folder, *PLACE, "--keep-withdrawn")
    first, second, third = Record.objects.filter(status=Status.LIVE).order_by("pk")
    edit(first, urn=f"{CITY}:municipal:lei:2020;11", texts=())
    edit(second, urn=f"{CITY}:municipal:lei:2020;22", attachments=())
    publish_one(Submission("law", identifier=third.identifier, delete=True), Origin(Door.ADMIN))
    (folder / "1.html").rename(folder / "renamed.html")
    assert counts(acervo("import", folder, *PLACE, "--keep-withdrawn")) == {"unchanged": 3}
    assert laws() == {"municipal:lei:2020;11": ["1.html"], "municipal:lei:2020;22": []}


def test_a_tar_is_read_and_a_damaged_one_refused(acervo, tmp_path):
    link = tarfile.TarInfo("link.html")
    link.type, link.linkname = tarfile.SYMTYPE, "leis/1.html"
    page = act_page("LEI Nº 1/2020")
    data = tar_of({"./leis/1.html": page, "../2.html": act_page("LEI Nº 2/2020")}, link)
    report = acervo("import", write(tmp_path, {"a.tar.xz": data}) / "a.tar.xz", *PLACE)
    assert laws() == {"municipal:lei:2020;1": ["1.html"]}
    assert about_files(report) == [("2.html", "file-outside"), ("link.html", "file-outside")]
    with tarfile.open(fileobj=io.BytesIO(data)) as archive:
        archive.fileobj.seek(0)
        at_a_boundary = archive.fileobj.read(1024)
    for name, cut in {"b.tar.xz": data[:-90], "c.tar": at_a_boundary, "d.tgz": b"no"}.items():
        report = acervo("import", write(tmp_path, {name: cut}) / name, *PLACE)
        assert (report["status"], report["problems"][0]["code"]) == (2, "archive-unreadable")


@pytest.mark.parametrize(
    ("words", "places", "body"),
    [
        (MAYOR, ["br;bahia;ilheus"], ""),
        ("A Mesa da Câmara Municipal de Bom Jesus/RS", ["br;rio.grande.sul;bom.jesus"], "camara"),
        ("O Prefeito do Município de São Paulo faz saber", ["br;sao.paulo;sao.paulo"], ""),
        ("O Prefeito de São José dos Canpos, no uso", [], ""),
        ("O GOVERNADOR DO ESTADO DE MATO GROSSO DO SUL.", ["br;mato.grosso.sul"], ""),
        ("O SENADO FEDERAL resolve:", ["br"], "senado"),
        ("O Prefeito, conforme o que o Presidente da República decretou", [], ""),
    ],
)
def test_the_issuer_in_a_preamble(db, words, places, body):
    found = issuer_in(words, current_vocabulary())
    assert (list(found.places), found.body.partition(".")[0]) == (places, body)


@pytest.mark.parametrize(
    "name",
    [
        "leis.tar.xz",
        *(pytest.param(f"1.{end}", marks=pytest.mark.exhaustive) for end in ("html", "txt")),
    ],
)
def test_an_upload_asks_for_the_place_and_its_preview_stores_nothing(admin_client, name):
    page, plain = act_page("LEI Nº 1/2020"), "\n".join(act_lines("LEI Nº 1/2020"))
    data = {"leis.tar.xz": tar_of({"1.html": page}), "1.html": page.encode()}.get(name)
    collection = Collection.objects.create(slug="camara", name="Câmara")
    sent = {"file": SimpleUploadedFile(name, data or plain.encode()), "collection": collection.pk}
    url = admin_client.post(f"{UPLOADS}add/", sent).url
    save(admin_client, url, {"default_locality": "Ilhéus - BA"})
    admin_client.get(url)
    run_queued_tasks()
    totals = admin_client.get(url).context["forecast"]["totals"]
    assert [each["count"] for each in totals if each["name"] == "created"] == [1]
    assert not (Record.objects.exists() or StoredFile.objects.exists())
    save(admin_client, url, {"start": "1"})
    run_queued_tasks()
    assert list(laws()) == ["municipal:lei:2020;1"]


@pytest.mark.any_database
@pytest.mark.parametrize(
    "step",
    [pytest.param(40, marks=pytest.mark.exhaustive), pytest.param(1, marks=pytest.mark.soak)],
)
def test_feiras_pages_give_the_laws_of_its_list(acervo, data, tmp_path, step):
    with tarfile.open(data / "texts/feira_de_santana_html.tar.xz") as archive:
        files = [member for member in archive if member.isfile()][::step]
        archive.extractall(tmp_path / "in", files, filter="data")
    report = acervo("import", tmp_path / "in", "--default", "locality=Feira de Santana - BA")
    assert (report["files"], counts(report).keys()) == (len(files), {"created"})
    with (data / "lexml/legislation/feira_de_santana_normas.csv").open() as rows:
        listed = {row["urn_derived"] for row in csv.DictReader(rows)}
    # The list has only the year where the epígrafe has no day.
    same = [urn for urn in laws() if {urn, re.sub(r"-\d\d-\d\d;", ";", urn)} & listed]
    assert len(same) >= 0.98 * len(files)
