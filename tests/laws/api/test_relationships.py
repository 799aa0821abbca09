import pytest

from catalog.formats.lexml.record import Relationship
from catalog.records.models import Record, Revision
from tests.support.catalog import CITY, law, make_publisher, published
from tests.support.rest import Caller, editor, faults

FIRST, SECOND, THIRD = (f"urn:lex:{CITY}:municipal:lei:2020-03-04;{n}" for n in (1, 2, 3))
LINK = {"source": SECOND, "type": "revoga", "target": FIRST}


@pytest.fixture
def clerk(council):
    published(law(1), law(2))
    return editor(council.collection)


def test_a_relationship_is_written_into_its_law(clerk):
    path = f"relationships/{clerk.post('relationships/', LINK)['id']}/"
    record = Record.objects.get(key=SECOND)
    assert record.data.relationships == (Relationship(FIRST, "revoga"),)
    clerk.patch(f"laws/{record.pk}/", {"title": "Its id outlasts this change"})
    revisions = Revision.objects.count()
    clerk.put(path, Caller().get(path))
    assert Revision.objects.count() == revisions
    clerk.patch(path, {"type": "altera"}, 412, headers={"If-Match": '"1"'})
    changed = clerk.patch(path, {"type": "altera"})
    assert Caller().all("relationships/", target=FIRST, type="altera", source=SECOND) == [changed]
    assert Caller().all("relationships/", target=SECOND) == []
    clerk.delete(f"relationships/{changed['id']}/")
    assert Record.objects.get(key=SECOND).data.relationships == ()


@pytest.mark.parametrize(
    ("change", "status", "fault"),
    [
        ({}, 409, ("", "duplicate")),
        ({"type": "kills"}, 400, ("type", "value-not-listed")),
        ({"target": "lei 1"}, 400, ("target", "urn-malformed")),
        (
            {"target": "urn:lex:br:federal:lei:1990;1"},
            400,
            ("target", "relationship-not-permitted"),
        ),
        ({"source": THIRD}, 400, ("source", "source-unknown")),
    ],
)
def test_refusals(clerk, change, status, fault):
    clerk.post("relationships/", LINK)
    assert faults(clerk.post("relationships/", LINK | change, status)) == [fault]


def test_only_the_laws_editors_write(clerk):
    path = f"relationships/{clerk.post('relationships/', LINK)['id']}/"
    stranger = editor(make_publisher(8, "Outra").collection)
    stranger.post("relationships/", LINK | {"type": "altera"}, 403)
    stranger.delete(path, 403)
    Caller().delete(path, 401)


def test_changes_include_those_removed_and_those_of_withdrawn_laws(clerk):
    removed = clerk.post("relationships/", LINK)
    kept = clerk.post("relationships/", LINK | {"type": "altera"})
    withdrawn = clerk.post("relationships/", LINK | {"source": FIRST, "target": THIRD})
    since = Caller().get("relationships/")["as_of"]
    Revision.objects.update(at="2001-01-01T00:00:00Z")
    assert Caller().all("relationships/", changed_since=since) == []
    clerk.delete(f"relationships/{removed['id']}/")
    clerk.delete(f"laws/{withdrawn['record']}/")
    changes = Caller().all("relationships/", changed_since=since, page_size=1)
    assert [(each["id"], each["deleted"]) for each in changes] == [
        (kept["id"], False),
        (removed["id"], True),
        (withdrawn["id"], True),
    ]
    assert Caller().all("relationships/") == [kept]
