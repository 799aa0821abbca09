"""Held files and covers on the public pages and in the resolver."""

import json

import pytest
from django.db import connection
from django.template import engines
from django.test.utils import CaptureQueriesContext
from lxml import html

from catalog.comics.collectors import enrol
from catalog.comics.views import collector
from catalog.files import reading
from catalog.files.texts import extract_pending
from catalog.laws.copies import copies_of
from catalog.laws.models import Item
from catalog.records.kinds import kind_named
from catalog.search.sync import catch_up
from resolver.pages.listing import listed
from tests.support.catalog import CITY, law, published
from tests.support.comics import comic, shelve
from tests.support.documents import docx, pdf, picture
from tests.support.files import holding, stored
from tests.support.searching import page_at, results, texts

WORK = f"urn:lex:{CITY}:municipal:lei:2020-03-04;1"
HOST = "http://testserver"
EMBARGO = {"access": "embargoed", "embargo": "2999-01-02"}


def a_pdf(name="lei.pdf", **settings):
    return stored(name, pdf(f"Primeira de {name}", f"Segunda de {name}"), **settings)


def cover(**settings):
    return stored("capa.jpg", picture(), role="cover", **settings)


def a_law(*files, **parts):
    [record] = published(law(**parts))
    return holding(record, *files)


def attribute(page, selector, name):
    return [each.get(name) for each in page.cssselect(selector)]


def framed(page):
    return [src.partition("navpanes")[0][:-1] for src in attribute(page, "#document iframe", "src")]


def sample_of(kind):
    submission = next(iter(kind_named(kind).demo()))
    return published(submission.content, kind=kind, collection=submission.collection)[0]


@pytest.mark.parametrize("kind", ["law", "comic", "thesis"])
def test_every_kind_lists_its_files_and_links_only_the_open_ones(db, client, editor_of, kind):
    closed = a_pdf("a.pdf", access="restricted"), a_pdf("b.pdf", **EMBARGO)
    files = *closed, a_pdf("anexo.pdf", role="annex"), a_pdf("nº 1 #2.pdf"), cover()
    record = holding(sample_of(kind), *files)
    here = record.get_absolute_url()
    page = page_at(client, here)
    text, annex = f"{here}/files/n%C2%BA%201%20%232.pdf", f"{here}/files/anexo.pdf"
    assert attribute(page, ".held [download]", "href") == [text, annex]
    assert framed(page) == [text] and client.get(text).status_code == 200
    assert texts(page, ".closed") == ["Restricted access", "Under embargo until Jan. 2, 2999"]
    assert attribute(page, "[property='og:image']", "content") == [
        f"{HOST}{here}/files/capa.jpg/thumbnail"
    ]
    for path in (here, f"{here}?file=a.pdf&page=1", f"{here}?file=b.pdf&load=1"):
        public = client.get(path).text
        assert "files/a.pdf" not in public and "files/b.pdf" not in public
        assert editor_of(record.collection).get(path).text == public


def test_a_template_that_only_extends_the_frame_shows_files(db, rf):
    record = a_law(a_pdf())
    template = engines["django"].from_string('{% extends "pages/record.html" %}')
    page = html.fromstring(template.render({"record": record}, rf.get("/")))
    assert texts(page, ".held .about a") == ["lei.pdf"] and len(framed(page)) == 1


def test_the_address_chooses_the_file_and_the_page(db, client):
    here = a_law(a_pdf(), a_pdf("anexo.pdf", role="annex")).get_absolute_url()
    annex = f"{here}/files/anexo.pdf"
    assert framed(page_at(client, f"{here}?file=anexo.pdf&page=2")) == [f"{annex}#page=2"]
    for odd in ("x", "-1", "²", "9" * 5000, "%00"):
        assert framed(page_at(client, f"{here}?file=anexo.pdf&page={odd}")) == [annex]
    gone = page_at(client, f"{here}?file=outro.pdf")
    assert not framed(gone) and "cannot be shown" in texts(gone, "#document")[0]


def test_a_large_pdf_is_framed_only_on_request(db, client, monkeypatch):
    file = a_pdf()
    monkeypatch.setattr(reading, "LARGEST_FRAMED_UNASKED", file.size - 1)
    here = a_law(file).get_absolute_url()
    assert not texts(page_at(client, here), "#document")
    page = page_at(client, f"{here}?file=lei.pdf&page=2")
    assert not framed(page)
    [request] = attribute(page, ".with-viewer", "href")
    assert framed(page_at(client, request)) == [f"{here}/files/lei.pdf#page=2"]


def test_extracted_text_is_shown_as_text_and_only_while_open(db, client):
    word = stored("lei.docx", docx("Art. 1 <b>Fica</b> criada."))
    secret = stored("sigilo.docx", docx("Segredo."), access="restricted")
    here = a_law(word, secret, a_pdf()).get_absolute_url()
    assert "Download it" in texts(page_at(client, f"{here}?file=lei.docx"), "#document")[0]
    extract_pending()
    page = page_at(client, f"{here}?file=lei.docx&page=7")
    assert texts(page, ".extracted") == ["Art. 1 <b>Fica</b> criada."]
    page = page_at(client, f"{here}?file=lei.pdf&page=2")
    assert texts(page, ".extracted") == ["Segunda de lei.pdf"]
    assert "Segredo" not in client.get(f"{here}?file=sigilo.docx&page=1").text


