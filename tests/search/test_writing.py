"""Copies of one publication. Here, acts with the same ementa stand in for them."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from catalog.records.kinds import kind_named
from catalog.records.models import Record
from catalog.records.submissions import Origin
from catalog.records.write.curation import restore, withdraw
from catalog.search import sync, writing
from catalog.search.results import find_for_admin
from tests.support.catalog import published
from tests.support.searching import act, facet, numbers, results


def describing_laws(monkeypatch, documents):
    kind = kind_named("law")
    monkeypatch.setattr(kind, "search", replace(kind.search, documents=documents))


@pytest.fixture(autouse=True)
def _grouped_by_summary(council, monkeypatch):
    describe = kind_named("law").search.documents

    def grouped(records):
        for document in describe(records):
            if document.summary == "Quebrada":
                raise KeyError(document.summary)
            document.group = document.summary
            yield document

    describing_laws(monkeypatch, grouped)


def test_copies_are_one_result_found_by_the_words_of_any(client):
    first, second, _ = published(act(1, "A"), act(2, "A", Indexacao="autógrafo"), act(3, "B"))
    assert (results("").count, facet(results(""), "type")) == (2, {"lei": 2})
    [hit] = client.get("/api/v1/search?q=autografo").json()["results"]
    assert [copy["identifier"] for copy in hit["copies"]] == [first.identifier, second.identifier]
    assert "2 copies" in client.get("/search?q=autografo").text
    assert find_for_admin("autografo", "law", None) == [second.pk]
    withdraw([second], Origin("admin"))
    assert results("q=autografo").count == 0
    assert sorted(numbers(results(""))) == [1, 3]


@pytest.mark.parametrize("seconds", [0, 1000], ids=["a commit a batch", "one commit"])
def test_groups_agree_with_the_database_after_any_changes(monkeypatch, seconds):
    monkeypatch.setattr(writing, "BATCH", 3)
    monkeypatch.setattr(writing, "SECONDS_BETWEEN_COMMITS", seconds)
    dice = random.Random(seconds)
    for _ in range(6):
        published(*(act(n, dice.choice("ABCDE")) for n in dice.sample(range(1, 13), 7)))
        records = list(Record.objects.order_by("pk"))
        withdraw([r for r in dice.sample(records, 2) if r.status == "live"], Origin("admin"))
        restore([r for r in dice.sample(records, 3) if r.status != "live"], Origin("admin"))
        live = Counter(r.data.texts[1].value for r in Record.objects.filter(status="live"))
        found = results("")
        assert found.count == len(live)
        assert {hit.document.summary: len(hit.copies) for hit in found.hits} == live
        assert sorted(find_for_admin("lei", "law", None)) == [record.pk for record in records]
    sync.rebuild()
    assert {hit.document.summary: len(hit.copies) for hit in results("").hits} == live


def test_an_unchanged_copy_that_its_kind_now_groups_otherwise_is_not_lost(monkeypatch):
    published(act(1, "A"), act(2, "A"), act(3, "B"), act(4, "A"))
    assert results("").count == 2
    describe = kind_named("law").search.documents

    def regrouped(records):
        moved = {"Lei nº 2": "B", "Lei nº 4": ""}
        return [
            replace(each, group=moved.get(each.title, "A")) if each.summary == "A" else each
            for each in describe(records)
        ]

    describing_laws(monkeypatch, regrouped)
    published(act(1, "A", Indexacao="nova"))
    found = results("sort=title")
    assert (numbers(found), [len(hit.copies) for hit in found.hits]) == ([1, 2, 4], [1, 2, 1])


def test_a_record_that_cannot_be_described_does_not_stop_the_others(caplog):
    _, broken, _ = published(act(1, "A"), act(2, "Quebrada"), act(3, "B"))
    assert results("q=lei").count == 3
    assert broken.identifier in caplog.text
