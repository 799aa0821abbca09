"""Marks, checkpoints, deletions and schedules."""

import datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from catalog.db.locks import exclusive
from catalog.records.models import Collection, Record
from oai.harvester import running
from oai.harvester.addresses import base_url
from oai.models import Feed, Source
from tests.support.catalog import codes, counts, law, published
from tests.support.providers import Item, Reply, dc, live, name, offset


def behave(arguments, text):
    return None


def fail_at(start):
    return lambda arguments, text: Reply("", 502) if offset(arguments) == start else None


@pytest.fixture
def harvest(acervo, provider):
    return lambda *options: acervo("harvest", provider.url, *options)


@pytest.mark.parametrize(
    ("pasted", "url"),
    [
        (" https://a.example/oai?verb=ListRecords&metadataPrefix=x#y ", "https://a.example/oai"),
        (
            "http://a.example/index.php?page=oai&verb=Identify",
            "http://a.example/index.php?page=oai",
        ),
        ("HTTP://a.example/São Paulo/", "http://a.example/S%C3%A3o%20Paulo/"),
    ],
)
def test_a_pasted_address(pasted, url):
    assert base_url(pasted) == url


@pytest.mark.parametrize(
    "pasted",
    ["", "oai", "file:///x", "http://", "http://u:secret@127.0.0.1/", "http://[", "http://a:b/"],
)
def test_a_bad_address(acervo, pasted):
    report = acervo("harvest", pasted)
    assert (report["status"], codes(report)) == (2, ["address-invalid"])
    assert "secret" not in str(report)


def test_a_page_that_is_no_provider_leaves_nothing(harvest, provider):
    provider.fault = lambda arguments, text: "<html><title>Welcome</title></html>"
    assert codes(harvest()) == ["not-oai"]
    assert not (Source.objects.exists() or Collection.objects.exists())


def test_identify_fills_in_the_source(harvest):
    harvest()
    source = Source.objects.get()
    assert (source.collection.name, source.collection.slug) == ("Fonte Única", "fonte-unica")
    assert (source.contact, source.state) == ("oai@source.example.org", "current")


@pytest.mark.parametrize(
    ("granularity", "since"),
    [("YYYY-MM-DD", "2021-06-14"), ("YYYY-MM-DDThh:mm:ssZ", "2021-06-14T12:00:00Z")],
)
def test_the_next_harvest_starts_from_the_first_page(harvest, provider, granularity, since):
    def time_passes(arguments, text):
        if offset(arguments) == 0:
            provider.now = "2021-07-01T00:00:00Z"

    provider.granularity, provider.fault = granularity, time_passes
    harvest()
    assert "from" not in provider.lists()[0]
    provider.items[name(1)] = Item(dc("Edited"), "2021-06-15T12:00:01Z")
    provider.items[name(2)] = Item("", "2021-06-20T00:00:00Z")
    assert counts(harvest()) == {"updated": 1, "deleted": 1}
    assert provider.lists()[0]["from"] == since
    assert live()[name(1)] == "Edited" and name(2) not in live()


def test_a_response_date_in_the_future_is_not_believed(harvest, provider):
    provider.fault = lambda a, text: Reply(text, 200, {"Date": "Tue, 15 Jun 2021 09:00:00 GMT"})
    harvest()
    assert Feed.objects.get().mark.hour == 9


def test_a_failed_harvest_resumes_and_keeps_its_first_date(harvest, provider):
    provider.fault = fail_at(20)
    assert counts(harvest()) == {"created": 20}
    assert Feed.objects.get().mark is None
    provider.fault, provider.now, provider.requests = behave, "2021-09-09T00:00:00Z", []
    assert counts(harvest()) == {"created": 5}
    assert [offset(each) for each in provider.lists()] == [20]
    assert Feed.objects.get().mark.month == 6


@pytest.mark.parametrize("code", ["badResumptionToken", "noRecordsMatch"])
def test_an_expired_checkpoint_restarts_the_list(harvest, provider, code):
    provider.fault = fail_at(20)
    harvest()
    provider.requests = []
    provider.fault = lambda a, text: provider.error(code) if len(provider.requests) == 2 else None
    assert counts(harvest()) == {"created": 5, "unchanged": 20}


def test_a_page_and_its_checkpoint_commit_together(harvest, provider, monkeypatch, caplog):
    save = Feed.save

    def failing(feed, **options):
        if "20%" in feed.checkpoint:
            raise RuntimeError("no room")
        save(feed, **options)

    with monkeypatch.context() as patch:
        patch.setattr(Feed, "save", failing)
        report = harvest()
    assert (codes(report), counts(report), len(live())) == (["fault"], {"created": 10}, 10)
    assert counts(harvest()) == {"created": 15}


def test_a_run_is_bounded_in_time(harvest, monkeypatch):
    monkeypatch.setattr(running, "_LONGEST_RUN", datetime.timedelta())
    assert [(harvest()["status"], len(live())) for _ in range(2)] == [(2, 10), (2, 20)]


