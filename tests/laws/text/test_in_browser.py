"""The text's page on a phone."""

import pytest
from playwright.sync_api import expect

pytestmark = [pytest.mark.exhaustive, pytest.mark.any_database]
_FILL = """
from tests.support.catalog import make_publisher
from tests.support.texts import law_with
make_publisher(7, "Câmara")
lines = [f"Art. {n}. A banca {n} abre cedo, e fecha quando acaba a fruta." for n in range(1, 61)]
law_with("\\n".join([*lines, "| " + "Coluna | " * 20, "| " + "1.000,00 | " * 20]))
"""


def test_a_reader_opens_a_provision_and_moves_about(node, new_page):
    node.python(_FILL)
    address = f"{node.serve().url}/urn/urn:lex:br;bahia;feira.santana:municipal:lei:2020-03-04;1"
    page = new_page(viewport={"width": 360, "height": 700})
    page.goto(f"{address}!art40")
    expect(page.locator("#art40")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.get_by_role("button", name="Contents").click()
    page.locator("#contents").get_by_role("link", name="Art. 12", exact=True).click()
    expect(page.locator("#contents")).to_be_hidden()
    expect(page.locator("#art12")).to_be_in_viewport()
    page.locator("#art13 .label").click()
    expect(page).to_have_url(f"{address}!art13")
    expect(page.locator(".asked")).to_have_id("art13")
