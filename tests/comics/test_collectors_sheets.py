"""What collectors leave out of their sheets, and the shorthand that they use."""

import shlex

import pytest
from django.core.management import call_command

from catalog.comics.formats.names import heading
from catalog.comics.formats.runs import listed_numbers
from catalog.comics.formats.titles import full_title
from catalog.comics.models import Contact
from catalog.formats.probe import Probe
from catalog.imports.options import ImportOptions
from catalog.imports.table_files import find_tables, read_table
from catalog.records.submissions import Submission
from tests.support.catalog import codes, counts
from tests.support.comics import DEFAULTS, comic, dublin_core, rendition, sheet, shelve, stored

HEADER = ["Título", "Número", "Editora", "Ano"]


def submissions(path, **defaults):
    options = ImportOptions("comic", defaults=defaults)
    (table,), _ = find_tables(Probe(path), options)
    return [each for each in read_table(table, options) if isinstance(each, Submission)]


def test_no_language_is_undetermined_with_one_warning(acervo, tmp_path, client):
    path = sheet(tmp_path, HEADER, ["Tatu", "1", "Ipê", "1990"], ["Tatu", "2", "Ipê", "1990"])
    report = acervo("import", path, "--collection=x")
    assert counts(report) == {"created": 2}
    assert codes(report, "warning") == ["language-undetermined"]
    record = stored()[0]
    assert dublin_core(record)["language"] == ["und"]
    assert " und d<" in rendition(record, "marc21")
    for language, name in (("en", "Undetermined"), ("pt-br", "Indeterminado")):
        page = client.get(f"/records/{record.pk}", headers={"accept-language": language})
        assert name in page.text


def test_no_language_keeps_a_stored_one(acervo, tmp_path, lia):
    shelve(lia, comic())
    path = sheet(tmp_path, [*HEADER, "Idioma"], ["Batman", "12", "Panini", "2017", ""])
    report = acervo("import", path, "--collection=lia")
    assert (counts(report), codes(report, "warning")) == ({"unchanged": 1}, [])


def test_what_only_a_default_filled_is_marked(tmp_path):
    path = sheet(tmp_path, HEADER, ["Tatu", "1", "Ipê", ""], ["Tatu", "2", "", "1990"])
    first, second = submissions(path, publisher="Lua", year="1980", writer="Ana Sá")
    assert first.assumed == {"date", "date_presumed", "aut", "languages"}
    assert second.assumed == {"publishers", "aut", "languages"}


@pytest.mark.parametrize(
    ("header", "cell", "gone"),
    [
        ("Status", "Sold", True),
        ("Situação", "Vendida", True),
        ("Tenho", "Não", True),
        ("Quantidade", "0", True),
        ("Status", "Wish list", False),
        ("Item type", "movie", False),
    ],
)
def test_a_sale_is_gone_and_a_wish_is_only_skipped(tmp_path, header, cell, gone):
    (row,) = submissions(sheet(tmp_path, [*HEADER, header], ["Tatu", "1", "Ipê", "?!", cell]))
    assert (row.skip, row.gone, row.problems) == (True, gone, [])
    assert (row.content and row.content.number) == ("1" if gone else None)


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("1-3, 5, 8-10", "1 2 3 5 8 9 10"),
        ("1 a 4", "1 2 3 4"),
        ("do 1 ao 3", "1 2 3"),
        ("nºs 08 até 10", "08 09 10"),
        ("13, 14 e 17", "13 14 17"),
        ("13,14", "13 14"),
        ("1,2,3", "1 2 3"),
        ("#1-#3", "1 2 3"),
        ("#1-#2", "1 2"),
        ("1 – 3", "1 2 3"),
        ("1 e 2", "1 2"),
        ("1-2; 7/8; 9a", "1 2 7/8 9A"),
        ("999 a 1.001", "999 1000 1001"),
        ("1999 a 2001", "1999 2000 2001"),
        ("Vols. 1-3", "1 2 3"),
    ],
)
def test_ranges_and_lists(text, numbers):
    assert listed_numbers(text) == numbers.split()


@pytest.mark.parametrize(
    "text",
    ["7/8", "7-8", "23-A", "-1", "1,5", "1,204", "1.204", "12,00", "1998-2001", "1985-86", "12-1",
     "v. 3, n. 12", "Vol. 1, #4", "1 de 6", "1 of 6", "4A (507)", "1990-03-01", "1,000,000",
     "3, 1998", "1-1000000A"],
)  # fmt: skip
def test_one_issue_is_no_range(text):
    assert listed_numbers(text) == []


