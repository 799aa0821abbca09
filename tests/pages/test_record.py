import datetime
import json

import pytest
from django.template.loader import render_to_string
from lxml import etree

from catalog.formats.abnt import access_note
from catalog.records.submissions import Origin
from catalog.records.write.curation import withdraw
from resolver.pages import crawlers
from tests.support.catalog import law, published
from tests.support.searching import act, page_at, texts


@pytest.mark.parametrize(
    ("content", "reference"),
    [
        (
            act(7, "Cria a feira", place="br;parana;curitiba"),
            "CURITIBA (PR). Lei nº 7. Cria a feira. Curitiba, 2020.",
        ),
        (
            law(8, "Protege.", urn="urn:lex:br:federal:lei:1990-09-11;8"),
            "BRASIL. Lei nº 8. Protege. Brasília, DF, 1990.",
        ),
        (
            law(9, "Aprova.", urn="urn:lex:br:senado.federal:resolucao:1990-09-11;9"),
            "BRASIL. Senado Federal. Lei nº 9. Aprova. Brasília, DF, 1990.",
        ),
    ],
)
def test_a_law_is_cited_as_abnt_asks(council, client, content, reference):
    [record] = published(content)
    page = page_at(client, record.get_absolute_url())
    [link] = texts(page, "#permanent-link")
    assert texts(page, "#reference")[0].startswith(f"{reference} Disponível em: {link}. Acesso em:")
    assert texts(page_at(client, link), "h1") == [record.label]


def test_may_is_the_one_month_not_abbreviated():
    assert access_note("x", datetime.date(2026, 5, 1)).endswith("1 maio 2026.")
    assert access_note("x", datetime.date(2026, 3, 9)).endswith("9 mar. 2026.")


def test_a_record_describes_itself_to_machines(council, client):
    title = "Lei </script><script>alert(1)</script>"
    [record] = published(act(1, title=title))
    page = page_at(client, f"/records/{record.identifier}")
    [described] = [json.loads(s.text) for s in page.cssselect("script:not([src])")]
    assert (described["@type"], described["name"]) == ("Legislation", title)
    assert described["legislationIdentifier"] == record.data.urn
    assert page.cssselect("[rel=canonical]")[0].get("href").endswith(record.get_absolute_url())
    forms = page.cssselect(".keeping .links a")
    assert len(forms) >= 2
    assert all(record.identifier in client.get(a.get("href")).text for a in forms)


def test_error_pages_offer_a_search(council, client):
    [record] = published(act(1))
    withdraw([record], Origin("admin"))
    for path, status in ((record.get_absolute_url(), 410), ("/records/9999", 404), ("/x", 404)):
        page = page_at(client, path, status)
        assert page.cssselect("[name=q]") and "Lei nº 1" not in page.text_content()


def test_the_page_for_a_server_error_needs_no_database():
    assert "Something went wrong" in render_to_string("500.html")


def test_sitemaps_list_each_public_record_once(council, client, monkeypatch):
    def places(address):
        return [loc.text for loc in etree.fromstring(client.get(address).content).iter("{*}loc")]

    monkeypatch.setattr(crawlers, "BLOCK", 2)
    records = published(*map(act, range(1, 7)))
    withdraw(records[1:4], Origin("admin"))
    robots = client.get("/robots.txt").text
    assert "Disallow: /search\n" in robots
    _, *blocks = places(robots.partition("Sitemap: ")[2].strip())
    assert [place for block in blocks for place in places(block)] == [
        f"http://testserver/records/{record.pk}" for record in (records[0], *records[4:])
    ]


@pytest.mark.parametrize(
    ("back", "expected"),
    [("/search?q=a%26b", "/search?q=a%26b"), ("//example.org", "/"), ("x:y", "/"), ("/\n", "/")],
)
def test_the_language_switch_returns_to_this_site_only(db, client, back, expected):
    assert client.get("/language/pt-br", {"next": back}).url == expected
    assert page_at(client, "/").get("lang") == "pt-br"
    page_at(client, "/language/xx", 404)
