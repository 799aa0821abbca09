import json

import pytest
from lxml import html
from msgspec.structs import replace

from catalog.records.jobs import update_derived_data
from catalog.records.kinds import kind_named
from catalog.records.models import Door
from catalog.records.submissions import Origin
from catalog.records.write.publishing import publish
from catalog.theses.formats.bibtex import read_bibtex
from catalog.theses.formats.record import File, Person, Text
from catalog.theses.formats.tagged import read_refer, read_ris
from catalog.theses.models import Thesis
from tests.support.catalog import published
from tests.support.theses import WHOLE, thesis_in, urlib


def page_of(client, record):
    return html.fromstring(client.get(record.get_absolute_url()).text)


def test_google_scholars_tags(whole, client):
    tags = page_of(client, whole).xpath("//head/meta[starts-with(@name, 'citation_')]")
    assert {tag.get("name").removeprefix("citation_"): tag.get("content") for tag in tags} == {
        "title": "Sapos & rãs: 50% do <brejo>",
        "author": "Cururu, Ana",
        "publication_date": "2015/06/30",
        "dissertation_institution": "Universidade do Brejo",
        "dissertation_name": "Doutor em Zoologia",
        "language": "pt",
        "keywords": "Anura, ordem; ZOOLOGIA",
        "abstract_html_url": f"http://testserver/records/{whole.pk}",
        "pdf_url": "https://ub.example.org/1.pdf",
    }


def test_the_page_has_the_reference_and_structured_data(whole, client):
    page = page_of(client, whole)
    assert "Tese (Doutorado em Zoologia)" in page.get_element_by_id("reference").text_content()
    assert page.xpath("string(//dt[.='Language']/following-sibling::dd)") == "Portuguese"
    described = json.loads(page.xpath("//script[@type='application/ld+json']")[0].text)
    assert (described["@type"], described["author"][0]["name"]) == ("Thesis", "Ana Cururu")


def test_every_search_link_on_the_page_finds_the_thesis(whole, client):
    update_derived_data()
    links = page_of(client, whole).xpath("//article//a[starts-with(@href, '/search?')]/@href")
    assert len(links) > 10
    for link in links:
        assert client.get(f"/api/v1{link}").json()["count"] == 1, link


@pytest.mark.parametrize(
    ("label", "reader"), [("BibTeX", read_bibtex), ("RIS", read_ris), ("Refer", read_refer)]
)
def test_downloads_leave_out_the_sources_private_fields(load, client, label, reader):
    load(urlib(username="irene.login"))
    [link] = page_of(client, Thesis.objects.get()).xpath(f"//a[.='{label}']/@href")
    download = client.get(link)
    assert thesis_in(download.text, reader).title == "Órbitas de satélites pequenos"
    assert download["Content-Disposition"].startswith("attachment")
    assert "irene.login" not in download.text


def test_markup_and_scripts_stay_text(db, client):
    bad, script = '"><img src=x>', "javascript:alert(1)"
    thesis = replace(
        WHOLE,
        titles=(Text(bad, bad), Text(bad, bad)),
        abstracts=(Text(bad, bad),),
        committee=(Person(bad, role=bad, lattes=script),),
        files=(File(script, "PDF", bad),),
    )
    page = page_of(client, published(thesis, kind="thesis")[0])
    assert not page.xpath("//img[@src='x'] | //*[starts-with(@href, 'javascript')]")
    assert not page.xpath("//meta[@name='citation_pdf_url']")


def test_the_demo_is_searched_by_its_facets(public_site, client):
    outcomes = publish(list(kind_named("thesis").demo()), Origin(Door.SYSTEM))
    assert {(each.result, len(each.problems)) for each in outcomes} == {("created", 0)}
    update_derived_data()
    facets = client.get("/api/v1/search?kind=thesis").json()["facets"]
    counted = {name: {f["value"]: f["count"] for f in each} for name, each in facets.items()}
    assert counted["degree"] == {"master": 5, "doctor": 3}
    assert counted["language"] == {"por": 7, "eng": 1}
    assert counted["programme"]["Ciência da Informação"] == 3
    assert counted["advisor"]["Iolanda Brás Quaresma"] == 2
    assert counted["institution"]["Universidade Imaginária do Cerrado"] == 6
    assert counted["year"]["2021"] == 1


def test_capitals_do_not_divide_a_facet(load, client):
    load("título,autor,programa\nA,Ana,CIÊNCIA DA INFORMAÇÃO\nB,Bia,Ciência da Informação\n")
    facets = client.get("/api/v1/search?kind=thesis").json()["facets"]
    assert [(f["label"], f["count"]) for f in facets["programme"]] == [("Ciência da Informação", 2)]
