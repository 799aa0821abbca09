import pytest

from catalog.formats.lexml.record import Item, LexmlRecord, Relationship, Text
from catalog.records.models import Record, Rejection, Revision
from tests.support.catalog import CITY, law, make_publisher, published
from tests.support.rest import Caller, administrator, editor, faults

URN = f"urn:lex:{CITY}:municipal:lei:2020-03-04;12"
PARTS = {
    "locality": "Feira de Santana - BA",
    "authority": "Municipal",
    "type": "Lei",
    "date": "04/03/2020",
    "number": 12,
}
RICH = LexmlRecord(
    f"urn:lex:{CITY}:municipal:lei:2020-03-04;1.234;anexo.1@2021-01-01~texto;pt-br",
    (
        Item("", 7, "objeto.fisico", note=" Estante  3 "),
        Item("https://a.example.org/1", 7, pages=2),
    ),
    (
        Text("Epigrafe", " Ley  1234\n", "es"),
        Text("Epigrafe", "Lei 1234"),
        Text("Apelido", ""),
        Text("Ementa", "<p>A &amp; <b>B</b></p>"),
        Text("DoutrinaAutor", "Souza"),
    ),
    (Relationship("urn:lex:br:federal:lei:1990-09-11;8.078", "regulamenta"),),
)


@pytest.fixture
def clerk(council):
    return editor(council.collection)


@pytest.mark.parametrize("naming", [{"urn": URN}, PARTS, PARTS | {"urn": URN, "year": 2020}])
def test_a_law_is_posted_by_urn_or_by_parts(clerk, client, naming):
    made = clerk.post("laws/", naming | {"summary": "A < B", "url": "https://a.example.org/12.pdf"})
    assert clerk.response["Location"].endswith(f"/api/v1/laws/{made['id']}/")
    assert (made["urn"], made["locality"], made["year"]) == (URN, CITY, 2020)
    assert (made["items"][0]["publisher"], made["items"][0]["format"]) == (7, "application/pdf")
    revision = Revision.objects.get()
    assert (revision.door, revision.user) == ("rest", clerk.user)
    query = {"verb": "GetRecord", "metadataPrefix": "oai_lexml", "identifier": made["identifier"]}
    assert b"A &lt; B" in client.get("/oai", query).content


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        ({"title": "Lei"}, ("urn", "urn-missing")),
        ({"urn": "lei 12"}, ("urn", "urn-malformed")),
        (PARTS | {"date": "31/02/2020"}, ("date", "date-impossible")),
        (PARTS | {"year": 2021}, ("year", "part-disagrees")),
        ({"urn": URN, "number": "13"}, ("number", "part-disagrees")),
        ({"urn": URN.replace(":lei:", ":decreto:")}, ("urn", "not-permitted")),
        ({"urn": URN, "titel": "x"}, ("titel", "field-unknown")),
        ({"urn": URN, "title": {}}, ("title", "invalid")),
        ({"urn": URN, "items": [{}, {"pages": "x"}]}, ("items", "invalid")),
        ({"urn": URN, "items": [{"link": "x"}]}, ("items", "field-unknown")),
        ({"urn": URN, "collection": "no\0ne"}, ("collection", "collection-unknown")),
        ({"urn": URN, "identifier": "a\0 b"}, ("identifier", "identifier-invalid")),
        ({"urn": URN, "identifier": 5}, ("identifier", "invalid")),
        ([{"urn": URN}], ("", "not-an-object")),
    ],
)
def test_errors_come_by_field_and_nothing_is_stored(clerk, body, fault):
    answer = clerk.post("laws/", body, 400)
    assert faults(answer) == [fault]
    assert answer[fault[0] or "non_field_errors"] == [answer["detail"]]
    assert not Record.objects.exists() and not Rejection.objects.exists()


def test_repairs_are_reported(clerk):
    made = clerk.post("laws/", {"urn": URN.upper(), "title": "Lei\0 12"})
    assert (made["urn"], made["title"]) == (URN, "Lei 12")
    assert {each["code"] for each in made["warnings"]} >= {
        "urn-not-canonical",
        "control-characters",
    }


def test_what_is_read_can_be_put_back_and_changes_nothing(clerk):
    (record,) = published(RICH)
    path = f"laws/{record.pk}/"
    clerk.put(path, Caller().get(path))
    assert Revision.objects.count() == 1


