"""Which record each row of a second import is about."""

import pytest

from catalog.comics.models import Comic
from catalog.laws.models import Law
from catalog.records.models import Collection, Record
from tests.support.catalog import codes, counts
from tests.support.importing import edit, upload

COMICS = "Title,Issue,Publisher,Year,Language"
LAWS = "tipo,numero,data,ementa,localidade"
ACTS = [f"Lei,{n},0{n}/01/2020,Cria a escola {n}.,Ilhéus - BA" for n in range(1, 5)]


def copies(column, *values):
    return [f"{COMICS},{column}", *(f"Garça,1,Ipê,1991,por,{value}" for value in values)]


def notes():
    return [" ".join(each.data.notes) for each in Comic.objects.order_by("pk")]


def labels():
    return list(Record.objects.order_by("pk").values_list("label", flat=True))


@pytest.mark.parametrize(
    ("head", "first", "second"),
    [
        (
            f"ID,{COMICS}",
            ["1,Garça,1,Ipê,1991,por", "2,Zebra,4,Ipê,1992,por"],
            ["1,Lua Nova,1,Sol,2015,por", "2,Lua Nova,2,Sol,2015,por"],
        ),
        (
            f"ID,{COMICS}",
            ["1,Garça,1,Ipê,1991,por", "2,Garça,2,Ipê,1991,por"],
            ["1,Garça,7,Ipê,1991,por", "2,Garça,8,Ipê,1991,por"],
        ),
        (
            "identificador,título,autor,ano,grau",
            ["1,Marés,Rui Luz,2019,mestrado", "2,Ventos,Eva Mar,2019,mestrado"],
            ["1,Solos,Ana Paz,2020,mestrado", "2,Rios,Ivo Sá,2020,doutorado"],
        ),
        (
            f"identificador,{LAWS}",
            [f"{n},{act}" for n, act in enumerate(ACTS[:2])],
            [f"{n},{act}" for n, act in enumerate(ACTS[2:])],
        ),
    ],
)
def test_an_id_that_describes_something_else_replaces_nothing(load, head, first, second):
    load([head, *first])
    before, report = labels(), load([head, *second])
    assert (counts(report), codes(report, "warning").count("id-reused")) == ({"created": 2}, 2)
    assert labels()[:2] == before
    for rows in (first, second):
        assert counts(load([head, *rows])) == {"unchanged": 2}


def test_two_sheets_of_one_import_may_use_the_same_ids(acervo, tmp_path):
    (tmp_path / "a.csv").write_text(f"ID,{COMICS}\n1,Garça,1,Ipê,1991,por\n1,Tatu,7,Sol,2001,por\n")
    (tmp_path / "b.csv").write_text(f"ID,{COMICS}\n1,Zebra,4,Sol,1992,por\n")
    report = acervo("import", tmp_path, "--collection", "own")
    assert (codes(report), labels()) == (["identifier-repeated"], ["Garça #1", "Zebra #4"])


def test_an_id_carries_a_correction_to_the_key(load):
    load([f"ID,{COMICS}", "7,Garca Azul,1,Ipê,1991,por"])
    assert counts(load([f"ID,{COMICS}", "7,Garças Azul,2,Ipê,1991,por"])) == {"updated": 1}


@pytest.mark.parametrize("issues", [[9, 1, 2, 3], [2, 3], [3, 2, 1]])
def test_ids_that_are_only_row_numbers_may_shift(load, issues):
    def rows(numbers):
        return [f"ID,{COMICS}", *(f"{i},Garça,{n},Ipê,1991,por" for i, n in enumerate(numbers))]

    load(rows([1, 2, 3]))
    load(rows(issues))
    assert labels() == [f"Garça #{n}" for n in sorted({1, 2, 3, *issues})]


@pytest.mark.parametrize("column", ["Variant", "Notes"])
@pytest.mark.parametrize(
    "again", [["Capa C"], ["Capa C", "Capa A", "Capa B"], ["", "Capa B", "Capa A"]]
)
def test_copies_are_matched_by_content(load, column, again):
    load(copies(column, "Capa A", "Capa B"))
    before = notes()
    assert counts(load(copies(column, *again))) | {"unchanged": 0} == {"created": 1, "unchanged": 0}
    assert notes()[:2] == before and notes()[2].endswith(again[0])


def test_another_variant_is_another_copy_even_of_a_lone_one(load):
    load(copies("Variant", "Capa A"))
    assert counts(load(copies("Variant", "Capa C"))) == {"created": 1}


