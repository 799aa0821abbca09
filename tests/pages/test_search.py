import csv
import io
from urllib.parse import parse_qsl, urlsplit

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import etree

from catalog.profiles.terms import forget_vocabulary
from catalog.search.sync import catch_up
from tests.support.catalog import published
from tests.support.searching import act, page_at, texts

MARKUP = '=<img src=x onerror="alert(1)"> & cia'


@pytest.fixture
def acts(council):
    return published(
        act(1, "Regula as licitações.", on="1950-01-02"),
        act(2, "Fixa o papel da feira.", on="1991-01-02", type="decreto", title="Decreto nº 2"),
        act(3, "Cria a feira.", on="1998-01-02", place="br;parana;curitiba", Indexacao="horta"),
        act(4, "Outra &lt;b&gt;feira.", on="2020-01-02", title=MARKUP),
    )


def follow(client, page, selector, text=""):
    link = next(each for each in page.cssselect(selector) if text in each.text_content())
    return page_at(client, link.get("href"))


def test_results_show_marked_words_and_why_they_matched(acts, client):
    assert texts(page_at(client, "/search?q=licitacao"), ".result mark") == ["licitações"]
    assert "Also in the record: horta" in texts(page_at(client, "/search?q=hortas"), ".result p")


def test_facets_narrow_exclude_and_come_off_as_chips(acts, client):
    page = follow(client, page_at(client, "/search"), "#facet-locality .choose", "Bahia")
    assert texts(page, "h1") == ["3 results"]
    assert texts(page, "#facet-locality .choose") == [
        "Brasil 4", "Bahia 3", "Feira de Santana - BA 3", "Paraná 1"
    ]  # fmt: skip
    page = follow(client, page, "[aria-label='Exclude Decreto']")
    assert texts(page, "h1") == ["2 results"]
    assert texts(page, ".chip")[1] == "Remove the filter Type not Decreto ×"
    assert texts(follow(client, page, ".chip", "Bahia"), "h1") == ["3 results"]


def test_a_period_of_the_histogram_opens_into_its_years(acts, client):
    page = follow(client, page_at(client, "/search"), ".histogram a[title='1990–1999: 2']")
    assert texts(page, "h1") == ["2 results"]
    assert [a.get("title") for a in page.cssselect(".histogram a")] == ["1991: 1", "1998: 1"]


def test_an_empty_result_offers_ways_on(acts, client):
    page = page_at(client, "/search?q=lisitação")
    assert texts(follow(client, page, ".lead a"), ".result h2") == ["Lei nº 1"]
    page = page_at(client, "/search?q=licitação de horta&type=lei")
    assert texts(follow(client, page, "main a", "any of these"), "h1") == ["2 results"]


def test_the_advanced_form_writes_a_search(acts, client):
    given = {"go": 1, "any": "papel cria", "none": "horta", "in_title": "decreto", "kind": "law"}
    address = client.get("/search/advanced", given | {"year_to": 2000, "phrase": "da feira"}).url
    assert dict(parse_qsl(urlsplit(address).query)) == {
        "q": '"da feira" papel OR cria -horta title:decreto', "kind": "law", "year_to": "2000"
    }  # fmt: skip
    assert texts(page_at(client, address), ".result h2") == ["Decreto nº 2"]
    assert texts(page_at(client, "/search/advanced?go=1&year_to=x"), ".errorlist")


def test_home_and_browse_lead_to_the_records(acts, client):
    home = page_at(client, "/")
    assert texts(home, ".figure") == ["4"]
    assert texts(follow(client, home, ".shelves a", "Type"), ".choose") == ["Lei 3", "Decreto 1"]
    browse = page_at(client, "/browse")
    assert texts(follow(client, browse, ".samples a", "Decreto"), "h1") == ["1 result"]
    assert texts(page_at(client, "/browse/locality?contains=PARANÁ&order=name"), ".choose") == [
        "Curitiba - PR 1", "Paraná 1"
    ]  # fmt: skip
    page_at(client, "/browse/nothing", 404)


def test_an_empty_catalog_says_what_to_do(db, client):
    assert texts(page_at(client, "/"), ".lead") == ["This catalog is still empty."]


def test_csv_holds_every_page_and_no_formula(acts, client):
    content = client.get("/search.csv?sort=oldest&page_size=1&page=2&-type=decreto").getvalue()
    rows = list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
    assert [row["title"] for row in rows] == ["Lei nº 1", "Lei nº 3", f"'{MARKUP}"]
    assert rows[0]["url"] == f"http://testserver/records/{acts[0].pk}"


def test_the_feed_has_the_latest_change_first(acts, client):
    published(act(1, "Regula as hortas.", on="1950-01-02"))
    feed = etree.fromstring(client.get("/search.atom?q=horta%01").content)
    assert [title.text for title in feed.iterfind("{*}entry/{*}title")] == ["Lei nº 1", "Lei nº 3"]


@pytest.mark.parametrize("path", ["/", "/search", "/browse/type", "/search/advanced"])
def test_text_stays_text(acts, client, path):
    odd = {"q": f"feira OR {MARKUP}", "-type": MARKUP, "contains": MARKUP, "-collection": "\0"}
    assert not page_at(client, path, data=odd).cssselect("main [onerror], .result b")


def test_no_list_makes_more_queries_for_more_rows(council, client, monkeypatch):
    monkeypatch.setattr("catalog.profiles.terms._TRUSTED_SECONDS", 1000)
    paths = ["/", "/search", "/search?q=feira&locality=br&-year=1", "/api/v1/search", "/browse"]
    paths += ["/browse/collection", "/browse/locality", "/search.csv", "/search.atom"]
    paths += ["/search/suggestions?q=fei", "/sitemap.xml", "/sitemap-0.xml"]

    def queries(path):
        forget_vocabulary()
        with CaptureQueriesContext(connection) as made:
            response = client.get(path)
            assert response.status_code == 200 and response.getvalue()
        return len(made)

    counts = []
    for size in (2, 30):
        published(*(act(n, place=f"br;bahia;c{n}", on=f"{1900 + n}") for n in range(1, size)))
        catch_up()
        counts.append({path: queries(path) for path in paths})
    assert counts[0] == counts[1]
