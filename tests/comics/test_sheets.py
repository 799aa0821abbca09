import json

import pytest
from django.core.management import call_command
from django.db import transaction

from catalog.comics.collectors import enrol
from catalog.comics.formats.record import Credit
from catalog.comics.models import Collector
from catalog.records.models import Revision
from tests.support.catalog import codes, counts
from tests.support.comics import DEFAULTS, FULL, comic, dublin_core, sheet, shelve, stored


@pytest.mark.parametrize(
    ("header", "row", "title"),
    [
        (["Título"], ["Batman, 12, v.3"], "Batman (3) #12"),
        (["Nome", "Edição"], ["Batman", "3/12"], "Batman (3) #12"),
        (["Revista", "Número", "Volume"], ["Batman", "12", "3"], "Batman (3) #12"),
        (["Revista", "Número"], ["Batman", "1/2"], "Batman #1/2"),
        (["Issue", "Series"], ["50/491", "Batman"], "Batman #50/491"),
        (["Nome", "Edição"], ["Tex", "Edição 4/2009"], "Tex #4/2009"),
        (["Nome", "Edição"], ["Maus", "2ª edição"], "Maus"),
        (["Series", "Issue", "Full Title"], ["Thor, Vol. 2", "7A", "Rain"], "Thor: Rain (2) #7A"),
        (["Series Name", "Full Title"], ["Thor (Vol. 1) (1966 - 1996)", "Thor Annual #2 Reprint"],
         "Thor Annual (1) #2"),
        (["Série", "Título"], ["Álbuns da Mafalda", "Mafalda vai embora"], "Mafalda vai embora"),
        (["245abnp", "260b"], ["Zé : o filme /", "Abril,"], "Zé: o filme"),
    ],
)  # fmt: skip
def test_layouts_of_the_title(acervo, tmp_path, header, row, title):
    report = acervo("import", sheet(tmp_path, header, row), "--collection=x", *DEFAULTS)
    assert counts(report) == {"created": 1}
    assert dublin_core(stored()[0])["title"] == [title]


def test_a_brazilian_sheet_that_names_its_collectors(acervo, tmp_path):
    header = "Colecionador;Ano;Mês;Editora;Nº;Título;Idioma;País;Roteiro;Cores;Situação;Preço;Caixa"
    rows = [
        "Zé Maria;1986;julho;Abril;1;Mônica;Português;Brasil;Sousa, Mauricio de;Ana Sá;;9,87;B-77",
        "ze maria;1986;;Abril;2;Mônica;pt;BR;;;OK;;",
        "ze maria;1986;;Abril;2;Mônica;pt;BR;;;OK;;",
        "Zé Maria;;;Abril;3;Mônica;;;;;FALTANDO;;",
        "Lúcia;s.d.;;Abril;4;Mônica;pt;;;;;;",
        ";1986;;Abril;5;Mônica;pt;;;;;;",
    ]
    lines = [line.split(";") for line in (header, *rows)]
    path = sheet(tmp_path, *lines, encoding="cp1252", delimiter=";")
    report = acervo("import", path)
    assert counts(report) == {"created": 3, "skipped": 1, "rejected": 2}
    assert codes(report) == ["date-missing", "collector-missing"]
    assert dublin_core(stored()[0]) == {
        "identifier": ["ze-maria-1"],
        "title": ["Mônica #1"],
        "creator": ["Sousa, Mauricio de"],
        "contributor": ["Ana Sá"],
        "publisher": ["Abril"],
        "date": ["1986-07"],
        "language": ["por"],
        "coverage": ["bra"],
        "type": ["Text", "Image"],
        "source": ["Zé Maria"],
    }
    kept = " ".join(Revision.objects.values_list("content", flat=True))
    assert "9,87" not in kept and "B-77" not in kept
    assert counts(acervo("import", path)) == {"unchanged": 3, "skipped": 1, "rejected": 2}
    assert counts(acervo("import", path, "--default=date=[1980?]"))["created"] == 1
    assert [each.name for each in Collector.objects.all()] == ["Lúcia", "Zé Maria"]