def test_edited_copies_each_find_the_likest_record(load):
    load(copies("Notes", "com pôster", "autografado"))
    assert counts(load(copies("Notes", "novo", "autografado na capa", "com pôster solto"))) == {
        "created": 1,
        "updated": 2,
    }
    assert notes() == ["com pôster solto", "autografado na capa", "novo"]


def test_a_sold_copy_is_withdrawn_once_and_comes_back_if_bought_again(load, admin_client):
    load(copies("Status", "Owned", "Owned"))
    report = load(copies("Status", "Sold", "Owned"))
    assert counts(report) == {"unchanged": 1, "deleted": 1}
    assert "no-longer-held" in codes(report, "warning")
    assert counts(load(copies("Status", "Sold", "Owned"))) == {"unchanged": 1, "skipped": 1}
    assert upload(admin_client, copies("Status", "Owned", "Owned")) == {
        "unchanged": 1,
        "updated": 1,
    }
    assert set(Record.objects.values_list("status", flat=True)) == {"live"}


def test_a_sold_copy_that_an_editor_restored_stays(load, admin_client):
    load(copies("Status", "Owned"))
    load(copies("Status", "Sold"))
    admin_client.post(Comic.objects.get().admin_url.replace("change", "restore"))
    assert counts(load(copies("Status", "Sold"))) == {"skipped": 1}


def test_a_wish_withdraws_nothing(load):
    load(copies("Status", "Owned"))
    assert counts(load(copies("Status", "Wish list"))) == {"skipped": 1}


@pytest.mark.parametrize(
    ("old", "new"), [("02/01/2020", "09/05/2021"), ("Lei,2,", "Lei,22,"), ("Lei,2,", "Decreto,2,")]
)
def test_a_key_corrected_in_the_sheet_makes_no_duplicate(load, admin_client, old, new):
    load([LAWS, *ACTS])
    edit(admin_client, Law.objects.get(number="2"), keywords="ensino")
    urn = Law.objects.get(keywords="ensino").urn
    report = load([LAWS, *(act.replace(old, new) for act in ACTS)])
    assert counts(report) == {"updated": 1, "unchanged": 3}
    assert "row-recognised" in codes(report, "warning")
    assert Law.objects.get(keywords="ensino").urn != urn


def test_next_years_list_replaces_none_of_last_years(load):
    def year(number):
        return [
            LAWS,
            *(f"Resolução,{n},0{n}/0{number % 9}/{number},Aprova as contas.,BA" for n in (1, 2)),
        ]

    load(year(2020))
    assert counts(load(year(2021))) == {"created": 2}


def test_the_next_issue_is_no_correction_but_a_misspelt_title_is(load):
    rows = [COMICS, *(f"Capitão Cerrado,{n},Ipê,1991,por" for n in (1, 2, 3))]
    load([*rows, "Capitão Cerado,4,Ipê,1991,por"])
    again = [*rows[:3], "Capitão Cerrado,4,Ipê,1991,por", "Capitão Cerrado,5,Ipê,1991,por"]
    assert counts(load(again)) == {"unchanged": 2, "updated": 1, "created": 1}
    assert labels() == [f"Capitão Cerrado #{n}" for n in range(1, 6)]


def test_a_law_said_twice_takes_no_namesake(load):
    twin = ACTS[0].replace("a escola 1", "o fundo")
    load([LAWS, ACTS[0], twin])
    assert counts(load([LAWS, ACTS[0], ACTS[0]])) == {"unchanged": 1, "skipped": 1}


def test_a_row_that_names_another_owner_stays_with_its_record(acervo, tmp_path):
    for name in ("Universidade do Val", "Universidade do Vale"):
        sheet = f"título,autor,ano,grau,instituição\nMarés,Rui Luz,2019,mestrado,{name}\n"
        (tmp_path / "teses.csv").write_text(sheet)
        report = acervo("import", tmp_path / "teses.csv")
    assert (counts(report), Collection.objects.count()) == ({"updated": 1}, 1)


def test_a_changed_cell_replaces_the_note_that_it_made(load):
    load(copies("Genre", "Humor"))
    load(copies("Genre", "Aventura"))
    assert notes() == ["Genre: Aventura"]


@pytest.mark.parametrize("column", ["Genre", "Variant", "Formato"])
def test_a_cleared_cell_clears_the_note_that_it_made(load, column):
    load(copies(f"Selo,{column}", "Azul,Brochura"))
    assert counts(load(copies("Selo", "Azul"))) == {"unchanged": 1}
    assert counts(load(copies(f"Selo,{column}", "Azul,"))) == {"updated": 1}
    assert notes() == ["Selo: Azul"]
