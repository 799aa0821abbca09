"""What people keep in a sheet beside its records."""

import json

import pytest

from catalog.comics.models import Comic
from catalog.laws.models import Item, Law
from catalog.theses.models import Thesis
from tests.support.catalog import codes, counts

ACTS = ["tipo,numero,ementa", "Lei,7,Cria a feira."]
DEFAULTS = ("--default=locality=Ilhéus", "--default=year=2020")
COMICS = "Title,Issue,Publisher,Year,Language"


@pytest.mark.parametrize("header", ["Item", "Arquivo"])
def test_a_counter_is_no_address(load, header):
    rows = [f"{header},{ACTS[0]},link", f"1,{ACTS[1]},https://example.org/7"]
    load(rows, *DEFAULTS)
    assert [item.url for item in Item.objects.all()] == ["https://example.org/7"]


@pytest.mark.parametrize(
    "footer",
    ["Total de normas:,12,", "TOTAL GERAL,1", "Total: 12", "Atualizado em 10/07/2019", "Fonte: X"],
)
def test_a_footer_is_skipped_with_a_warning(load, footer):
    report = load([*ACTS, footer], *DEFAULTS)
    assert counts(report) == {"created": 1, "skipped": 1}
    assert "footer-skipped" in codes(report, "warning")


def test_a_title_that_starts_like_a_footer_is_a_record(load):
    rows = [COMICS, "Total Eclipse,1", "Total de Nada,1,Ipê,1990", "Fonte: a origem,2"]
    assert counts(load(rows, "--default=publisher=Ipê", "--default=date=1990")) == {"created": 3}


def test_a_theses_page_count(load):
    load(["Título,Autor,Nível,Nº de páginas", "Marés,Rui Luz,Mestrado,120"])
    assert Thesis.objects.get().pages == "120"


def test_a_complete_run_is_divided_and_its_series_shows_the_gaps(load, client):
    load([COMICS, "Tatu,1 ao 3 (completa),Ipê,1990,por", 'Tatu,"5, 8-10",Ipê,1990,por'])
    assert [c.number for c in Comic.objects.order_by("pk")] == ["1", "2", "3", "5", "8", "9", "10"]
    assert client.get("/comics/series/tatu").context["gaps"] == "4, 6-7"


@pytest.mark.parametrize("cell", ["1 a 12 (falta o 5)", "1-12 (menos o 5)", "1 ao 12 exceto 5"])
def test_a_range_with_another_remark_is_not_divided_silently(load, cell):
    report = load([COMICS, f"Tatu,{cell},Ipê,1990,por"])
    assert (counts(report), codes(report, "warning")) == ({"created": 1}, ["range-kept"])


def test_a_comics_ambiguous_dates_warn_once_and_can_be_chosen(load):
    rows = ["Title,Issue,Publisher,Date,Language", *(f"Tatu,{n},Ipê,3/5/1998,por" for n in "12")]
    assert len(codes(load(rows), "warning")) == 1
    assert counts(load(rows, "--dates=mdy")) == {"updated": 2}
    assert {each.date for each in Comic.objects.all()} == {"1998-03-05"}


@pytest.mark.parametrize("indent", [None, 1])
def test_nan_in_json_is_an_empty_cell(load, indent):
    act = {"tipo": "Lei", "ementa": 'Diz "NaN", e NaN.', "apelido": float("nan")}
    text = json.dumps([act | {"numero": n} for n in (1, 2)], indent=indent)
    assert counts(load([text], *DEFAULTS)) == {"created": 2}
    assert set(Law.objects.values_list("summary", "nickname")) == {(act["ementa"], "")}


def test_malformed_json_is_refused_with_its_line(load):
    lines = ['{"tipo": "Lei", "numero": NaN}', '{"tipo": "Lei" "numero": 2}']
    [problem] = load(lines)["problems"]
    assert "line and column 2:16" in problem["message"]


def test_a_header_given_as_a_field_gets_the_fields_name(load):
    [problem] = load(ACTS, "--default=localidade=Ilhéus")["problems"]
    assert "Did you mean “locality”?" in problem["message"]
