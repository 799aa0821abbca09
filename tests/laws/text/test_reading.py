"""The text on a law's page, in the resolver, in REST, in search results and as XML."""

import pytest
from lxml import etree, html

from catalog.files.attaching import change_attachments
from catalog.files.models import FilePage, FileText
from catalog.formats.acts.lexml import NAMESPACE
from catalog.formats.attachments import with_access
from catalog.laws.text import page as text_page
from catalog.records.models import Door
from catalog.records.submissions import Origin
from catalog.records.write import curation
from catalog.search import sync
from tests.support.catalog import CITY, law, published
from tests.support.texts import law_with

pytestmark = pytest.mark.usefixtures("public_site", "council")
URN = f"urn:lex:{CITY}:municipal:lei:2020-03-04;1"
TEXT = """LEI Nº 1, DE 4 DE MARÇO DE 2020
Dispõe sobre a feira livre.
O PREFEITO faço saber que a Câmara decreta:
CAPÍTULO I
DA FEIRA
Art. 1º Fica criada a feira <script>alert(1)</script>.
Parágrafo único. Ela abre aos sábados. (Redação dada pela Lei nº 7, de 2021)
Art. 2º Podem ser vendidos:
I - frutas;
II - jabuticabas em conserva.
§ 1º Vale o art. 1º desta Lei, e o art. 3º da Lei nº 9, de 2019.
§ 2º O parágrafo anterior não se aplica ao inciso II do caput deste artigo.
CAPÍTULO II
DO FIM
Art. 3º A Lei nº 9, de 2019, passa a vigorar com a seguinte redação:
“Art. 5º Vale o art. 2º desta Lei.” (NR)
Art. 4º As taxas são:
| Banca | Taxa |
| Pequena | 10 |
Feira de Santana, 4 de março de 2020.
ANEXO I
Planta da praça."""


def shown(client, path):
    response = client.get(path)
    assert response.status_code == 200
    return html.fromstring(response.getvalue().decode())


def links(page, name):
    found = page.xpath(f"//*[@id='{name}']/p/a[not(@class='label')]")
    return [(each.text, each.get("href")) for each in found]


def close(record):
    change_attachments(record, lambda f: with_access(f, "restricted", ""), Origin(Door.COMMAND))


def test_the_text_is_the_page(client):
    record = law_with(TEXT)
    page = shown(client, record.get_absolute_url())
    [text] = page.find_class("act")
    assert "<script>alert(1)</script>" in text.text_content()
    assert not text.xpath(".//script")
    assert [a.get("href") for a in page.xpath("//nav[@id='contents']/ol//a")] == [
        "#cap1", "#art1", "#art2", "#cap2", "#art3", "#art4", "#anx1",
    ]  # fmt: skip
    assert page.xpath("//*[@id='art2']//*[@id='art2_cpt_inc2']/p/a/@href") == [
        f"/urn/{URN}!art2_cpt_inc2"
    ]
    assert "Redação dada" in page.xpath("string(//*[@id='art1_par1u']/details)")
    assert text.xpath(".//td/text()") == ["Banca", "Taxa", "Pequena", "10"]
    assert "Planta da praça." in page.get_element_by_id("anx1").text_content()
    assert "automatically" in page.find_class("edition")[0].text_content()
    assert page.xpath("string(//article)").count("Dispõe sobre a feira livre.") == 1
    for address in text.xpath(".//a[@class='label']/@href"):
        opened = shown(client, address).xpath("//*[@autofocus]/@id")
        assert opened == [address.partition("!")[2]]


