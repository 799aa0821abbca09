import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.formats.lexml.record import Item
from catalog.laws.kind import LawKind
from catalog.laws.models import Law
from catalog.records.models import Collection, Record, Rejection, Revision, Shelf
from catalog.records.submissions import IdSet, Origin
from catalog.records.write import curation
from catalog.records.write.refreshing import refresh_outdated
from tests.support.catalog import CITY, law, make_publisher, published, submit

pytestmark = pytest.mark.usefixtures("council")
DECREE = f"urn:lex:{CITY}:municipal:decreto:2020-03-04;1"


def results(outcomes):
    return [outcome.result for outcome in outcomes]


def errors(outcome):
    return [problem.code for problem in outcome.problems if problem.severity == "error"]


def test_every_change_leaves_a_revision_and_no_change_leaves_none(admin_user):
    origin = Origin("admin", admin_user, "typo")
    outcomes = submit(law()) + submit(law()) + submit(law(summary="Outra."), origin=origin)
    assert results(outcomes) == ["created", "unchanged", "updated"]
    assert list(
        Revision.objects.order_by("pk").values_list("action", "door", "user_name", "note")
    ) == [
        ("created", "file", "", ""),
        ("updated", "admin", "admin", "typo"),
    ]
    assert Law.objects.get().summary == "Outra."


def test_records_cannot_be_saved_or_deleted_around_the_write_path():
    [record] = published(law())
    for attempt in (record.save, record.delete, Law.objects.get().save):
        with pytest.raises(TypeError):
            attempt()


def test_the_number_of_queries_does_not_depend_on_the_number_of_records():
    def queries(numbers, summary):
        with CaptureQueriesContext(connection) as captured:
            submit(*(law(number, summary) for number in numbers))
        return len(captured)

    queries([0], "first")
    assert queries(range(1, 3), "new") == queries(range(3, 200), "new")
    assert queries(range(1, 3), "edit") == queries(range(3, 200), "edit")


def test_bad_input_never_replaces_the_published_version_and_is_kept_once():
    submit(law(), identifier="oai:a.example.org:1")
    bad = law(urn=DECREE, items=(Item("http://example.org", 7, format="text/docx"),))
    for _ in range(2):
        [outcome] = submit(bad, identifier="oai:a.example.org:1", raw=b"<as it came/>")
    assert errors(outcome) == ["value-not-listed", "not-permitted"]
    assert Record.objects.get().data == law()
    rejection = Rejection.objects.get()
    assert (bytes(rejection.raw), rejection.problems) == (b"<as it came/>", outcome.problems)
    submit(law(summary="Mended."), identifier="oai:a.example.org:1")
    assert Rejection.objects.get().state == "mended"


def test_a_rejection_is_published_when_the_profile_comes_to_permit_it(council):
    submit(law(urn=DECREE))
    assert results(curation.recheck(Rejection.objects.all(), Origin("file"))) == ["rejected"]
    council.rules.create(locality=CITY, authority="municipal", type="decreto")
    assert results(curation.recheck(Rejection.objects.all(), Origin("file"))) == ["created"]
    assert [each.state for each in Rejection.objects.all()] == ["mended"]


def test_withdrawing_keeps_the_identifier_and_serials_are_never_reused():
    [first] = published(law(1))
    assert results(curation.withdraw([first, first], Origin("admin"))) == ["deleted", "unchanged"]
    [second] = published(law(2))
    assert (first.serial, second.serial) == (1, 2)
    assert Shelf.objects.values_list("live", "total").get() == (1, 2)
    assert published(law(1))[0].identifier == first.identifier


def test_a_minted_identifier_never_meets_one_that_was_brought():
    [first] = published(law(1))
    published(law(2), identifier=first.identifier.removesuffix("1") + "3")
    assert published(law(3))[0].identifier.endswith("/4")


def test_repeats_in_one_input():
    inputs = [law(1), law(1), law(1, "Another text.")]
    assert results(submit(*inputs)) == ["created", "skipped", "created"]
    assert results(submit(*reversed(inputs))) == ["unchanged", "unchanged", "skipped"]


def test_a_repeated_identifier_is_an_error_unless_the_later_one_supersedes():
    versions = [law(1), law(1, "Second.")]
    assert results(submit(*versions, identifier="oai:a.example.org:1")) == ["created", "rejected"]
    ordered = submit(*versions, identifier="oai:a.example.org:2", supersedes=True)
    assert results(ordered) == ["created", "updated"]
    assert Law.objects.get(identifier="oai:a.example.org:2").summary == "Second."


def test_a_source_key_follows_its_record_through_a_change_of_urn():
    submit(law(1), source_key="17")
    assert results(submit(law(2), source_key="17")) == ["updated"]
    assert Law.objects.get().number == "2"


def test_refusals(council, editor_of):
    other = make_publisher(8, "Prefeitura")
    [record] = published(law())
    editor = Origin("rest", editor_of(other.collection).user)
    mirror = Collection.objects.create(slug="copy", name="Copy", mirrored=True)
    name = record.identifier
    attempts = {
        "forbidden": submit(law(summary="x"), identifier=name, origin=editor),
        "publisher-not-yours": submit(law(2), collection=other.collection, origin=editor),
        "identifier-taken": submit(law(), identifier=name, collection=other.collection),
        "read-only": submit(law(), collection=mirror),
        "stale": submit(law(summary="x"), identifier=name, expected_sequence=99),
        "duplicate": submit(law(summary="x"), always_new=True),
        "identifier-invalid": submit(law(3), identifier="oai:a.example.org:with space"),
        "record-too-large": submit(law(4, "x" * 2_000_001)),
    }
    for code, [outcome] in attempts.items():
        assert code in errors(outcome)
    assert errors(curation.withdraw([record], editor)[0]) == ["forbidden"]
    assert Revision.objects.count() == 1
    assert Rejection.objects.filter(run=editor.run, collection=council.collection).count() == 0


def test_control_characters_are_removed_with_a_warning():
    [outcome] = submit(law(summary="a\x00b\ud800c"))
    assert "control-characters" in [problem.code for problem in outcome.problems]
    assert Law.objects.get().summary == "abc"


def test_a_new_crosswalk_moves_only_the_datestamps_of_what_it_changes(monkeypatch, set_time):
    refresh_outdated()
    set_time("2020-01-01T00:00:00")
    published(law(1), law(2))
    set_time("2021-01-01T00:00:00")
    monkeypatch.setattr(LawKind, "crosswalk_version", 999)
    monkeypatch.setattr(
        "catalog.laws.crosswalk.plain", lambda text: text.value.replace("nº 2", "n. 2")
    )
    refresh_outdated()
    assert [record.datestamp.year for record in Record.objects.order_by("pk")] == [2020, 2021]
    revisions = Revision.objects.count()
    refresh_outdated()
    assert Revision.objects.count() == revisions


def test_id_set():
    ids = IdSet()
    for number in (0, 1023, 1024, 10**12):
        ids.add(number)
    assert [n in ids for n in (0, 1, 1023, 1024, 1025, 10**12)] == [1, 0, 1, 1, 0, 1]