@pytest.mark.parametrize(
    ("column", "titles"),
    [("Nº", "Tatu #{}"), ("Edição", "Tatu #{}"), ("Volume", "Tatu ({})")],
)
def test_a_range_becomes_copies(acervo, tmp_path, column, titles):
    path = sheet(tmp_path, ["ID", "Título", column, "Qtd"], ["7", "Tatu", "1 a 3, 5", "4"])
    report = acervo("import", path, "--collection=x", *DEFAULTS)
    assert (counts(report), codes(report, "warning")) == ({"created": 4}, ["range-split"])
    assert [each.label for each in stored()] == [titles.format(n) for n in (1, 2, 3, 5)]
    assert not any(each.data.notes for each in stored())
    assert counts(acervo("import", path, "--collection=x", *DEFAULTS)) == {"unchanged": 4}


def test_pieces_know_the_key_of_the_whole_row(tmp_path):
    pieces = submissions(sheet(tmp_path, ["ID", *HEADER], ["7", "Tatu", "1 e 2", "Ipê", "1990"]))
    assert [each.former_keys for each in pieces] == [("tatu||1e2|ipe|1990",)] * 2
    assert [(each.source_key, each.raw["Número"]) for each in pieces] == [
        ("7 #1", "1"),
        ("7 #2", "2"),
    ]


def test_what_is_not_divided(acervo, tmp_path):
    rows = [["A", "7-8", ""], ["B", "1-3", "9788573515473"], ["C", "1-99999", ""]]
    path = sheet(tmp_path, ["Título", "Nº", "ISBN"], *rows)
    report = acervo("import", path, "--collection=x", *DEFAULTS)
    assert [each.label for each in stored()] == ["A #7-8", "B #1-3"]
    assert (codes(report), codes(report, "warning")) == (["range-too-long"], ["range-kept"])


def test_an_export_is_never_divided(acervo, tmp_path, lia):
    shelve(lia, comic(number="1-6"))
    call_command("export", "--kind=comic", "--format=csv", "-o", tmp_path / "out.csv")
    assert counts(acervo("import", tmp_path / "out.csv")) == {"unchanged": 1}


def test_spreadsheet_errors_are_not_numbers(acervo, tmp_path):
    numbers = ["#REF!", "#DIV/0!", "#VALOR!", "NaN", "#N/D", "1.204", "1204"]
    rows = [["Tatu", number, "#REF!", "#N/A", "NaN"] for number in numbers]
    path = sheet(tmp_path, ["Título", "Nº", "Preço", "Nota minha", "Roteiro"], *rows)
    report = acervo("import", path, "--collection=x", *DEFAULTS)
    assert counts(report) == {"created": 2, "rejected": 5}
    assert set(codes(report)) == {"cell-error"}
    assert [(each.label, each.data.credits) for each in stored()] == [("Tatu #1204", ())] * 2


def test_an_error_cell_erases_nothing_and_withdraws_nothing(tmp_path):
    rows = [["Tatu", "1", "#N/A", "Sim"], ["Tatu", "#REF!", "48", "Não"]]
    kept, sold = submissions(sheet(tmp_path, ["Título", "Nº", "Páginas", "Tenho"], *rows))
    assert "pages" not in kept.given
    assert kept.problems[0].values == {"column": "Páginas", "value": "#N/A"}
    assert (sold.skip, sold.gone) == (True, False)


def test_a_plural_header_holds_a_range_or_a_count(acervo, tmp_path):
    path = sheet(tmp_path, ["Coleção", "Volumes"], ["Tatu", "1-2"], ["Paca", "12"])
    acervo("import", path, "--collection=x", *DEFAULTS)
    assert [(each.label, each.data.notes) for each in stored()] == [
        ("Tatu (1)", ()),
        ("Tatu (2)", ()),
        ("Paca", ("Volumes: 12",)),
    ]


GOODREADS = ["Book Id", "Title", "Additional Authors", "Publisher", "Year Published"]
GOODREADS += ["Original Publication Year", "Exclusive Shelf", "Owned Copies", "Private Notes"]