def test_real_records_can_be_put_back(acervo, data):
    acervo("import", *sorted((data / "lexml/records").glob("*.xml")), "--extend-profile")
    laws, revisions = Caller().all("laws/"), Revision.objects.count()
    assert len(laws) > 5
    assert administrator().post("laws/bulk/", laws, 200)["unchanged"] == len(laws)
    assert Revision.objects.count() == revisions


def test_a_patch_leaves_the_rest_exactly_as_it_was(clerk):
    (record,) = published(RICH)
    clerk.patch(f"laws/{record.pk}/", {"keywords": ["feira", "água"]})
    after = Record.objects.get().data
    assert (after.urn, after.items, after.relationships) == (
        RICH.urn,
        RICH.items,
        RICH.relationships,
    )
    assert set(after.texts) == {*RICH.texts, Text("Indexacao", "feira; água")}


@pytest.mark.parametrize(
    ("change", "descriptor"),
    [
        ({"number": "99"}, "2020-03-04;99;anexo.1@"),
        ({"date": "2021-05-06"}, "2021-05-06;1234;anexo.1@"),
        ({"year": 2019}, "2019;1234;anexo.1@"),
        ({"urn": URN}, "2020-03-04;12"),
    ],
)
def test_editing_the_urn_or_a_part_of_a_read_body_moves_the_other(clerk, change, descriptor):
    path = f"laws/{published(RICH)[0].pk}/"
    urn = clerk.put(path, clerk.get(path) | change)["urn"]
    assert urn.startswith(f"urn:lex:{CITY}:municipal:lei:{descriptor}")


def test_url_changes_the_first_address_and_keeps_the_other_items(clerk):
    path = f"laws/{published(RICH)[0].pk}/"
    items = clerk.put(path, clerk.get(path) | {"url": "https://b.example.org/"})["items"]
    assert [(i["url"], i["pages"]) for i in items] == [("", None), ("https://b.example.org/", 2)]
    assert clerk.put(path, clerk.get(path) | {"items": []})["url"] == ""


def test_a_put_empties_what_it_leaves_out(clerk):
    path = f"laws/{published(RICH)[0].pk}/"
    assert faults(clerk.put(path, {"title": "x"}, 400)) == [("urn", "urn-missing")]
    clerk.put(path, {"urn": URN, "title": "Lei 12"})
    assert Record.objects.get().data == LexmlRecord(URN, texts=(Text("Epigrafe", "Lei 12", "es"),))


def test_the_same_law_is_not_added_twice(clerk):
    made = clerk.post("laws/", {"urn": URN})
    assert faults(clerk.post("laws/", {"urn": URN}, 409)) == [("", "duplicate")]
    assert faults(clerk.post("laws/", made, 409)) == [("identifier", "identifier-taken")]


def test_only_an_administrator_extends_the_profile(clerk):
    body = {"urn": "urn:lex:br:federal:lei:1990;1", "url": "https://a.example.org/"}
    clerk.post("laws/", body, 400, extend_profile="true")
    admin = administrator()
    admin.post("laws/", body, 400)
    admin.post("laws/", body, extend_profile="true")


@pytest.mark.parametrize(
    "query",
    [
        {"urn": f"URN:LEX:{CITY}:municipal:lei:2020-03-04;1234;anexo.1"},
        {"number": "1.234"},
        {"locality": "Feira de Santana - BA", "type": "Lei", "authority": "municipal"},
        {"date": "04/03/2020"},
        {"date": "2020-03"},
        {"year": "2020", "number": ""},
        {"url": "https://a.example.org/1"},
        {"publisher": "7"},
        {"collection": "camara-de-feira"},
        {"identifier": "oai:x:1"},
    ],
)
def test_filters(council, query):
    make_publisher(8, "Outra", "br;bahia;salvador")
    (wanted,) = published(RICH, identifier="oai:x:1")
    published(law(urn="urn:lex:br;bahia;salvador:municipal:lei:2019-01-01;5", publisher=8))
    assert [each["id"] for each in Caller().all("laws/", **query)] == [wanted.pk]


@pytest.mark.parametrize("name", ["urn", "year", "date", "changed_since", "cursor", "publisher"])
@pytest.mark.parametrize("value", ["x", "9" * 30, "\0"])
def test_a_bad_filter_is_named(db, name, value):
    assert name in Caller().get("laws/", 400, **{name: value})


def test_an_unknown_filter_is_pointed_out(db):
    assert "numbr" in Caller().get("laws/", numbr=1)["warnings"][0]["message"]
