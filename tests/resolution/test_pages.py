"""The resolver's pages and JSON, as a browser and a program get them."""

import pytest
from lxml import html

from catalog.formats.lexml.record import Item
from tests.support.catalog import CITY, law, published

WORK = f"urn:lex:{CITY}:municipal:lei:2020-03-04;1"
URL = "https://camara.example.org/1"


def page_of(response, status=200):
    assert response.status_code == status
    return html.fromstring(response.text).find(".//main")


def outside_links(page):
    return set(page.xpath(".//article//a[contains(@href, 'example.org')]/@href"))


@pytest.mark.parametrize(
    "path", [f"/urn/{WORK}", f"/{WORK}", f"/resolve?q={WORK.replace(';', '%3B')}"]
)
def test_one_address_is_linked_and_not_framed(client, db, path):
    published(law())
    page = page_of(client.get(path))
    assert page.findtext(".//h1") == "Lei nº 1"
    assert page.find(".//iframe") is None
    assert outside_links(page) == {URL}


def test_only_an_exact_match_with_one_address_redirects(client, db):
    second = (Item("https://a.example.org/2", 7), Item("https://b.example.org/2", 8))
    published(law(), law(2, items=second))
    assert client.get(f"/urn/{WORK}?redirect=1")["Location"] == URL
    for name in (f"{WORK}!art1", WORK.replace("2020-03-04", "2020"), f"{WORK[:-1]}2"):
        assert client.get(f"/urn/{name}?redirect=1").status_code == 200
    assert "art. 1º" in page_of(client.get(f"/urn/{WORK}!art1")).find_class("notice")[0].text


def test_only_web_addresses_are_linked(client, db):
    published(law(items=(Item("ftp://files.example.org/1", 7),)))
    page = page_of(client.get(f"/urn/{WORK}?redirect=1"))
    assert not outside_links(page)
    assert client.get("/api/v1/resolve", {"q": WORK}).json()["results"][0]["items"] == []


@pytest.fixture
def versions(db):
    def version(suffix, *copies):
        items = tuple(Item(f"https://example.org/{name}", n, format=f) for name, n, f in copies)
        return law(urn=WORK + suffix, items=items)

    published(
        version("@2020-03-05;publicacao;2020-03-05", ("old", 7, "text/html")),
        version("@2021-06-01;alteracao;2021-06-01", ("new", 7, "text/html")),
        version("@2021-06-01;alteracao;2021-06-01", ("pdf", 8, "application/pdf")),
        version("@2021-06-01;alteracao;2021-06-01~texto;en", ("en", 7, "text/html")),
    )


@pytest.mark.parametrize(
    ("query", "match", "copies"),
    [
        ({}, "exact", "en new old pdf"),
        ({"date": "31/05/2021"}, "exact", "old"),
        ({"date": "2021-06-01", "language": "pt"}, "exact", "new pdf"),
        ({"language": "EN"}, "exact", "en"),
        ({"format": "pdf"}, "exact", "pdf"),
        ({"format": "image/png"}, "broader", "en new old pdf"),
        ({"form": "imagem"}, "broader", "en new old pdf"),
        ({"date": "31/02/2021"}, "broader", "en new old pdf"),
    ],
)
def test_parameters_choose_among_versions_and_copies(client, versions, query, match, copies):
    wanted = {f"https://example.org/{name}" for name in copies.split()}
    answer = client.get("/api/v1/resolve", {"q": WORK} | query).json()
    assert answer["match"] == match
    assert {item["url"] for each in answer["results"] for item in each["items"]} == wanted
    assert outside_links(page_of(client.get(f"/urn/{WORK}", query))) == wanted


def test_an_earlier_version_points_to_the_latest(client, versions):
    page = page_of(client.get(f"/urn/{WORK}@versao.vigente.em;2021-01-01"))
    assert "Version of 2021-06-01" in page.find_class("notice")[-1].text_content()
    assert page.xpath(".//form[.//input[@name='date']]/@action") == [f"/urn/{WORK}"]


