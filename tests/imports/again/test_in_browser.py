"""A council's list goes in twice, in Portuguese, and the corrections between stay."""

import csv
import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import log_in
from tests.support.catalog import CITY
from tests.support.operations import number_of, sql

SET_UP = """
from catalog.records.models import Collection
Collection.objects.create(slug="feira", name="Câmara de Feira de Santana")
"""
SLOWLY = {"timeout": 180_000}


def preview(page, node, path):
    page.goto(f"{node.url}/admin/imports/upload/add/")
    page.set_input_files("#id_file", path)
    page.get_by_role("button", name="Enviar").click()
    page.check("#id_extend_profile")
    page.locator("[name=preview]").click()
    return page.locator("#forecast")


def finish(page):
    page.locator("[name=start]").click()
    expect(page.locator("#state")).to_have_text("Concluída", **SLOWLY)


def correct(page, node, pk, field, value):
    page.goto(f"{node.url}/admin/laws/law/{pk}/change/")
    page.fill(f"#id_{field}", value)
    page.click("input[name=_save]")
    expect(page.locator(".messagelist .success")).to_be_visible(**SLOWLY)


@pytest.fixture
def own_list(tmp_path):
    rows = (
        f"urn:lex:{CITY}:camara.municipal:resolucao:1948;{n},Resolução nº {n}/1948,Feira {n}."
        for n in range(1, 6)
    )
    (path := tmp_path / "own" / "normas.csv").parent.mkdir()
    path.write_text("\n".join(["urn,epigrafe,ementa", *rows]), encoding="utf-8")
    return path, 5


@pytest.fixture
def real_list(data):
    return data / "lexml" / "legislation" / "feira_de_santana_normas.csv", 6439


@pytest.mark.any_database
@pytest.mark.parametrize(
    "acts", ["own_list", pytest.param("real_list", marks=pytest.mark.exhaustive)]
)
@pytest.mark.exhaustive
def test_corrections_outlive_the_next_upload(request, node, new_page, tmp_path, acts):
    sheet, size = request.getfixturevalue(acts)
    written = f"{size:,}".replace(",", r"\.?")
    node.python(SET_UP)
    log_in(page := new_page(locale="pt-BR"), node.serve())
    expect(preview(page, node, sheet)).to_contain_text(re.compile(f"{written} novos"), **SLOWLY)
    assert number_of(node) == 0
    finish(page)

    records = sql(node, "SELECT id, identifier FROM records_record ORDER BY id LIMIT 3")
    corrections = [
        ("summary", "Designa a escriturária interina.", "Designa a escriturária interina."),
        ("title", "Resolução nº 2, do porteiro", "Resolução nº 2, do porteiro"),
        ("date", "15/07/1948", "1948-07-15"),
    ]
    for (pk, _), (field, value, _) in zip(records, corrections, strict=True):
        correct(page, node, pk, field, value)
    expect(preview(page, node, sheet)).to_contain_text(
        re.compile(f"{written} sem mudança"), **SLOWLY
    )
    finish(page)
    assert number_of(node) == size
    for (pk, identifier), (*_, shown) in zip(records, corrections, strict=True):
        page.goto(f"{node.url}/records/{pk}")
        expect(page.locator("main")).to_contain_text(shown)
        asked = {"verb": "GetRecord", "metadataPrefix": "oai_lexml", "identifier": identifier}
        assert shown in node.get("/oai", **asked).text

    with sheet.open(encoding="utf-8", newline="") as file:
        header, first, *_ = csv.reader(file)
    first[header.index("ementa")] = "Nomeia a escriturária."
    with (tmp_path / sheet.name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header, first])
    expect(preview(page, node, tmp_path / sheet.name)).to_contain_text("1 em conflito")
    finish(page)
    page.get_by_role("link", name="escolha o valor que fica").click()
    page.get_by_role("button", name="Usar este").click()
    expect(page.locator(".messagelist .success")).to_be_visible()
    assert "Nomeia a escriturária." in node.get(f"/records/{records[0][0]}").text
