import io

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import etree

from catalog.records.models import Collection, Door, Record, Rejection, Rendition, Revision
from catalog.records.submissions import Origin
from catalog.theses.formats.markup import WRITERS
from catalog.theses.formats.record import Holder, Organisation
from catalog.theses.models import Thesis
from tests.support.catalog import codes, counts, submit
from tests.support.theses import CPF, CPF_DIGITS, WHOLE, outline, thesis_in, urlib

LATER, EARLIER = "2011:01.01.00.00.00", "2009:01.01.00.00.00"
FORMATS = ["csv", "xlsx", "json", "bibtex", "ris", "refer", *WRITERS]


def exported(tmp_path, name):
    path = tmp_path / f"export.{name}"
    call_command("export", "--kind=thesis", "--format", name, "-o", path, stderr=io.StringIO())
    return path


def test_a_thesis_goes_to_the_institution_that_it_names(load):
    assert counts(load(urlib())) == {"created": 1}
    sheet = (
        "título;autor;instituição;grau\nA;Ana;INSTITUTO NACIONAL DE PESQUISAS ESPACIAIS;Mestrado\n"
        "B;Bia;Universidade do Brejo (UB);Doutorado\nC;Cid;UB;Mestrado\nD;Dea;;Mestrado\n"
    )
    assert "institution-missing" in codes(load(sheet), "warning")
    assert list(Thesis.objects.order_by("pk").values_list("collection__slug", flat=True)) == [
        "inpe", "inpe", "ub", "ub", "theses",
    ]  # fmt: skip


def test_an_editor_never_makes_or_reaches_another_collection(whole, editor_of):
    own = [Collection.objects.create_named(name) for name in ("Primeira", "Segunda")]
    [outcome] = submit(WHOLE, kind="thesis", origin=Origin(Door.FILE, editor_of(*own).user))
    assert [each.code for each in outcome.problems] == ["collection-unknown"]
    origin = Origin(Door.FILE, editor_of(own[0]).user)
    [outcome] = submit(thesis_in(urlib()), kind="thesis", origin=origin)
    assert Record.objects.get(pk=outcome.record_id).collection == own[0]
    assert Collection.objects.count() == 3


def test_metadatalastupdate_decides_which_version_stands(load):
    load(urlib())
    assert counts(load(urlib(title="Velho", metadatalastupdate=EARLIER))) == {"unchanged": 1}
    newer = urlib(title="Novo", metadatalastupdate=LATER)
    assert counts(load(newer + urlib())) == {"updated": 1, "unchanged": 1}
    assert Thesis.objects.get().title == "Novo"


@pytest.mark.parametrize("change", [{"size": "0 Kbytes"}, {"visibility": "hidden"}])
def test_a_hidden_thesis_is_kept_and_is_public_nowhere(load, client, tmp_path, change):
    report = load(urlib(**change))
    assert (counts(report), codes(report, "warning")) == ({"created": 1}, ["not-public"])
    record = Thesis.objects.get()
    for path in (record.get_absolute_url(), f"/theses/{record.pk}.bib"):
        assert client.get(path).status_code == 404
    assert "noRecordsMatch" in client.get("/oai?verb=ListRecords&metadataPrefix=oai_dc").text
    assert client.get("/api/v1/search?q=satélites").json()["count"] == 0
    assert exported(tmp_path, "bibtex").read_bytes() == b""
    # Neither a spreadsheet of the catalog nor a citation of the thesis makes it public.
    load(exported(tmp_path, "csv").read_bytes())
    load(f"@phdthesis{{a, repository = {{{record.source_key}}}, pages = 9}}")
    assert Thesis.objects.values_list("status", "pages").get() == ("hidden", "9")


def test_a_public_thesis_that_is_hidden_becomes_a_tombstone_and_can_return(load, client):
    load(urlib())
    assert counts(load(urlib(visibility="hidden", metadatalastupdate=LATER))) == {"deleted": 1}
    assert counts(load(urlib())) == {"unchanged": 1}
    for prefix in WRITERS:
        answer = client.get(f"/oai?verb=ListRecords&metadataPrefix={prefix}").text
        assert 'status="deleted"' in answer
        assert "Órbitas" not in answer
    page = Thesis.objects.get().get_absolute_url()
    assert client.get(page).status_code == 410
    assert counts(load(urlib(metadatalastupdate="2012:01.01.00.00.00"))) == {"updated": 1}
    assert client.get(page).status_code == 200


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_however_the_file_was_saved(load, encoding):
    load(urlib().replace("\n", "\r\n").encode(encoding))
    assert Thesis.objects.get().data == thesis_in(urlib())


@pytest.mark.parametrize("name", FORMATS)
def test_importing_an_export_changes_nothing(whole, load, acervo, tmp_path, name):
    load(urlib(shelf="B 12"))
    load('título,autor,assunto,grau,ano\nSó,Ana Só,"Lobato, Monteiro;",Mestrado,1999\n')
    report = acervo("import", exported(tmp_path, name), "--kind", "thesis")
    assert counts(report) == {"unchanged": 3}


def test_a_sheet_changes_only_what_it_says(whole, load):
    load(f'identifier,orientador,título\n{whole.identifier},"Rã, Nova",Outro título\n')
    thesis = Thesis.objects.get().data
    assert [each.value for each in thesis.titles] == ["Outro título", "The frogs of the marsh"]
    assert [p.name for p in thesis.committee if p.role == "advisor"] == ["Nova Rã"]
    assert len(thesis.committee) == len(WHOLE.committee)
    assert (thesis.authors, thesis.files) == (WHOLE.authors, WHOLE.files)
    assert thesis.updated > WHOLE.updated


