"""Dry runs and the admin's preview: exact, complete, and in no one's way."""

import json
import subprocess

import pytest

from catalog.imports.admin import upload as upload_admin
from catalog.imports.models import Default, Upload
from catalog.laws.models import Law
from catalog.records.write import publishing
from tests.support.admin_forms import form_values, save
from tests.support.catalog import codes, counts
from tests.support.importing import edit, run_queued_tasks, send, upload
from tests.support.operations import connect, everything, importing, law_sheet, number_of

HEAD = "tipo,numero,data,ementa,localidade"
BARE = ["tipo,numero,data,ementa", "Lei,9,02/01/2020,Cria o porto."]


def act(number, summary="Cria a escola.", date="02/01/2020"):
    return f"Lei,{number},{date},{summary},Ilhéus - BA"


@pytest.fixture
def second_sheet(load, admin_client):
    """One row each is changed, in conflict, rejected and new, after ten that are unchanged."""
    load([HEAD, *map(act, range(1, 13))])
    edit(admin_client, Law.objects.get(number="12"), summary="À mão.")
    changes = [act(11, "Cria a creche."), act(12, "Outra."), act(13, date="31/02/2020"), act(14)]
    return [HEAD, *map(act, range(1, 11)), *changes]


def test_a_dry_run_gives_the_totals_and_differences_and_keeps_nothing(second_sheet, load):
    before, report = everything(), load(second_sheet, "--dry-run", "--default", "keywords=")
    assert everything() == before
    assert counts(report) == {"created": 1, "updated": 1, "unchanged": 11, "rejected": 1}
    [difference] = report["differences"]
    assert (report["conflicts"], difference["row"], difference["fields"]) == (
        1,
        12,
        [{"label": "Ementa", "before": "Cria a escola.", "after": "Cria a creche."}],
    )


def test_a_dry_run_sees_its_own_earlier_batches(load, monkeypatch):
    monkeypatch.setattr(publishing, "BATCH", 2)
    rows = [f"identificador,{HEAD}", f"a,{act(1)}", f",{act(2)}", f",{act(2)}", f"a,{act(3)}"]
    before, foreseen = everything(), load(rows, "--dry-run")
    assert everything() == before
    assert counts(foreseen) == counts(load(rows)) == {"created": 2, "skipped": 1, "rejected": 1}


def test_a_dry_run_finishes_while_another_writer_holds_the_lock(node, tmp_path):
    node.run(*importing(law_sheet(tmp_path / "a.tsv", range(3))))
    sheet = law_sheet(tmp_path / "b.tsv", range(1200), "Outra")
    lock = f"SELECT pg_advisory_lock({int.from_bytes(b'acervo')})"
    with connect(node) as writer:
        writer.execute(lock if node.database_url else "BEGIN IMMEDIATE")
        for slug, updated in (("feira", 3), ("nova", 0)):
            dry = node.start(*importing(sheet, slug), "--dry-run", "--json", stdout=subprocess.PIPE)
            report = json.loads(dry.communicate(timeout=50)[0])
            assert (report["created"], report["updated"]) == (1200 - updated, updated)
    assert (number_of(node), number_of(node, "records_collection")) == (3, 1)


@pytest.mark.parametrize("is_large", [False, True])
def test_the_preview_covers_the_whole_file(second_sheet, admin_client, monkeypatch, is_large):
    monkeypatch.setattr(upload_admin, "_ROWS_AT_ONCE", 5 if is_large else 1000)
    address = send(admin_client, second_sheet)
    assert ("Every row is being checked" in admin_client.get(address).text) == is_large
    run_queued_tasks()
    page = admin_client.get(address)
    assert {each["label"]: each["count"] for each in page.context["forecast"]["totals"]} == {
        "new": 1,
        "changed": 1,
        "unchanged": 10,
        "in conflict": 1,
        "rejected": 1,
    }
    assert "<del>escola.</del><ins>creche.</ins>" in page.text
    assert Law.objects.count() == 12
    save(admin_client, address, {"overwrite": "on"})
    admin_client.get(address)
    run_queued_tasks()
    assert admin_client.get(address).context["forecast"]["totals"][1]["count"] == 2


def test_repeated_problems_are_counted_and_the_most_serious_come_first(load):
    rows = [f"{HEAD},cor,peso", *(f"{act(n, date='31/02/2020')},azul,1" for n in range(1, 31))]
    summary = load([*rows, f"{act(40, date='30/02/2020')},,"])["summary"]
    assert [(each["code"], each["count"], each["rows"]) for each in summary[:2]] == [
        ("date-impossible", 30, [2, 3, 4, 5, 6]),
        ("date-impossible", 1, [32]),
    ]
    assert "“cor”, “peso”" in summary[-1]["message"]


def test_a_collection_remembers_its_defaults_until_they_are_cleared(load, admin_client):
    assert counts(load(BARE, "--default", "locality=Nenhures")) == {"rejected": 1}
    assert not Default.objects.exists()
    load(BARE, "--default", "locality=Ilhéus - BA", "--default", "keywords=portos")
    report = load([BARE[0], "Lei,10,02/01/2020,Cria o cais."])
    assert "defaults-remembered" in codes(report, "warning")
    assert set(Law.objects.values_list("locality", "keywords")) == {("br;bahia;ilheus", "portos")}
    assert form_values(admin_client.get(send(admin_client, BARE)))["default_keywords"] == "portos"
    upload(admin_client, [BARE[0], "Lei,11,02/01/2020,Cria o farol."], default_keywords="")
    assert Law.objects.get(number="11").keywords == ""
    assert list(Default.objects.values_list("field", flat=True)) == ["locality"]
    assert Upload.objects.first().state == "done"


def test_a_publisher_with_one_place_supplies_it(load, council):
    slug = council.collection.slug
    assert counts(load(BARE, collection=slug)) == {"created": 1}
    assert Law.objects.get().locality == "br;bahia;feira.santana"
    council.rules.create(locality="br;bahia;ilheus", authority="municipal", type="lei")
    assert counts(load([BARE[0], "Lei,10,02/01/2020,Outra."], collection=slug)) == {"rejected": 1}


def test_a_repeated_problem_gives_its_first_rows_in_order(load):
    load([HEAD, *map(act, range(3, 9))])
    summary = load([HEAD, *map(act, range(1, 9))])["summary"]
    [assumed] = (each for each in summary if each["field"] == "authority")
    assert (assumed["count"], assumed["rows"]) == (8, [2, 3, 4, 5, 6])
