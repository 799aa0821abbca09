"""What all record resources share, shown on laws."""

import datetime
import threading
import time

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.records.models import Collection, Record, Revision
from catalog.records.write.clock import writing
from tests.support.catalog import CITY, law, make_publisher, published
from tests.support.nodes import wait_until
from tests.support.rest import Caller, administrator, editor, faults


def body(number, **more):
    return {"urn": f"urn:lex:{CITY}:municipal:lei:2020-03-04;{number}", **more}


@pytest.fixture
def clerk(council):
    return editor(council.collection)


@pytest.fixture
def path(council):
    return f"laws/{published(law())[0].pk}/"


@pytest.mark.parametrize(
    "identifier", ["oai:a.b:c/law/1", "http://a.example.org/b/", "oai:a:b.json"]
)
def test_a_detail_route_takes_the_number_or_the_identifier(clerk, identifier):
    made = clerk.put(f"laws/{identifier}/", body(1), 201)
    assert made["identifier"] == identifier
    for name in (made["id"], identifier):
        assert (
            Caller().get(f"laws/{name}")["id"] == Caller().get(f"laws/{name}/")["id"] == made["id"]
        )


@pytest.mark.parametrize("name", ["99", "9" * 40, "oai:no:ne", "%00", "²"])
def test_what_is_not_there(clerk, name):
    assert "detail" in Caller().get(f"laws/{name}/", 404)
    clerk.patch(f"laws/{name}/", {}, 404)


def test_withdrawing_leaves_a_tombstone_and_a_put_restores(clerk, path):
    before = clerk.get(path)
    clerk.delete(path)
    gone = Caller().get(path, 410)
    assert gone["deleted"] and "title" not in gone
    assert Caller().all("laws/") == []
    clerk.patch(path, {}, 410)
    assert clerk.put(path, before)["title"] == before["title"]


def test_an_identifier_and_a_collection_never_change(path):
    admin, other = administrator(), make_publisher(8, "Outra").collection
    assert "identifier" in admin.patch(path, {"identifier": "oai:x:y"}, 400)
    assert "collection" in admin.patch(path, {"collection": other.slug}, 400)


def test_only_the_collections_editors_write(council, path, admin_client):
    stranger, shown = editor(make_publisher(8, "Outra").collection), Caller().get(path)
    for caller, status in ((Caller(), 401), (editor(), 403), (stranger, 403)):
        caller.post("laws/", body(2, collection=council.collection.slug), status)
        caller.post("laws/", body(2, items=[{"publisher": 7}]), status)
        caller.put(path, shown, status)
        caller.patch(path, {"title": "x"}, status)
        caller.delete(path, status)
    entries = [shown | {"title": "x"}, shown | {"deleted": True}]
    for result in stranger.post("laws/bulk/", entries, 200)["results"]:
        assert faults(result) == [("collection", "forbidden")]
    assert admin_client.delete(f"/api/v1/{path}").status_code == 401
    Collection.objects.update(mirrored=True)
    assert faults(administrator().delete(path, 403)) == [("collection", "read-only")]
    assert Revision.objects.count() == 1


def test_if_match_refuses_a_stale_write(clerk, path):
    clerk.get(path)
    first = clerk.response["ETag"]
    clerk.get(path, 304, headers={"If-None-Match": first})
    clerk.patch(path, {"title": "Mine"}, headers={"If-Match": f'"0", W/{first}'})
    second = clerk.response["ETag"]
    clerk.patch(path, {"title": "Theirs"}, 412, headers={"If-Match": first})
    clerk.delete(path, 412, headers={"If-Match": first})
    clerk.put(path, body(1), 412, headers={"If-None-Match": "*"})
    clerk.put("laws/oai:new:1/", body(2), 412, headers={"If-Match": "*"})
    assert clerk.get(path, headers={"If-None-Match": first})["title"] == "Mine"
    clerk.delete(path, headers={"If-Match": second})


def test_a_list_has_an_etag(clerk, path):
    clerk.get("laws/")
    unchanged = {"If-None-Match": clerk.response["ETag"]}
    clerk.get("laws/", 304, headers=unchanged)
    clerk.patch(path, {"title": "x"})
    clerk.get("laws/", headers=unchanged)