def test_a_search_result_opens_at_its_passage_in_a_file_of_any_type(db, client):
    a_law(a_pdf(), stored("tabela.csv", b"fruta,pre\xc3\xa7o\njabuticaba,3\n", role="annex"))
    extract_pending()
    catch_up()
    for word in ("jabuticaba", "Segunda"):
        [path] = attribute(page_at(client, f"/search?q={word}"), ".passage a", "href")
        assert word in texts(page_at(client, path), "#document .extracted")[0]


def test_a_held_text_is_the_resolvers_copy(council, client):
    [record] = published(law(items=()), collection=council.collection)
    assert texts(page_at(client, f"/urn/{WORK}"), ".no-text")
    holding(record, a_pdf("anexo.pdf", role="annex"))
    assert texts(page_at(client, f"/urn/{WORK}?redirect=1"), ".no-text")
    holding(record, a_pdf(), a_pdf("minuta.pdf", access="restricted"))
    files = f"{record.get_absolute_url()}/files"
    page = page_at(client, f"/urn/{WORK}")
    assert framed(page) == [f"{files}/lei.pdf"] and not texts(page, ".no-text")
    assert client.get(f"/urn/{WORK}?redirect=1")["Location"] == f"{files}/lei.pdf"
    urls = [f"{HOST}{files}/{name}.pdf" for name in ("lei", "anexo")]
    [found] = client.get("/api/v1/resolve", {"q": WORK}).json()["results"]
    assert found["items"] == [{"url": url, "format": "application/pdf"} for url in urls]
    linked = json.loads(client.get(f"/urn/{WORK}?format=jsonld").text)
    assert [each["contentUrl"] for each in linked["encoding"]] == urls
    # The link checker reads this table.
    assert not Item.objects.exists()


def test_format_chooses_among_held_files_and_links(db, client):
    files = f"{a_law(a_pdf(), stored('lei.docx', docx('Art. 1'))).get_absolute_url()}/files"
    assert len(page_at(client, f"/urn/{WORK}?redirect=1").cssselect(".copies li")) == 3
    for wanted in ("pdf", "docx"):
        answer = client.get(f"/urn/{WORK}?redirect=1&format={wanted}")
        assert answer["Location"] == f"{files}/lei.{wanted}"
    assert not framed(page_at(client, f"/urn/{WORK}?format=docx"))


def test_scholar_is_given_only_the_open_text(db, client):
    files = a_pdf("tese.pdf"), a_pdf("anexo.pdf", role="annex"), a_pdf("b.pdf", **EMBARGO)
    here = holding(sample_of("thesis"), *files).get_absolute_url()
    assert attribute(page_at(client, here), "[name=citation_pdf_url]", "content") == [
        f"{HOST}{here}/files/tese.pdf",
        "https://teses.example.org/1.pdf",
    ]


def test_a_result_shows_any_copys_open_cover_at_one_query(db, client):
    def search():
        catch_up()
        with CaptureQueriesContext(connection) as queries:
            page = page_at(client, "/search?q=batman")
        asked = sum("files_thumbnail" in each["sql"] for each in queries)
        return attribute(page, ".result img", "src"), asked

    _, closed, third = shelve(enrol("Lia"), *(comic(number=n) for n in "123"))
    [second_copy] = shelve(enrol("Bento"), comic(number="1"))
    assert search() == ([], 0)
    holding(closed, cover(access="restricted"))
    shown = [holding(each, cover()).get_absolute_url() for each in (second_copy, third)]
    found, asked = search()
    assert set(found) == {f"{each}/files/capa.jpg/thumbnail" for each in shown} and asked == 1


def test_the_grids_show_covers_placeholders_and_gaps(db, client, monkeypatch):
    def tiles(path):
        return [
            ("cover" if each.cssselect("img") else "blank", *texts(each, "a > :last-child, .gap b"))
            for each in page_at(client, path).cssselect(".shelf li")
        ]

    lia, series = enrol("Lia"), "/comics/series/batman"
    own = f"/comics/collectors/{lia.collection.slug}"
    one, two, *_ = shelve(lia, *(comic(number=n, volume="") for n in ("1", "2-3", "7")))
    [other] = shelve(enrol("Bento"), comic(number="7", volume=""))
    assert tiles(series) == tiles(own) == []
    holding(one, cover())
    holding(two, cover(access="restricted"))
    holding(other, cover())
    start = [("cover", "Batman #1"), ("blank", "Batman #2-3"), ("blank", "4-6")]
    assert tiles(series) == [*start, ("cover", "Batman #7")]
    assert tiles(own) == [*start, ("blank", "Batman #7")]
    monkeypatch.setattr(collector, "_COVERS_A_PAGE", 2)
    assert tiles(own) + tiles(f"{own}?covers=2") == [*start, ("blank", "Batman #7")]


def test_the_resolver_offers_formats_by_their_usual_names(council, client):
    a_law(a_pdf(), stored("lei.docx", docx("Lei")))
    links = page_at(client, f"/urn/{WORK}").cssselect("a[href*='format=']")
    assert [link.text for link in links] == ["PDF", "DOCX"]
    assert attribute(page_at(client, links[1].get("href"), follow=True), ".held [download]", "href")


def test_released_tuples_keep_their_length_when_there_are_files(council):
    record = a_law(a_pdf())
    held, link = copies_of([record])
    _, _, url, _ = held
    assert (held._replace(url="").held.path, link.held) == (url, None)
    [(hit, _, _, _, _)] = listed(results("q=feira").hits)
    assert hit.record.pk == record.pk
