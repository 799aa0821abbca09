import lxml.html
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.comics.bibliography import reference
from catalog.comics.demo import demo_comics
from catalog.comics.search import search_documents
from catalog.records.models import Door
from catalog.records.submissions import Origin
from catalog.records.write.curation import withdraw
from catalog.records.write.publishing import publish
from catalog.search.sync import catch_up
from tests.support.catalog import submit
from tests.support.comics import FULL, comic, shelve, stored


def rows(response):
    found = lxml.html.fromstring(response.text).xpath("//tbody/tr")
    return [[" ".join(cell.text_content().split()) for cell in row] for row in found]


def issues(*numbers, **parts):
    return [comic(number=str(number), **parts) for number in numbers]


def test_an_item(client, lia, bento):
    (record,), (other,) = shelve(lia, FULL), shelve(bento, FULL)
    text = client.get(record.get_absolute_url()).text
    for shown in (
        "Frank Miller",
        "Feb. 3, 1987 (presumed)",
        "French",
        "Brazil",
        "27,5 cm",
        "lia-1",
    ):
        assert shown in text
    assert f'href="{other.get_absolute_url()}">Bento<' in text
    assert "<Robin>" not in text
    assert str(reference(FULL)) == (
        "MILLER, Frank; JOHN ROMITA, JR. =Batman, 12 & <Robin>: Ano Um: o início. "
        "[S. l.]: Panini, v. 3, n. -1, [1987?]."
    )


def test_a_series_shows_its_numbers_in_order_with_holders_and_gaps(client, lia, bento):
    gone, *_ = shelve(lia, *issues(3, 10, 2, "½", "1.5"), comic(number="4", volume="2"))
    shelve(bento, *issues(1, 2), comic("BATMAN", "7", publishers=("Abril",)))
    withdraw([gone], Origin(Door.FILE))
    response = client.get("/comics/series/batman")
    assert [(row[0], row[2]) for row in rows(response)] == [
        ("½", "Lia"), ("1", "Bento"), ("1.5", "Lia"), ("2", "Lia · Bento"), ("7", "Bento"),
        ("10", "Lia"),
    ]  # fmt: skip
    assert response.context["gaps"] == "3-6, 8-9"
    assert client.get("/comics/series/batman?publisher=panini").context["gaps"] == "3-9"
    listed = [(row[0].lower(), row[2]) for row in rows(client.get("/comics/series"))]
    assert listed == [("batman", "7"), ("batman (2)", "1")]
    assert client.get("/comics/series/superman").status_code == 404


def test_a_collector_s_holdings_are_ranges(client, lia):
    manga = [comic("進撃の巨人", "", volume=volume) for volume in "124"]
    shelve(lia, *issues(*range(1, 13), 14, 17, 18, 19, 20), *manga)
    response = client.get(lia.get_absolute_url())
    assert rows(response) == [
        ["Batman Panini", "1-12, 14, 17-20", "17"], ["進撃の巨人 Panini", "1-2, 4", "3"],
    ]  # fmt: skip
    for link in lxml.html.fromstring(response.text).xpath("//tbody//a/@href"):
        assert client.get(link).status_code == 200
    assert rows(client.get("/comics/collectors")) == [["Lia", "20"]]


@pytest.mark.parametrize(
    "address",
    ["/comics/series", "/comics/series/batman", "/comics/collectors/lia", "/admin/comics/comic/"],
)
def test_queries_do_not_depend_on_the_rows(admin_client, lia, bento, address):
    def queries():
        with CaptureQueriesContext(connection) as seen:
            assert admin_client.get(address).status_code == 200
        return len(seen)

    shelve(lia, comic())
    queries()
    few = queries()
    for collector in (lia, bento):
        shelve(collector, *issues(*range(9)), *(comic(f"Série {n}") for n in range(9)))
    assert queries() == few


def test_copies_of_one_publication_share_a_group(lia, bento):
    first, second = "8533610610", "9788573515473"
    shelve(lia, comic("Homem-Aranha", "1"), comic("Mafalda", "", isbns=(first,)))
    shelve(
        bento,
        comic("HOMEM ARANHA", "01", publishers=("Editora Panini",), date="2017-05"),
        comic("Mafalda vai embora", "", isbns=("9788533610613",)),
        comic("Mafalda", ""),
        comic("Mafalda", "", isbns=(second,)),
        comic("Homem-Aranha", "-1"),
        comic("Homem-Aranha", "1", date="2018"),
    )
    groups = [document.group for document in search_documents(stored())]
    assert [groups.index(group) for group in groups] == [0, 1, 0, 1, 1, 5, 6, 7]


def test_search_shows_one_result_with_its_holders_and_loses_no_copy(client, lia, bento):
    def found(query):
        catch_up()
        return client.get("/api/v1/search", {"q": query, "kind": "comic"}).json()["count"]

    isbns = ("8533610610",)
    (first,) = shelve(lia, comic("Mafalda", "", isbns=isbns))
    shelve(bento, comic("Mafalda vai embora", "", isbns=isbns))
    assert found("mafalda") == found("978-85-336-1061-3") == 1
    text = client.get("/search?q=mafalda").text
    assert "Lia" in text and "Bento" in text
    submit(comic("Mafalda", ""), kind="comic", identifier=first.identifier)
    assert found("mafalda") == 2


def test_the_demo_is_valid_and_its_phones_are_private(client, public_site):
    outcomes = publish(list(demo_comics()), Origin(Door.SYSTEM))
    assert {(each.result, len(each.problems)) for each in outcomes} == {("created", 0)}
    text = client.get("/comics/collectors/demo-lia").text
    assert "1-12, 14, 17-20" in text and "lia@example.org" in text and "5555" not in text
