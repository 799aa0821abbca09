"""A record's files over REST."""

import hashlib

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.files.models import StoredFile
from catalog.records.models import Collection, Record
from tests.support.catalog import law, published
from tests.support.documents import pdf
from tests.support.files import holding, stored
from tests.support.rest import Caller, editor, faults

PDF = pdf("Art. 1 Fica criada a feira.")


@pytest.fixture
def act(public_site, council):
    return published(law())[0]


@pytest.fixture
def owner(act):
    return editor(act.collection)


def send(caller, record, status=201, data=PDF, headers=None, **fields):
    body = {"file": SimpleUploadedFile("lei nº 1.pdf", data)} | fields
    url = f"/api/v1/laws/{record.pk}/attachments/"
    caller.response = caller.client.post(url, body, headers=headers)
    assert caller.response.status_code == status, caller.response.content
    return caller.response.json()


def test_a_file_is_added_read_changed_replaced_and_removed(act, owner):
    file = send(owner, act, embargo="31/01/2099")
    address = owner.response["Location"]
    assert file == {
        "name": "lei nº 1.pdf",
        "role": "text",
        "media_type": "application/pdf",
        "size": len(PDF),
        "sha256": hashlib.sha256(PDF).hexdigest(),
        "access": "embargoed",
        "embargo": "2099-01-31",
        "url": f"http://testserver/records/{act.pk}/files/lei%20n%C2%BA%201.pdf",
    }
    anyone = Caller()
    assert anyone.get(f"laws/{act.pk}/")["attachments"] == [file]
    assert anyone.get(f"laws/{act.identifier}/attachments") == [anyone.get(address)] == [file]
    assert owner.patch(address, file) == file
    assert act.revisions.count() == 2
    assert owner.patch(address, {"role": "annex"})["access"] == "embargoed"
    replaced = send(owner, act, 200, pdf("Outra"))
    assert (replaced["role"], replaced["access"]) == ("annex", "embargoed")
    assert replaced["sha256"] != file["sha256"]
    assert owner.patch(address, replaced | {"access": "open"})["embargo"] == ""
    assert anyone.client.get(file["url"]).status_code == 200
    owner.delete(address)
    owner.delete(address, 404)
    assert anyone.get(f"laws/{act.pk}/")["attachments"] == []


def test_bad_requests_name_their_field_and_change_nothing(act, owner):
    for fields, fault in [
        ({"role": "capa"}, ("role", "invalid_choice")),
        ({"acess": "restricted"}, ("acess", "field-unknown")),
        ({"embargo": "31/02/2099"}, ("embargo", "date-impossible")),
        ({"access": "embargoed"}, ("file", "embargo-date")),
        ({"role": "cover"}, ("file", "cover-not-a-picture")),
        ({"file": "lei.pdf"}, ("file", "file-missing")),
    ]:
        assert faults(send(owner, act, 400, **fields)) == [fault]
    owner.post(f"laws/{act.pk}/attachments/", {"sha256": "0" * 64}, 415)
    assert act.revisions.count() == 1
    send(owner, act, name="a.pdf", embargo="2099-01-31")
    address = f"laws/{act.pk}/attachments/a.pdf/"
    assert faults(owner.patch(address, {"sha256": "0" * 64}, 400)) == [("sha256", "file-fixed")]
    assert faults(owner.patch(address, {"embargo": None}, 400)) == [("embargo", "embargo-date")]


def test_who_may_not_write_stores_nothing(act, owner):
    send(Caller(), act, 401)
    send(editor(Collection.objects.create(slug="other", name="Other")), act, 403)
    send(owner, act, 412, headers={"If-Match": '"0"'})
    Collection.objects.update(mirrored=True)
    send(owner, act, 403)
    Collection.objects.update(mirrored=False)
    owner.delete(f"laws/{act.pk}/")
    send(owner, act, 410)
    assert not StoredFile.objects.exists()


def test_if_match_takes_the_records_etag(act, owner):
    owner.get(f"laws/{act.pk}/")
    old = {"If-Match": owner.response["ETag"]}
    send(owner, act, headers=old, name="a.pdf")
    new, address = {"If-Match": owner.response["ETag"]}, f"laws/{act.pk}/attachments/a.pdf"
    owner.patch(address, {"access": "restricted"}, 412, headers=old)
    owner.delete(address, 412, headers=old)
    owner.delete(address, headers=new)


def test_a_records_body_neither_adds_nor_drops_files(act, owner):
    holding(act, stored(access="restricted"))
    address = f"laws/{act.pk}/"
    shown = owner.get(address)
    [file] = shown["attachments"]
    assert owner.put(address, shown) == shown
    assert owner.put(address, {k: v for k, v in shown.items() if k != "attachments"}) == shown
    assert owner.post("laws/bulk/", [shown], 200)["unchanged"] == 1
    refused = [("attachments", "attachments-fixed")]
    for files in ([], None, [file | {"access": "open"}], [file, file | {"name": "b.txt"}], ["x"]):
        assert faults(owner.put(address, shown | {"attachments": files}, 400)) == refused
    assert faults(owner.post("laws/", shown | {"identifier": "", "number": "2"}, 400)) == refused
    assert act.revisions.count() == 2


def test_an_identifier_may_hold_the_word_attachments(act, owner):
    name = "oai:camara.example.org:leis/attachments/7"
    body = {"urn": law(2).urn, "url": "https://camara.example.org/2"}
    assert owner.put(f"laws/{name}", body, 201)["identifier"] == name
    assert owner.get(f"laws/{name}/")["identifier"] == name
    assert owner.get(f"laws/{name}/attachments/") == []


def test_a_list_makes_no_query_for_each_record(act):
    def queries():
        with CaptureQueriesContext(connection) as made:
            assert all(each["attachments"] for each in Caller().get("laws/")["results"])
        return len(made)

    holding(act)
    few = queries()
    for record in published(law(2), law(3)):
        holding(record)
    assert (Record.objects.count(), queries()) == (3, few)
