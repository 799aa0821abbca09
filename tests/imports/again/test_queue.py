"""The rejection queue follows a sheet's rows as they are corrected."""

import pytest

from catalog.records.models import Rejection
from tests.support.catalog import counts

LAWS = ["Item,tipo,numero,data,ementa,localidade", "1,Lei,1,02/01/2020,Cria a feira.,Ilhéus"]
COMICS = ["Title,Issue,Publisher,Year", "Garça,1,Ipê,1991"]
THESES = ["título,autor,ano,grau", "Marés,Rui Luz,2019,mestrado"]


def waiting():
    return [each.cells for each in Rejection.objects.filter(state="open").order_by("pk")]


@pytest.mark.parametrize("name", ["sheet.csv", "another name.csv"])
@pytest.mark.parametrize(
    ("sheet", "wrong", "right"),
    [
        (LAWS, "2,Lei,2,s/d,Cria o cais.,Ilhéus", "7,Lei,2,03/01/2020,Cria o cais.,Ilhéus"),
        (COMICS, "Zebra,4,,anos 80", "Zebra,4,Sol,1985"),
        (THESES, "Ventos,,2020,mestrado", "Ventos,Eva Mar,2020,mestrado"),
    ],
)
def test_a_row_corrected_in_the_sheet_leaves_the_queue(load, sheet, wrong, right, name):
    assert counts(load([*sheet, wrong])) == {"created": 1, "rejected": 1}
    assert counts(load([sheet[0], right, sheet[1]], name=name)) == {"created": 1, "unchanged": 1}
    assert waiting() == []


def test_the_mended_download_empties_the_queue(load):
    load([*COMICS, "Zebra,4,,1985"])
    load([COMICS[0], "Zebra,4,Sol,1985"], name="sheet-rejected (1).csv")
    assert waiting() == []


def test_a_row_corrected_in_part_is_still_one_entry(load):
    load([*COMICS, "Zebra,4,,anos 80"])
    load([*COMICS, "Zebra,4,Sol,anos 80"])
    assert [cells["Publisher"] for cells in waiting()] == ["Sol"]


@pytest.mark.parametrize("state", ["open", "dismissed"])
def test_a_renumbered_row_is_still_one_entry(load, state):
    load([*LAWS, "2,Lei,2,s/d,Vetada.,Ilhéus"])
    Rejection.objects.update(state=state)
    load([*LAWS, "3,Lei,2,s/d,Vetada.,Ilhéus"])
    assert [(each.state, each.cells["Item"]) for each in Rejection.objects.all()] == [(state, "3")]


@pytest.mark.parametrize(
    ("rows", "name"),
    [
        (["Zebra,5,Sol,1985"], "bought today.csv"),
        (["Zebra,5,Sol,1985", "Zebra,#REF!,Sol,1985"], "sheet.csv"),
        (["Lua,4,Sol,1985"], "sheet.csv"),
    ],
)
def test_another_record_takes_no_entry_out_of_the_queue(load, rows, name):
    load([*COMICS, "Zebra,#REF!,Sol,1985"])
    assert load([COMICS[0], *rows], name=name)["created"] == 1
    assert [cells["Issue"] for cells in waiting()] == ["#REF!"]


def test_a_row_first_read_as_another_kind_is_mended_as_what_it_is(load, admin_client):
    rows = ["Título,Nº,Editora,Ano", "Zebra,4,,1985"]
    load(rows, "--kind=law")
    load(rows, "--kind=comic")
    form = admin_client.get(f"/admin/comics/comic/add/?rejection={Rejection.objects.get().pk}")
    assert form.context["adminform"].form["title"].value() == "Zebra"
