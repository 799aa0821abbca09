"""A small catalog inside the test process."""

import io
import json
from contextlib import contextmanager
from datetime import datetime

import pytest
from django.core.management import call_command
from django.test import Client
from django.utils import translation

from catalog.api import throttling
from catalog.formats.lexml.record import Item, LexmlRecord, Text
from catalog.profiles.terms import forget_vocabulary
from catalog.publishers.enrolment import enrol
from catalog.publishers.models import Publisher
from catalog.records.models import Door, Record
from catalog.records.submissions import Origin, Submission
from catalog.records.write import clock, publishing, refreshing
from catalog.records.write.publishing import publish

CITY = "br;bahia;feira.santana"


@pytest.fixture(autouse=True)
def _fresh_process_state():
    forget_vocabulary()
    throttling.counts.clear()
    translation.deactivate()


def law(number=1, summary="Dispõe sobre a feira livre.", *, urn=None, publisher=7, **parts):
    urn = urn or f"urn:lex:{CITY}:municipal:lei:2020-03-04;{number}"
    usual = {
        "items": (Item(f"https://camara.example.org/{number}", publisher),),
        "texts": (Text("Epigrafe", f"Lei nº {number}"), Text("Ementa", summary)),
    }
    return LexmlRecord(urn, **usual | parts)


def submit(*contents, kind="law", origin=None, **options):
    submissions = [Submission(kind, content, **options) for content in contents]
    return publish(submissions, origin or Origin(Door.FILE))


def published(*contents, **options):
    """The records, published with whatever profile they need."""
    outcomes = submit(*contents, origin=Origin(Door.FILE, extend_profile=True), **options)
    assert all(each.result != "rejected" for each in outcomes), outcomes
    records = Record.objects.in_bulk([each.record_id for each in outcomes])
    return [records[each.record_id] for each in outcomes]


def make_publisher(number, name, locality=CITY):
    publisher = enrol(Publisher(number=number, name=name))
    publisher.rules.create(locality=locality, authority="municipal", type="lei")
    return publisher


@pytest.fixture
def council(db):
    """Publisher 7, which may publish the city's laws."""
    return make_publisher(7, "Câmara de Feira")


@pytest.fixture
def editor_of(db, django_user_model):
    """Makes a signed-in client, with `.user`, for an editor of the given collections."""

    def make(*collections):
        name = f"editor{django_user_model.objects.count()}"
        user = django_user_model.objects.create_user(name, is_staff=True)
        user.collections.set(collections)
        client = Client()
        client.force_login(user)
        client.user = user
        return client

    return make


@pytest.fixture
def acervo(db):
    """Runs a reporting command in this process; gives its JSON, with the exit `status`."""

    def run(*arguments):
        output, status = io.StringIO(), 0
        try:
            call_command(*map(str, arguments), "--json", stdout=output, stderr=io.StringIO())
        except SystemExit as ending:
            status = ending.code
        return json.loads(output.getvalue()) | {"status": status}

    return run


def counts(report):
    """The report's counts that are not zero, apart from `read`."""
    names = ("created", "updated", "unchanged", "deleted", "rejected", "skipped")
    assert report["read"] == sum(report[name] for name in names)
    return {name: report[name] for name in names if report[name]}


def codes(report, severity="error"):
    return [each["code"] for each in report["problems"] if each["severity"] == severity]


@pytest.fixture
def set_time(db, monkeypatch):
    """Sets the time of the coming writes, such as "2020-01-02T03:04:05"."""
    writing = clock.writing

    def move_to(text):
        @contextmanager
        def writing_then():
            with writing():
                yield datetime.fromisoformat(f"{text}Z")

        for module in (publishing, refreshing):
            monkeypatch.setattr(module, "writing", writing_then)

    return move_to