def test_citations_lead_to_provisions_and_to_acts_that_come_later(client):
    path = law_with(TEXT).get_absolute_url()
    page = shown(client, path)
    assert links(page, "art2_par1")[0] == ("art. 1º desta Lei", "#art1")
    assert links(page, "art2_par2") == [
        ("parágrafo anterior", "#art2_par1"),
        ("inciso II do caput deste artigo", "#art2_cpt_inc2"),
    ]
    assert links(page, "art3_cpt_alt1_art5_cpt") == []
    assert page.xpath("//*[@id='art1_cpt']/details//a/@href") == ["#art2_par1"]
    assert len(page.xpath("//*[@id='art2_par1']//a[@class='absent']")) == 1
    cited = f"urn:lex:{CITY}:municipal:lei:2019-05-06;9"
    law_with("Art. 1º Um.\nArt. 2º Dois.\nArt. 3º Três.", law(9, urn=cited))
    assert links(shown(client, path), "art2_par1")[1][1] == f"/urn/{cited}!art3"


@pytest.mark.parametrize("hide", [close, lambda r: curation.withdraw([r], Origin(Door.ADMIN))])
def test_a_provision_lists_what_cites_it_while_that_is_public(client, hide):
    citing = law_with(TEXT)
    cited = f"urn:lex:{CITY}:municipal:lei:2019-05-06;9"
    law_with("Art. 1º Um.\nArt. 2º Dois.\nArt. 3º Três.", law(9, urn=cited))
    places = "//*[@class='act']//details//a"
    [link] = shown(client, f"/urn/{cited}").xpath("//*[@id='art3']//details//a")
    assert (link.text, link.get("href")) == ("Lei nº 1, art. 2º, § 1º", f"/urn/{URN}!art2_par1")
    hide(citing)
    assert shown(client, f"/urn/{cited}").xpath(places) == []


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        (f"{URN}!art2_inc2", ["art2_cpt_inc2"]),
        (f"{URN}!art1_par1", ["art1_par1u"]),
        (f"{URN}![art1,art2]", ["art1", "art2"]),
        ("art. 2º, § 1º, da Lei nº 1, de 4 de março de 2020", ["art2_par1"]),
        (f"{URN}!art9", []),
        (f"{URN}!art1,art9", []),
    ],
)
def test_a_provision_resolves_exactly_if_the_text_has_it(client, name, ids):
    record = law_with(TEXT)
    answer = client.get("/api/v1/resolve", {"q": name, "context": URN}).json()
    [result] = answer["results"]
    assert answer["match"] == ("exact" if ids else "broader")
    assert [each["id"] for each in result.get("provisions", [])] == ids
    assert result["url"].endswith(f"/records/{record.pk}" + (f"#{ids[0]}" if ids else ""))
    page = html.fromstring(
        client.get("/resolve", {"q": name, "context": URN, "redirect": 1}).getvalue()
    )
    assert [each.get("id") for each in page.find_class("asked")] == ids


def test_rest_gives_provisions(client):
    law_with(TEXT)
    published(law(2))
    answer = client.get("/api/v1/text", {"urn": f"{URN}!art1", "date": "2021"}).json()
    words = "Fica criada a feira <script>alert(1)</script>."
    assert answer == {
        "urn": f"{URN}!art1",
        "date": "2021-12-31",
        "provisions": [
            {"id": "art1", "label": "Art. 1º", "text": "", "repealed": False},
            {"id": "art1_cpt", "label": "", "text": words, "repealed": False},
            {
                "id": "art1_par1u",
                "label": "Parágrafo único.",
                "text": "Ela abre aos sábados.",
                "repealed": False,
            },
        ],
    }
    whole = [each["id"] for each in client.get("/api/v1/text", {"urn": URN}).json()["provisions"]]
    assert (whole[0], whole[-3:]) == ("cap1", ["art3_cpt_alt1_art5_cpt", "art4", "art4_cpt"])
    for query, status in [
        ({}, 400),
        ({"urn": URN, "date": "31/02/2020"}, 400),
        ({"urn": f"{URN}!art9"}, 404),
        ({"urn": f"{URN};anexo.7"}, 404),
        ({"urn": f"{URN[:-1]}2"}, 404),
        ({"urn": "nada"}, 404),
    ]:
        response = client.get("/api/v1/text", query)
        assert (response.status_code, bool(response.json()["detail"])) == (status, True), query