def test_paging_gives_each_record_once_despite_edits(clerk):
    ids = [record.pk for record in published(*map(law, range(5)))]
    first = Caller().get("laws/", page_size=2)
    clerk.delete(f"laws/{ids[0]}/")
    clerk.patch(f"laws/{ids[1]}/", {"title": "x"})
    assert [each["id"] for each in first["results"] + Caller().all(first["next"])] == ids


def test_changed_since_gives_edits_and_deletions_in_order(clerk):
    _, edited, deleted = published(law(1), law(2), law(3))
    Revision.objects.update(at="2001-01-01T00:00:00Z")
    since = Caller().get("laws/")["as_of"]
    clerk.delete(f"laws/{deleted.pk}/")
    clerk.patch(f"laws/{edited.pk}/", {"title": "x"})
    changes = Caller().all("laws/", changed_since=since, page_size=1)
    assert [(c["id"], c["deleted"]) for c in changes] == [(deleted.pk, True), (edited.pk, False)]
    assert len(Caller().all("laws/", changed_since="2000-12-31T23:00:00.5 00:00")) == 3
    assert Caller().all("laws/", changed_since="2000-01-01", collection="other") == []
    assert Caller().all("laws/", changed_since="2999-01-01") == []


@pytest.mark.django_db(transaction=True)
def test_changed_since_misses_nothing_from_a_writer_held_open(council):
    published(law(1))
    written, release = threading.Event(), threading.Event()

    def write():
        with writing():
            published(law(2))
            written.set()
            release.wait(60)
        connection.close()

    writer = threading.Thread(target=write)
    writer.start()
    assert written.wait(60)
    second = int(time.time())
    wait_until(lambda: datetime.datetime.now().timestamp() >= second + 1)
    try:
        during = Caller().get("laws/")
    finally:
        release.set()
        writer.join()
    assert [each["number"] for each in during["results"]] == ["1"]
    assert "2" in [each["number"] for each in Caller().all("laws/", changed_since=during["as_of"])]


def test_bulk_upserts_by_identifier_and_reports_each_entry(clerk):
    clerk.post("laws/bulk/", [body(n, identifier=f"oai:x:{n}") for n in (1, 2, 3)] + [body(6)], 200)
    entries = [
        body(1, identifier="oai:x:1"),
        body(2, identifier="oai:x:2", title="New"),
        {"identifier": "oai:x:3", "deleted": True},
        body(4, identifier="oai:x:4"),
        body(5, date="never"),
        "five",
        body(6),
    ]
    report = clerk.post("laws/bulk/", entries, 200)
    results = "unchanged updated deleted created rejected rejected unchanged"
    assert [each["result"] for each in report["results"]] == results.split()
    assert (report["read"], report["rejected"]) == (7, 2)
    patches = [{"identifier": f"oai:x:{n}", "nickname": "Nova"} for n in (2, 9)]
    report = clerk.patch("laws/bulk/", patches)
    assert [each["result"] for each in report["results"]] == ["updated", "rejected"]
    assert clerk.get("laws/oai:x:2")["title"] == "New"
    assert "1000" in clerk.post("laws/bulk/", [{}] * 1001, 400)["detail"]


def test_bulk_makes_no_query_for_each_record(clerk):
    def queries(numbers, title):
        entries = [
            body(n, identifier=f"oai:x:{n}", title=title, url="http://a.b/") for n in numbers
        ]
        with CaptureQueriesContext(connection) as made:
            assert clerk.post("laws/bulk/", entries, 200)["rejected"] == 0
        return len(made)

    queries([0], "")
    assert queries([1, 2], "a") == queries(range(3, 40), "a")
    assert queries([1, 2], "b") == queries(range(3, 40), "b")


@pytest.mark.parametrize(
    "content", [b"", b"{", b"\xff", b'{"title": "\\ud800"}', b'{"year": NaN}', b"[" * 100_000]
)
def test_a_body_that_is_not_json_is_refused(clerk, content):
    assert clerk.post("laws/", content, 400)["detail"]
    assert not Record.objects.exists()


def test_a_body_past_the_limit_is_refused(clerk, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 1_000_000
    assert "1 MB" in clerk.post("laws/bulk/", b" " * 2**20 + b"[]", 413)["detail"]
