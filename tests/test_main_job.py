"""A librarian publishes laws, and the public and harvesters get them: real processes throughout."""

import pytest
from django.utils import timezone
from oaipmh_scythe import Scythe
from playwright.sync_api import expect

from catalog.formats.oai_responses import datestamp
from tests.support.browser import choose, log_in
from tests.support.catalog import counts
from tests.support.nodes import wait_until
from tests.support.operations import law_sheet

EDIT_AND_WITHDRAW = """
from msgspec.structs import replace
from catalog.records.write import curation
from catalog.records.write import publishing
from catalog.records.models import Record
from catalog.records.submissions import Origin, Submission
edited, withdrawn = Record.objects.order_by("pk")[100:102]
content = replace(edited.data, texts=edited.data.texts[:1])
publishing.publish_one(Submission("law", content, identifier=edited.identifier), Origin("admin"))
curation.withdraw([withdrawn], Origin("admin"))
print(edited.identifier, withdrawn.identifier)
"""


@pytest.fixture
def own_lists(tmp_path):
    return {"feira": (law_sheet(tmp_path / "laws.tsv", range(1, 151)), 150)}


@pytest.fixture
def real_lists(data):
    [feira] = (data / "lexml").rglob("feira_de_santana_normas.csv")
    [portal] = (data / "lexml").rglob("portal_urn_title.csv")
    return {"feira": (feira, 6439), "portal": (portal, 889)}


@pytest.mark.parametrize(
    ("lists", "page_size"),
    [
        ("own_lists", "10"),
        pytest.param("real_lists", "500", marks=[pytest.mark.any_database, pytest.mark.exhaustive]),
    ],
)
def test_acts_are_imported_once_and_harvested_whole(
    request, new_node, assert_xml, lists, page_size
):
    files, node = request.getfixturevalue(lists), new_node(ACERVO_OAI_PAGE_SIZE=page_size)
    for slug, (path, size) in files.items():
        command = ["import", path, "--kind", "law", "--collection", slug, "--extend-profile"]
        assert counts(node.report(*command)) == {"created": size}
        assert counts(node.report(*command)) == {"unchanged": size}
    imported = datestamp(timezone.now())
    node.serve()
    with Scythe(f"{node.url}/oai") as harvester:
        pages = []
        harvester.client.event_hooks["response"].append(lambda answer: pages.append(answer.read()))

        def date_after_the_import():
            # While the worker holds the write lock, a response bears the last change's date.
            date = harvester.identify().xml.getparent().findtext("{*}responseDate")
            return date > imported and date

        since = wait_until(date_after_the_import)
        pages[:] = pages[-1:]
        for prefix in ("oai_lexml", "oai_dc"):
            names = [r.header.identifier for r in harvester.list_records(metadata_prefix=prefix)]
            assert len(names) == len(set(names)) == sum(size for _, size in files.values())
        edited, withdrawn = node.python(EDIT_AND_WITHDRAW).split()
        for prefix in ("oai_lexml", "oai_dc"):
            changed = harvester.list_records(from_=since, metadata_prefix=prefix)
            assert [(r.header.identifier, r.deleted) for r in changed] == [
                (edited, False),
                (withdrawn, True),
            ]
    assert len(pages) > 30
    for page in pages:
        assert_xml(page)


@pytest.mark.any_database
def test_a_librarian_adds_a_law_and_the_public_finds_it(node, page):
    urn = "urn:lex:br:federal:lei:1989-01-05;7716"
    log_in(page, node.serve("--demo"))
    page.goto(f"{node.url}/admin/laws/law/add/")
    page.select_option("#id_collection", label="Legislação federal (demonstração)")
    choose(page, "id_locality", "bras", "Brasil")
    choose(page, "id_authority", "fed", "Federal")
    choose(page, "id_type", "lei", "Lei")
    page.fill("#id_date", "05/01/1989")
    page.fill("#id_number", "7.716")
    expect(page.locator("#urn-preview")).to_have_text(urn, timeout=60_000)
    expect(page.locator("#id_title")).to_have_value("Lei nº 7.716, de 5 de janeiro de 1989")
    page.fill("#id_summary", "Pune a discriminação por raça ou cor.")
    page.fill("#id_items-0-url", "https://legislacao.example.org/lei/7716.html")
    page.click("#relationships-group .add-row a")
    page.select_option("#id_relationships-0-type", "regulamenta")
    choose(
        page, "id_relationships-0-target", "CRFB", "Constituição de 5 de outubro de 1988 (Brasil)"
    )
    page.click("input[name=_save]")
    expect(page.locator(".messagelist .success")).to_contain_text("Lei nº 7.716", timeout=60_000)

    page.goto(node.url)
    page.locator("[name=q]").first.fill("discriminacao raca")
    page.locator("[name=q]").first.press("Enter")
    page.get_by_role("link", name="Lei nº 7.716").first.click()
    expect(page.locator("main")).to_contain_text("Pune a discriminação", timeout=60_000)

    assert page.goto(f"{node.url}/urn/{urn}").status == 200
    expect(page.locator("h1")).to_contain_text("Lei nº 7.716")
    assert page.locator("a[href='https://legislacao.example.org/lei/7716.html']").count()