def test_a_gazette_opens_at_its_page(client, db):
    name = "urn:lex:br:imprensa.nacional:publicacao.oficial;diario.oficial.uniao:1997-07-17;222"
    published(law(urn=name, items=(Item("https://dou.example.org/222?p=${pagina}", 7),)))
    assert client.get(f"/urn/{name}!pag16_col1?redirect=1")["Location"].endswith("/222?p=16")
    assert client.get(f"/urn/{name}?redirect=1")["Location"].endswith("/222?p=1")


def test_several_candidates_are_all_shown(client, db):
    other = WORK.replace("2020-03-04", "1999")
    published(law(), law(urn=other))
    page = page_of(client.get("/resolve", {"q": "art. 2º da Lei municipal 1", "redirect": "1"}))
    assert page.xpath(".//h2/a/@href") == [f"/urn/{WORK}!art2", f"/urn/{other}!art2"]


def test_a_miss_offers_a_search_for_the_parts(client, db):
    [record] = published(law(4321))
    wrong_year = f"urn:lex:{CITY}:municipal:lei:2019;4321"
    answer = client.get("/api/v1/resolve", {"q": wrong_year}).json()
    assert (answer["match"], answer["results"][0]["identifier"]) == ("search", record.identifier)
    assert page_of(client.get(f"/urn/{wrong_year}"), 404).findtext(".//h2/a") == "Lei nº 4321"


@pytest.mark.parametrize(
    "text", ["urn:lex:br:federal:lei:1800;77", "<b>x", "\0", "urn:" * 2000, ""]
)
def test_the_api_always_answers_200(client, db, text):
    response = client.get("/api/v1/resolve", {"q": text, "date": "\0", "form": "ж;@"})
    answer = response.json()
    assert (response.status_code, answer["match"], answer["results"]) == (200, "none", [])
    assert answer["notice"]
    page = client.get("/resolve", {"q": text})
    assert page.status_code == (404 if text.strip("\0") else 200) and "<b>x" not in page.text


def test_the_accept_header_chooses_the_representation(client, db):
    [record] = published(law())
    response = client.get(f"/urn/{WORK}", headers={"Accept": "application/json"})
    assert "Accept" in response["Vary"].split(", ")
    assert response.json() == client.get("/api/v1/resolve", {"q": WORK}).json()
    assert response.json()["results"][0]["identifier"] == record.identifier
    for path in (f"/urn/{WORK}", f"/api/v1/resolve?q={WORK}"):
        response = client.get(path, headers={"Accept": "text/html;q=0.1, application/ld+json"})
        assert response["Content-Type"] == "application/ld+json"
        node = response.json()
        assert (node["@type"], node["legislationIdentifier"]) == ("Legislation", WORK)
        assert node["encoding"][0]["contentUrl"] == URL
    assert client.get(f"/urn/{WORK}", headers={"Accept": "*/*"}).text.startswith("<!DOCTYPE")


def test_anyone_may_post_a_text_for_its_citations(client, db):
    def post(**body):
        return client.post("/api/v1/citations", body, content_type="application/json")

    assert post(text=" 📜 Lei 2135/00", context=WORK).json() == {
        "citations": [
            {
                "start": 3,
                "end": 14,
                "text": "Lei 2135/00",
                "urn": f"urn:lex:{CITY}:municipal:lei:2000;2135",
            }
        ]
    }
    assert post(text="").json() == {"citations": []}
    assert post().status_code == 400
    refused = post(text="Lei 1/90", context="Feira")
    assert refused.status_code == 400 and "not a LexML URN" in refused.text


def test_a_pasted_text_comes_back_with_links(client, db):
    published(law())
    text = "<i>Ver</i> o art. 2º da Lei 1/2020\ne a CLT."
    page = page_of(client.post("/citations", {"text": text, "context": "Lei municipal 1/2020"}))
    [linked] = page.find_class("linked")
    assert linked.text_content() == text
    assert [(a.get("href"), a.get("class")) for a in linked.iter("a")] == [
        (f"/urn/{WORK}!art2", None),
        ("/urn/urn:lex:br:federal:decreto.lei:1943-05-01;5452", "absent"),
    ]
    page = page_of(client.post("/citations", {"text": text, "context": "uma lei"}))
    assert "not a LexML URN" in page.find_class("notice")[0].text
