import pytest
from lxml import etree

from catalog.documents.bibliography import reference
from catalog.documents.readers import read_description
from catalog.formats.dublin_core import ELEMENTS_NAMESPACE, NAMESPACE, Statement
from catalog.records.models import Record
from tests.support.catalog import codes, counts

ARTICLE = """
<dc:title xml:lang="pt_BR">Feiras &lt;b&gt;livres</dc:title>
<dc:title xml:lang="en">Markets</dc:title>
<dc:creator>Lima, Ana</dc:creator><dc:subject>Comércio</dc:subject>
<dc:description>Um estudo.</dc:description><dc:publisher>Editora da Feira</dc:publisher>
<dc:date>2015-03-10T12:00:00Z</dc:date><dc:date>1998-05</dc:date><dc:language>pt_BR</dc:language>
<dc:type>info:eu-repo/semantics/masterThesis</dc:type>
<dc:type>info:eu-repo/semantics/publishedVersion</dc:type>
<dc:identifier>https://repositorio.example.org/1</dc:identifier>
<dc:relation>javascript:alert(1)</dc:relation>
"""


def dc(inside):
    return f'<o:dc xmlns:o="{NAMESPACE}" xmlns:dc="{ELEMENTS_NAMESPACE}">{inside}</o:dc>'


def read(inside):
    return read_description(etree.fromstring(dc(inside)))


@pytest.fixture
def article(acervo, tmp_path):
    (tmp_path / "a.xml").write_text(dc(ARTICLE))
    assert counts(acervo("import", tmp_path / "a.xml")) == {"created": 1}
    assert counts(acervo("import", tmp_path / "a.xml")) == {"unchanged": 1}
    return Record.objects.get(kind="document")


@pytest.mark.parametrize(
    ("inside", "expected", "warned"),
    [
        ('<dc:title xml:lang="pt_BR"> A </dc:title>', [("title", "A", "pt-BR")], []),
        ('<dc:title xml:lang="0">A</dc:title>', [("title", "A")], ["language-tag"]),
        ("<dc:isPartOf>B</dc:isPartOf>", [("relation", "B")], ["element-renamed"]),
        ("<dc:date.issued>1999</dc:date.issued>", [("date", "1999")], ["element-renamed"]),
        ("<dc:thumb>x</dc:thumb><dc:thumb>y</dc:thumb><dc:title/>", [], ["element-dropped"]),
        ("<dc:title>educaÃ§Ã£o</dc:title>", [("title", "educação")], ["encoding-repaired"]),
        ("<dc:title>IRMÃ» SÃO</dc:title>", [("title", "IRMÃ» SÃO")], []),
        ("<dc:title>A <i>b</i></dc:title>" * 2, [("title", "A b")], []),
    ],
)
def test_reading(inside, expected, warned):
    content, problems = read(inside)
    assert list(content.statements) == [Statement(*each) for each in expected]
    assert [each.code for each in problems] == warned


@pytest.mark.parametrize(
    ("written", "date"),
    [
        ("[c. 1890]", "1890"),
        ("2001-02-30", "2001"),
        ("2001-00-00", "2001"),
        ("0001", ""),
        ("?", ""),
    ],
)
def test_dates(written, date):
    assert read(f"<dc:date>{written}</dc:date>")[0].date == date


def test_the_citation():
    assert str(reference(read(ARTICLE)[0])) == (
        "LIMA, Ana. Feiras <b>livres. [S. l.]: Editora da Feira, 1998."
    )


def test_an_empty_record_is_rejected(acervo, tmp_path):
    (tmp_path / "a.xml").write_text(dc("<dc:title> </dc:title>"))
    assert codes(acervo("import", tmp_path / "a.xml")) == ["record-empty"]


def test_it_is_found_with_its_facets(article, client):
    found = client.get("/api/v1/search", {"q": "markets lima", "kind": "document"}).json()
    assert [each["identifier"] for each in found["results"]] == [article.identifier]
    facets = {name: [each["value"] for each in values] for name, values in found["facets"].items()}
    assert (facets["genre"], facets["year"]) == (["Master thesis"], ["1998"])


def test_its_page_keeps_text_as_text(article, client):
    page = client.get(article.get_absolute_url()).text
    assert '<a href="https://repositorio.example.org/1"' in page
    assert "Feiras &lt;b&gt;livres" in page and "Portuguese" in page
    assert "<dd>javascript:alert(1)</dd>" in page


def test_it_is_served_as_valid_dublin_core(article, client, assert_valid):
    answer = client.get("/oai?verb=ListRecords&metadataPrefix=oai_dc&set=document")
    assert '<dc:title xml:lang="pt-BR">Feiras &lt;b&gt;livres</dc:title>' in answer.text
    assert_valid(answer.content)


def test_the_admin_shows_it_and_cannot_edit_it(article, admin_client):
    assert "Lima, Ana" in admin_client.get("/admin/documents/document/").text
    page = admin_client.get(article.admin_url).text
    assert "Editora da Feira" in page and 'name="_save"' not in page
    assert admin_client.post(article.admin_url, {"opened_at": 1}).status_code == 403
    assert admin_client.get("/admin/documents/document/add/").status_code == 403
    admin_client.post(f"/admin/documents/document/{article.pk}/withdraw/")
    assert Record.objects.get().status == "deleted"