def test_a_bdtd_row(load):
    load(
        '"id";"title";"authors";"subjectsPOR";"institutions";"types";"accesslevel";'
        '"publicationDates";"urls";"languages";\n"UB_1";"Sapos";'
        '"primary[Cururu, Ana, 1980-(http://lattes.cnpq.br/1)]|secondary[Instituto do Brejo(NA)]";'
        '"Lobato, Monteiro";"UB";"doctoralThesis";"embargoedAccess";"2015";'
        '"http://a.example.org/1|http://a.example.org/2";"POR|eng"\n'
    )
    record = Thesis.objects.get()
    assert (record.source_key, record.author, record.keywords, record.degree, record.language) == (
        "UB_1", "Cururu, Ana", "Lobato, Monteiro", "doctor", "pt",
    )  # fmt: skip
    assert record.data.authors[0].lattes == "http://lattes.cnpq.br/1"
    assert list(record.files.values_list("access", flat=True)) == ["Restrito", "Restrito"]


@pytest.mark.parametrize(
    "sheet",
    [
        ",id,instituicao,nomePrograma,titulo,autor,dataDefesa,paginas,grauAcademico\n"
        "0,5,UNIVERSIDADE DO BREJO,ARTES,Sapos,ANA CURURU,17/08/2017,undefined,Mestrado\n",
        "NM_ENTIDADE_ENSINO;NM_PROGRAMA;NM_PRODUCAO;NM_DISCENTE;DT_TITULACAO;NM_GRAU_ACADEMICO\n"
        "UNIVERSIDADE DO BREJO;ARTES;Sapos;ANA CURURU;17AUG2017:00:00:00;MESTRADO\n",
    ],
)
def test_a_capes_row(load, sheet):
    load(sheet)
    thesis = Thesis.objects.get().data
    assert (thesis.date, thesis.pages, thesis.degree) == ("2017-08-17", "", "master")
    assert (thesis.institution, thesis.programme) == (
        Organisation("UNIVERSIDADE DO BREJO"),
        "ARTES",
    )


_MTD = WRITERS["mtd2-br"](WHOLE, Holder()).replace(
    "</mtd2-br:Autor>", f"<mtd2-br:CPF>{CPF_DIGITS}</mtd2-br:CPF></mtd2-br:Autor>"
)


@pytest.mark.parametrize(
    ("content", "result"),
    [
        (_MTD, "created"),
        (_MTD.replace("2015-06-30", "ontem"), "rejected"),
        (_MTD[:-30], "rejected"),
        (_MTD[:-30].encode("utf-16"), "rejected"),
        (urlib(cpf=CPF_DIGITS, author=f"Jaçanã, Irene {CPF}", abstract=f"CPF {CPF}"), "created"),
        (urlib(cpf=CPF_DIGITS, title=f"Sobre {CPF}", author=None), "rejected"),
        (f"@phdthesis{{a, cpf = {{{CPF_DIGITS}}}, title {{A}}}}", "rejected"),
        (f"título,orientador,grau,CPF do aluno\nA,B,Mestrado,{CPF_DIGITS[1:]}\n", "rejected"),
        (f"título,orientador,grau\nA,B,Mestrado,{CPF_DIGITS}\n", "rejected"),
    ],
    ids=range(9),
)
def test_a_cpf_is_stored_nowhere(load, content, result):
    assert counts(load(content)) == {result: 1}
    stored = [list(table.objects.values()) for table in (Thesis, Revision, Rendition, Rejection)]
    stored += [each.text for each in Rejection.objects.all()]
    assert "456.789" not in str(stored)
    assert "2345678909" not in str(stored)


def test_a_rejected_record_waits_with_its_line_and_all_its_faults(load):
    faulty = urlib(repository="sid.inpe.br/b/2010/01.01", author=None, year="ontem")
    report = load(urlib() + faulty)
    assert counts(report) == {"created": 1, "rejected": 1}
    assert codes(report) == ["date-unreadable", "author-missing"]
    rejection = Rejection.objects.get()
    assert (rejection.row, rejection.text) == (urlib().count("\n") + 1, faulty.removesuffix("\n"))


def test_queries_do_not_grow_with_the_records(load):
    def queries(numbers):
        text = "".join(urlib(repository=f"sid.inpe.br/{n}", title=f"Tese {n}") for n in numbers)
        with CaptureQueriesContext(connection) as made:
            assert counts(load(text)) == {"created": len(numbers)}
        return len(made)

    queries(range(1))
    assert queries(range(1, 3)) == queries(range(3, 30))


@pytest.mark.parametrize(
    ("name", "records"),
    [
        pytest.param(
            "bdtd_export_ia_2022.csv",
            1651,
            marks=[pytest.mark.any_database, pytest.mark.exhaustive],
        ),
        ("capes_catalogo_geral.csv", 221),
        ("inpe_via_zotero.bib", 2),
        ("urlib_native.bib", 2),
        ("mtd2-br_pucrs_530_REPAIRED.xml", 1),
    ],
)
def test_real_files(acervo, data, assert_valid, tmp_path, name, records):
    assert counts(acervo("import", data / "theses" / name)) == {"created": records}
    assert counts(acervo("import", data / "theses" / name)) == {"unchanged": records}
    for prefix in ("oai_etdms", "oai_dc"):
        response = exported(tmp_path, prefix).read_bytes()
        assert response.count(b"<metadata>") == records
        assert_valid(response, "etdms-1.0.xsd")


def test_the_real_mtd2_record_keeps_its_values(acervo, data, tmp_path):
    source = data / "theses" / "mtd2-br_pucrs_530_REPAIRED.xml"
    acervo("import", source)
    before, after = (
        outline(etree.parse(path).find(".//{*}mtd2br"))
        for path in (source, exported(tmp_path, "mtd2-br"))
    )
    assert len(before) > 50
    assert after == before
