import pytest

from catalog.publishers.models import Publisher
from catalog.records.models import Rendition, Revision
from tests.support.catalog import law, published
from tests.support.rest import Caller, administrator, editor

RULE = {"locality": "br", "authority": "federal", "type": "lei"}


def test_a_new_publisher_with_a_profile_can_publish(db):
    admin = administrator()
    made = admin.post("publishers/", {"name": "Senado", "rules": [RULE]})
    assert admin.get(admin.response["Location"]) == made
    body = {"urn": "urn:lex:br:federal:lei:1990;1", "url": "https://a.example.org/"}
    assert admin.post("laws/", body)["collection"] == made["collection"] == "senado"
    assert Caller().all("collections/")[0]["published"] == {"law": 1}
    admin.delete(f"publishers/{made['number']}/", 409)


def test_contacts_are_not_public_and_survive_a_public_body(council):
    admin = administrator()
    admin.patch("publishers/7/", {"contact_email": "clerk@example.org"})
    for caller in (Caller(), editor(council.collection)):
        assert "clerk@" not in str([caller.get("publishers/7/"), caller.get("publishers/")])
    assert admin.put("publishers/7/", Caller().get("publishers/7/"))["contact_email"]


def test_a_new_name_reaches_harvesters(council):
    published(law())
    admin = administrator()
    admin.get("publishers/7/")
    seen = {"If-Match": admin.response["ETag"]}
    admin.patch("publishers/7/", {"name": "Câmara Nova"}, headers=seen)
    assert "Câmara Nova" in Rendition.objects.get(prefix="oai_dc").body
    assert Revision.objects.latest("pk").door == "rest"
    admin.patch("publishers/7/", {"name": "Outra"}, 412, headers=seen)


def test_only_administrators_write(council):
    own = editor(council.collection)
    own.post("publishers/", {"name": "x"}, 403)
    own.patch("publishers/7/", {"name": "x"}, 403)
    own.delete("publishers/7/", 403)
    administrator().delete("publishers/7/")
    assert not Publisher.objects.exists()


@pytest.mark.parametrize(
    "change",
    [
        {"name": ""},
        {"number": 7},
        {"provider": 5},
        {"collection": "camara-de-feira"},
        {"collection": "\0"},
        {"rules": [RULE | {"type": "Lei Ordinária"}]},
        {"contact_email": "x"},
        {"sigla": "x"},
    ],
)
def test_errors_come_by_field(council, change):
    assert (
        change.keys() < administrator().post("publishers/", {"name": "Nova"} | change, 400).keys()
    )


@pytest.mark.parametrize("change", [{"number": 8}, {"number": None}, {"rules": [{"type": "lei"}]}])
def test_what_a_change_cannot_do(council, change):
    assert change.keys() < administrator().patch("publishers/7/", change, 400).keys()