def test_two_runs_cannot_overlap(harvest, provider):
    harvest()
    provider.requests = []
    with exclusive(Source.objects.get().lock_name):
        assert codes(harvest("--full")) == ["harvest-running"]
    assert provider.requests == []


def test_queries_do_not_grow_with_the_records(acervo, new_provider):
    queries = []
    for count in (2, 5, 200):
        provider = new_provider()
        provider.items = {name(f"{count}/{n}"): Item(dc("A")) for n in range(count)}
        provider.page_size = count
        with CaptureQueriesContext(connection) as made:
            assert counts(acervo("harvest", provider.url)) == {"created": count}
        queries.append(len([each for each in made if "records_" in each["sql"]]))
    assert queries[2] <= queries[1] + 2


def test_only_a_full_harvest_finds_silent_deletions(harvest, provider):
    harvest()
    del provider.items[name(3)], provider.items[name(24)]
    assert counts(harvest()) == {}
    assert counts(harvest("--full")) == {"unchanged": 23, "deleted": 2}
    assert Record.objects.get(identifier=name(3)).status == "deleted"
    provider.items[name(3)] = Item(dc("Back"))
    assert counts(harvest("--full")) == {"unchanged": 23, "updated": 1}


def test_nothing_is_withdrawn_until_the_list_is_complete(harvest, provider):
    harvest()
    del provider.items[name(3)]
    provider.fault = fail_at(20)
    assert (harvest("--full")["status"], len(live())) == (2, 25)
    provider.fault = behave
    assert counts(harvest()) == {"unchanged": 4, "deleted": 1}


def test_a_record_skipped_by_a_shifting_list_is_not_withdrawn(harvest, provider):
    harvest()

    def shift(arguments, text):
        if offset(arguments) == 0:
            provider.items.pop(name(0), None)

    provider.fault = shift
    harvest("--full")
    assert name(10) in live()


def test_a_rejected_update_is_no_deletion(harvest, provider):
    harvest()
    provider.items[name(3)] = Item(dc(""))
    assert counts(harvest("--full")) == {"unchanged": 24, "rejected": 1}
    assert live()[name(3)] == "Title 3"


def test_more_than_a_tenth_waits_for_confirmation(harvest, provider):
    harvest()
    for n in range(3):
        del provider.items[name(n)]
    assert codes(harvest("--full"), "warning") == ["deletions-held"]
    assert (len(live()), Source.objects.get().state) == (25, "held")
    assert counts(harvest("--confirm-deletions")) == {"unchanged": 22, "deleted": 3}
    assert Source.objects.get().state == "current"


def test_a_list_shorter_than_announced_withdraws_nothing(harvest, provider):
    harvest()
    provider.fault = lambda arguments, text: text.replace(provider.record(name(24)), "")
    assert codes(harvest("--full"), "warning") == ["list-short", "deletions-held"]
    assert len(live()) == 25


def test_overlapping_sets_share_a_collection(harvest, provider):
    provider.items = {name(n): Item(dc("A"), sets=("a", "b")) for n in range(20)}
    assert counts(harvest("--set", "a")) == {"created": 20}
    assert counts(harvest("--set", "b")) == {"unchanged": 20}
    provider.items[name(0)] = Item(dc("A"), sets=("b",))
    assert counts(harvest("--set", "a", "--full")) == {"unchanged": 19}
    del provider.items[name(0)]
    assert counts(harvest("--set", "b", "--full")) == {"unchanged": 19, "deleted": 1}


def test_a_curated_collection_is_not_taken_over(harvest):
    slug = published(law())[0].collection.slug
    assert codes(harvest("--collection", slug)) == ["collection-curated"]


def test_with_no_address_the_due_sources_run(acervo, harvest, provider, new_provider):
    other = new_provider()
    harvest(), acervo("harvest", other.url)
    provider.items[name(1)] = Item(dc("Edited"), provider.now)
    other.requests = []
    assert counts(acervo("harvest")) == {}
    due = Source.objects.filter(url=provider.url)
    due.update(due=timezone.now())
    assert counts(acervo("harvest")) == {"updated": 1}
    assert other.requests == [] and due.get().due > timezone.now() + datetime.timedelta(hours=23)
    del provider.items[name(2)]
    due.update(due=timezone.now(), last_full=timezone.now() - datetime.timedelta(8))
    assert counts(acervo("harvest")) == {"unchanged": 24, "deleted": 1}


@pytest.mark.parametrize(
    ("reply", "hours"),
    [(Reply("", 502), 1), (Reply("", 403), 24), (Reply("", 429, {"Retry-After": 18000}), 5)],
)
def test_when_a_failed_source_is_tried_again(harvest, provider, reply, hours):
    provider.fault = lambda arguments, text: reply if offset(arguments) == 0 else None
    harvest()
    assert round((Source.objects.get().due - timezone.now()).total_seconds() / 3600) == hours