def test_a_new_collection_takes_the_name_of_its_first_collector(acervo, tmp_path):
    path = sheet(tmp_path, ["title", "collector"], ["Tex", "Lia Reis"], ["Zagor", "Rui"])
    report = acervo("import", path, "--collection=lia", *DEFAULTS)
    assert codes(report, "warning") == ["collector-differs"]
    assert [dublin_core(each)["source"] for each in stored()] == [["Lia Reis"]] * 2


def test_wishes_are_skipped_and_a_count_of_copies_is_noted(acervo, tmp_path):
    header = ["Series", "Issue", "In Collection", "In Wish List"]
    rows = [
        ["Thor", "1", "0", "1"],
        ["Thor", "2", "2", "1"],
        ["Thor", "3", "", "1"],
        ["Total", "3"],
    ]
    report = acervo("import", sheet(tmp_path, header, *rows), "--collection=x", *DEFAULTS)
    assert counts(report) == {"created": 1, "skipped": 3}
    assert stored()[0].data.notes == ("In Collection: 2",)


def test_a_default_does_not_hide_a_wrong_value(acervo, tmp_path):
    rows = [["title", "date", "language"], ["A", "31/02/1990", ""], ["B", "", "marciano"]]
    report = acervo("import", sheet(tmp_path, *rows), "--collection=x", *DEFAULTS)
    assert codes(report) == ["date-impossible", "language-unknown"]


def test_a_later_sheet_changes_only_what_it_speaks_of(acervo, tmp_path, lia):
    credits = (Credit("aut", "Tom King"), Credit("ill", "Mikel Janín"))
    shelve(lia, comic(credits=credits, isbns=("8533610610",), pages=32, notes=("Autografado",)))
    rows = [
        ["title", "number", "writer", "isbn", "pages"],
        ["Batman", "12", "T. King", "9E+12", ""],
    ]
    report = acervo("import", sheet(tmp_path, *rows), "--collection=lia", *DEFAULTS)
    assert counts(report) == {"updated": 1}
    assert stored()[0].data == comic(
        credits=(Credit("aut", "T. King"), credits[1]),
        isbns=("8533610610",),
        notes=("Autografado",),
    )


def test_objects_inside_json_rows(acervo, tmp_path):
    edition = {"format": "13,7 x 20 cm", "price": 18.9, "isbn": "9788542608793"}
    row = {"name": "Pluto", "publisher": {"code": 2, "name": "JBC"}, "paper_edition": edition}
    (tmp_path / "list.json").write_text(json.dumps({"mangas": [row]}))
    acervo("import", tmp_path / "list.json", "--collection=x", *DEFAULTS)
    (record,) = stored()
    assert (record.data.publishers, record.data.isbns) == (("JBC",), ("9788542608793",))
    assert "18.9" not in record.content


@pytest.mark.parametrize("form", ["csv", "xlsx", "json", "marcxml", "marc21", "xml", "oai_dc"])
def test_importing_an_export_changes_nothing(acervo, tmp_path, lia, form):
    odd = (Credit("ctb", "A | B"), Credit("aut", "Moore, Alan"), Credit("ill", surname="Quino"))
    shelve(lia, FULL, comic(), comic(), comic("-", "n. 1", credits=odd, issns=("03178471",)))
    path = tmp_path / ("folder" if form == "oai_dc" else "export.dat")
    call_command("export", "--kind=comic", f"--format={form}", "-o", path)
    assert counts(acervo("import", path)) == {"unchanged": 4}


@pytest.mark.parametrize("form", ["csv", "xlsx", "marcxml", "xml"])
def test_an_export_carries_every_field_to_another_catalog(acervo, tmp_path, db, form):
    with transaction.atomic():
        shelve(enrol("Lia Reis"), FULL)
        call_command("export", "--kind=comic", f"--format={form}", "-o", tmp_path / "export")
        transaction.set_rollback(True)
    assert counts(acervo("import", tmp_path / "export")) == {"created": 1}
    assert (stored()[0].data, stored()[0].collection.name) == (FULL, "Lia Reis")


def test_no_exported_cell_starts_a_formula(tmp_path, lia):
    shelve(lia, FULL)
    call_command("export", "--kind=comic", "--format=csv", "-o", tmp_path / "out.csv")
    text = (tmp_path / "out.csv").read_text()
    assert "\"'=Batman" in text and '"\'-1"' in text
