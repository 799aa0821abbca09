"""An incremental harvest misses nothing, however long a writer's transaction stays open."""

import threading
import time

import pytest
from django.db import connection

from catalog.records.models import Revision
from catalog.records.write.clock import writing
from tests.support.catalog import law, published
from tests.support.oai import ask, identifiers, texts

pytestmark = pytest.mark.django_db(transaction=True)


class Writer(threading.Thread):
    def __init__(self, number):
        super().__init__(daemon=True)
        self.number, self.written, self.commit = number, threading.Event(), threading.Event()
        self.start()

    def run(self):
        with writing():
            [self.record] = published(law(self.number))
            self.written.set()
            self.commit.wait(60)
        connection.close()

    def finish(self):
        self.commit.set()
        self.join()


@pytest.mark.parametrize("earlier", [0, 1], ids=["empty catalog", "catalog in use"])
def test_a_change_held_open_is_stamped_no_earlier_than_responses_that_missed_it(client, earlier):
    ask(client, "verb=Identify")
    published(*[law(1)] * earlier)
    writer = Writer(2)
    assert writer.written.wait(60)
    # Into a later second than the writer's stamp.
    time.sleep(1.1)
    root = ask(client, "verb=ListIdentifiers&metadataPrefix=oai_dc")
    assert writer.record.identifier not in texts(root, "identifier")
    writer.finish()
    assert writer.record.identifier in identifiers(client, f"from={texts(root, 'responseDate')[0]}")


def test_when_nobody_writes_the_response_date_is_now(client, set_time):
    set_time("2020-01-01T00:00:00")
    published(law())
    assert texts(ask(client, "verb=Identify"), "responseDate")[0] > "2025"


def test_sequence_numbers_become_visible_in_order():
    first = Writer(1)
    assert first.written.wait(60)
    second = Writer(2)
    second.commit.set()
    assert not second.written.wait(0.5)
    assert not Revision.objects.exists()
    first.finish()
    second.finish()
    assert (first.record.sequence, second.record.sequence) == (1, 2)
