"""Publication, authors, subjects, status and end date, through each door."""

import csv
import json

import pytest
from django.core.management import call_command

from catalog.laws.models import Law
from tests.support.admin_forms import form_errors, save
from tests.support.catalog import codes, counts
from tests.support.importing import load as load
from tests.support.rest import Caller
from tests.support.searching import numbers, page_at, results, texts

PLACE = ("--default", "locality=Ilhéus - BA")
FULL = [
    "tipo,numero,data,ementa,Assunto,Data de publicação,Veículo,Autoria,Tema,Situação,Vigente até",
    "Lei,1,02/01/2020,Cria a feira.,feira,03/01/2020,Jornal Oficial,Lima; Melo,Saúde,Em vigor,"
    "31/12/90",
]


def forces():
    return dict(Law.objects.values_list("number", "force"))


def test_a_status_column_gives_the_force_and_an_unknown_wording_is_kept(load):
    statuses = ["Em vigor", "Revogada", "Revogada parcialmente", "Sob consulta", ""]
    rows = [f"Lei,{n},2020,{status}" for n, status in enumerate(statuses, 11)]
    report = load(["tipo,numero,ano,Situação", *rows], *PLACE)
    assert codes(report, "warning").count("status-unknown") == 1
    assert [n for n, force in forces().items() if force != "in-force"] == ["12"]
    assert Law.objects.get(number="14").legal_status == "Sob consulta"


@pytest.mark.parametrize(
    ("header", "cell", "force"),
    [
        ("Vigência", "Revogada", "repealed"),
        ("Vigência", "01/02/2020", "in-force"),
        ("Revogada?", "Sim", "repealed"),
        ("Revogada?", "Não", "in-force"),
        ("Vigente", "Não", "expired"),
        ("Revogada por", "Lei 5/2021", "repealed"),
        ("Data de revogação", "01/02/2021", "repealed"),
        ("data_vigencia", "2021-02-01", "expired"),
        ("Fim da vigência", "31/12/9999", "in-force"),
    ],
)
def test_other_ways_in_which_lists_say_it(load, header, cell, force):
    report = load([f"tipo,numero,ano,{header}", f"Lei,1,2020,{cell}"], *PLACE)
    assert forces() == {"1": force} and "status-unknown" not in codes(report, "warning")


def test_a_sheet_imported_before_fills_the_new_fields_in(load, acervo, client, tmp_path):
    unknown = [f"--map={header}=" for header in FULL[0].split(",")[5:]]
    load(FULL, *PLACE, *unknown)
    assert counts(report := load(FULL)) == {"updated": 1} and not report.get("conflicts")
    shown = client.get("/api/v1/laws/").json()["results"][0]
    expected = {
        "keywords": "feira",
        "gazette_date": "2020-01-03",
        "gazette": "Jornal Oficial",
        "authors": ["Lima", "Melo"],
        "topics": ["Saúde"],
        "legal_status": "Em vigor",
        "end_date": "2090-12-31",
    }
    assert {name: shown[name] for name in expected} == expected
    assert numbers("author:melo") == numbers(results("subject=Saúde")) == [1]

    page = page_at(client, shown["page"])
    assert "3 de janeiro de 2020" in texts(page, "dd")
    assert (
        f"Cria a feira. Jornal Oficial, Ilhéus, 3 jan. 2020. "
        f"Disponível em: http://testserver/urn/{shown['urn']}."
    ) in texts(page, "#reference")[0]
    data = json.loads(page.cssselect("[type='application/ld+json']")[0].text)
    assert (data["datePublished"], data["author"]) == ("2020-01-03", ["Lima", "Melo"])
    dublin_core = Law.objects.get().renditions.get(prefix="oai_dc").body
    for part in ("Melo</dc:contributor>", "Jornal Oficial</dc:source>", "Saúde</dc:subject>"):
        assert part in dublin_core

    for form in ("xml", "csv"):
        call_command("export", "--kind=law", f"--format={form}", f"--output={tmp_path}/out.{form}")
        assert counts(acervo("import", tmp_path / f"out.{form}")) == {"unchanged": 1}
    [row] = csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    assert list(row)[list(row).index("url") + 1] == "gazette_date" and row["force"] == "in-force"


def test_a_bad_date_erases_nothing_at_any_door(load, admin_client, admin_user):
    load(FULL, *PLACE)
    report = load([FULL[0], FULL[1].replace("31/12/90", "31/02/2030")])
    assert counts(report) == {"unchanged": 1} and "end_date-unreadable" in codes(report, "warning")
    record = Law.objects.get()
    refused = save(admin_client, record.admin_url, {"gazette_date": "ontem"})
    assert list(form_errors(refused)) == ["gazette_date"]

    rest, address = Caller(admin_user), f"laws/{record.pk}/"
    assert "end_date" in str(rest.patch(address, {"end_date": "31/02/2030"}, status=400))
    early = rest.patch(address, {"end_date": "01/01/2020"})
    assert (early["end_date"], early["force"]) == ("2020-01-01", "expired")
    assert [each["code"] for each in early["warnings"]] == ["date-before-act"]
    assert save(admin_client, record.admin_url, {"end_date": "1/2/2099"}).status_code == 302
    assert Law.objects.values_list("end_date", "force").get() == ("2099-02-01", "in-force")


def test_a_default_fills_only_an_empty_publication_date(load):
    load(FULL, *PLACE)
    rows = ["tipo,numero,data,ementa", "Lei,1,02/01/2020,Cria a feira.", "Lei,2,02/01/2020,Outra."]
    load(rows, "--default", "gazette_date=05/01/2020")
    assert dict(Law.objects.values_list("number", "gazette_date")) == {
        "1": "2020-01-03",
        "2": "2020-01-05",
    }


def test_an_author_and_a_status_do_not_settle_a_sheets_kind(load):
    laws = [
        "urn,Situação,Data de publicação,Autoria",
        "urn:lex:br:federal:lei:2020;1,Revogada,,Lima",
    ]
    load(laws, collection="acts")
    assert forces() == {"1": "repealed"}
    theses = [
        "título,autor,ano,tipo,grau,tema,status",
        'Marés,"Lima, Ana",2004,Tese,Doutorado,Mar,ok',
    ]
    assert counts(load(theses, collection="library")) == {"created": 1} and len(forces()) == 1