def test_goodreads(acervo, tmp_path):
    rows = [
        ["1", "Owl, Vol. 1: Dusk (Owl, #1)", "Rui Sá", "Elm", "2012", "2009", "read", "1", "Lent"],
        ["2", "Owl, Vol. 2 (Owl, #2)", "", "Elm", "2013", "", "read", "0", ""],
        ["3", "Yak (Yak, #3)", "", "Elm", "", "1999", "to-read", "1", ""],
        ["4", "Elk", "", "Elm", "2001", "", "to-read", "", ""],
    ]
    report = acervo("import", sheet(tmp_path, GOODREADS, *rows), "--collection=x")
    assert counts(report) == {"created": 2, "skipped": 2}
    owl, yak = stored()
    assert (owl.label, owl.data.date, owl.data.notes) == ("Owl: Dusk (1)", "2012", ())
    assert dublin_core(owl)["contributor"] == ["Rui Sá"]
    assert (yak.label, yak.data.date, yak.data.date_presumed) == ("Yak #3", "1999", True)


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("The Marsh (Owl, #3)", "Owl: The Marsh #3"),
        ("Owl: The Marsh (Owl #3)", "Owl: The Marsh #3"),
        ("The Marsh (Owl, #3; Birds, #9)", "Owl: The Marsh #3"),
        ("Owl #7 (Owl (2011), #7)", "Owl #7"),
        ("Owl Omnibus (Owl, #1-3)", "Owl: Owl Omnibus #1-3"),
    ],
)
def test_a_series_after_the_title(tmp_path, text, title):
    (row,) = submissions(sheet(tmp_path, HEADER, [text, "", "Elm", "2012"]))
    assert full_title(row.content) == title


def test_a_row_knows_the_key_that_the_first_release_gave_it(tmp_path):
    path = sheet(tmp_path, GOODREADS, ["3", "Yak (Yak, #3)", "", "Elm", "2013"])
    (row,) = submissions(path, date="2000")
    assert row.former_keys == ("yakyak||3)|elm|2000",)


def test_a_file_with_nothing_held_says_so(acervo, tmp_path):
    rows = [["Tatu", number, "Ipê", "1990", "0"] for number in "12"]
    report = acervo("import", sheet(tmp_path, [*HEADER, "Owned Copies"], *rows), "--collection=x")
    assert codes(report, "warning") == ["all-skipped"]


@pytest.mark.parametrize(
    ("cell", "people", "warned"),
    [
        ("Lima, Ana, Costa, Rui", "aut Lima, Ana; aut Costa, Rui", True),
        ("Lima, Ana, Costa (Colorist), Rui", "aut Lima, Ana; clr Costa, Rui", True),
        ("de Sá, Ana Maria, Paz Filho, J. R.", "aut de Sá, Ana Maria; aut Paz Filho, J. R.", True),
        ("Ana Sá, Bia, Rui Paz, Caco", "aut Ana Sá; aut Bia; aut Rui Paz; aut Caco", False),
        ("Bia, Ana Sá, Caco, Rui Paz", "aut Bia; aut Ana Sá; aut Caco; aut Rui Paz", False),
        ("Lima, Ana, 1970-, author", "aut Lima, Ana", False),
        ("Bia; Caco; Duda; Edu", "aut Bia; aut Caco; aut Duda; aut Edu", False),
    ],
)
def test_lists_of_inverted_names(tmp_path, cell, people, warned):
    (row,) = submissions(sheet(tmp_path, ["Title", "Author"], ["Tatu", cell]))
    assert "; ".join(f"{each.role} {heading(each)}" for each in row.content.credits) == people
    assert [each.code for each in row.problems] == ["names-paired"] * warned


def test_the_profiles_own_headers_and_forms(acervo, tmp_path):
    header = [*HEADER, "Código do Idioma", "Código do País", "Colecionador", "Website", "E-mail"]
    row = ["Tatu", "1", "Ipê", "1990", "Português (por)", "Brasil (bra)", "Lia"]
    report = acervo(
        "import", sheet(tmp_path, header, [*row, "http://example.org", "l@example.org"])
    )
    assert report["problems"] == []
    elements = dublin_core(stored()[0])
    assert (elements["coverage"], elements["source"]) == (["bra"], ["Lia"])
    assert set(Contact.objects.values_list("type", "value", "public")) == {
        ("website", "http://example.org", False),
        ("email", "l@example.org", False),
    }


def test_a_pasted_table_with_numbers_in_scientific_form(tmp_path):
    (path := tmp_path / "a.csv").write_text("```csv\nTitle,Issue,Pages\nTatu,1E+02,4.8E+01\n```\n")
    (row,) = submissions(path)
    assert (row.content.number, row.content.pages) == ("100", 48)


def test_a_season_is_a_note(tmp_path):
    (row,) = submissions(sheet(tmp_path, ["Title", "Month", "Year"], ["Tatu", "Fall", "1970"]))
    assert (row.content.date, row.content.notes) == ("1970", ("Data de publicação: Fall 1970",))


def test_all_that_is_lacking_is_said_in_one_message(acervo, tmp_path):
    path = sheet(tmp_path, ["Title", "Issue"], ["Tatu", "1"], ["Tatu", "2"])
    problems = acervo("import", path)["problems"]
    (advice,) = (each["message"] for each in problems if each["code"] == "required-missing")
    options = shlex.split(advice.rpartition(": ")[2].replace("…", "Lia"))
    assert counts(acervo("import", path, *options)) == {"created": 2}