def test_the_text_is_exported_as_lexml(client):
    [path] = shown(client, law_with(TEXT).get_absolute_url()).xpath("//a[.='LexML XML']/@href")
    root = etree.fromstring(client.get(path).content)
    assert root.find(f".//{{{NAMESPACE}}}Identificacao").get("URN") == URN
    assert "art2_cpt_inc2" in root.xpath("//@id")
    assert client.get(path, {"date": "ontem"}).status_code == 400


def test_a_closed_text_is_shown_nowhere(client):
    record = law_with(TEXT)
    close(record)
    for path in (f"/texts/{record.pk}.xml", f"/api/v1/text?urn={URN}"):
        assert client.get(path).status_code == 404
    for query in ("", "?text=original", "?since=original", "?date=2021"):
        assert "jabuticabas" not in shown(client, f"/urn/{URN}{query}").text_content()
    assert client.get("/api/v1/resolve", {"q": f"{URN}!art2"}).json()["match"] == "broader"


def test_a_long_text_is_streamed_and_reads_the_same(client, monkeypatch):
    path = law_with(TEXT).get_absolute_url()
    whole = client.get(path, headers={"Accept-Language": "pt-br"})
    monkeypatch.setattr(text_page, "_LARGEST_SENT_WHOLE", 0)
    streamed = client.get(path, headers={"Accept-Language": "pt-br"})
    client.get("/robots.txt", headers={"Accept-Language": "en"})
    assert (whole.streaming, streamed.streaming) == (False, True)
    assert streamed.getvalue() == whole.content


def test_a_search_names_the_provision(client):
    record = law_with(TEXT)
    counts = {"pages": 1, "characters": len(TEXT), "state": "done"}
    read = FileText.objects.create(pk=record.data.attachments[0].sha256, **counts)
    FilePage.objects.create(file=read, number=1, text=TEXT)
    sync.catch_up()
    for word, label, name in [
        ("jabuticaba", "Art. 2º, caput, inciso II", "art2_cpt_inc2"),
        ("sábados", "Art. 1º, parágrafo único", "art1_par1u"),
        ("taxas", "Art. 4º", "art4_cpt"),
    ]:
        link = shown(client, f"/search?q={word}").xpath("//*[@class='passage']/a")[0]
        assert (link.text_content(), link.get("href")) == (label, f"/records/{record.pk}#{name}")
    assert len(shown(client, "/search?q=prefeito").xpath("//*[@class='passage']/a")) == 1


@pytest.mark.parametrize(
    ("fragment", "expected"),
    [
        ("art4", ["anx1_art4", "anx1_art4_cpt"]),
        ("art1", ["art1", "art1_cpt"]),
        ("[art2,art3]", ["anx1_art2", "anx1_art2_cpt", "anx1_art3", "anx1_art3_cpt"]),
        # The act has this article, so its missing paragraph is not the annex's.
        ("art1_par1u", []),
        ("art9", []),
    ],
)
def test_an_article_that_the_act_lacks_is_found_in_its_annex(client, fragment, expected):
    law_with(
        "Art. 1º Fica aprovado o regulamento.\nArt. 2º Vale desde já.\n"
        "Vila, 4 de março de 2020.\nANEXO\nArt. 1º Há feira.\nParágrafo único. É livre.\n"
        "Art. 2º Há bancas.\nArt. 3º Há taxas.\nArt. 4º Há multas."
    )
    answer = client.get("/api/v1/text", {"urn": f"{URN}!{fragment}"}).json()
    assert [each["id"] for each in answer.get("provisions", [])] == expected
    match = client.get("/api/v1/resolve", {"q": f"{URN}!{fragment}"}).json()["match"]
    assert match == ("exact" if expected else "broader")
