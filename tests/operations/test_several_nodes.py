import subprocess
import time

import httpx
import pytest
from oaipmh_scythe import NoRecordsMatch, Scythe

from tests.support.nodes import wait_until
from tests.support.operations import (
    address_of,
    assert_search_agrees,
    assert_whole,
    connect,
    harvest,
    importing,
    law_sheet,
    number_of,
    signed_in,
    sql,
)

SHARED = {"ACERVO_SECRET_KEY": "0123456789abcdef" * 4, "ACERVO_OAI_PAGE_SIZE": "7"}
LAWS = 150
# Edits and withdraws at random, and keeps some transactions open across a change of second.
WRITER = """
import pathlib, random, time
from django.db import transaction
from catalog.records.write import curation
from catalog.records.models import Record
from catalog.records.submissions import Origin
from tests.support.catalog import law, published
chance = random.Random({seed})
while not pathlib.Path("stop").exists():
    with transaction.atomic():
        if chance.random() < 0.3:
            record = chance.choice(Record.objects.all())
            curation.withdraw([record], Origin("admin"))
        else:
            published(law(chance.randint(1, {laws} * 2), f"Emenda {{chance.random()}}"))
        if chance.random() < 0.06:
            time.sleep(1.2)
    time.sleep(chance.random() / 10)
"""
JOB = """
import os, time
from django.core.management import call_command
from catalog.records import jobs
from tests.support.sample_work import note
jobs.scheduled.append(jobs.Job("shared", 3600, lambda: time.sleep(1) or note("trace", "shared")))
jobs.scheduled.append(jobs.Job("own", 0.5, lambda: note("trace", os.getpid()), each_node=True))
call_command("worker")
"""


class Harvester:
    """Keeps a copy, asking the nodes in turn, even for the pages of one list."""

    def __init__(self, nodes):
        self.nodes, self.copy, self.since, self.requests = nodes, {}, None, 0

    def _to_next_node(self, request):
        self.requests += 1
        node = self.nodes[self.requests % len(self.nodes)]
        request.url = request.url.copy_with(port=httpx.URL(node.url).port)

    def update(self):
        pages = []
        with Scythe(f"{self.nodes[0].url}/oai") as client:
            client.client.event_hooks["request"].append(self._to_next_node)
            client.client.event_hooks["response"].append(lambda page: pages.append(page.read()))
            try:
                for record in client.list_records(from_=self.since, metadata_prefix="oai_dc"):
                    self.copy[record.header.identifier] = record.raw
            except NoRecordsMatch:
                pass
        self.since = pages[0].decode().partition("<responseDate>")[2][:20]
        return self.copy


def harvest_while_others_write(writing_node, nodes, changes):
    def start_writer(seed):
        return writing_node.start(
            "shell", "--no-imports", "-c", WRITER.format(seed=seed, laws=LAWS)
        )

    writers, harvester = [start_writer(seed) for seed in (1, 2)], Harvester(nodes)
    try:
        while number_of(writing_node, "records_revision") < LAWS + changes:
            assert [writer.poll() for writer in writers] == [None, None]
            harvester.update()
            time.sleep(0.15)
    finally:
        (writing_node.home.parent / "stop").touch()
    assert [writer.wait(60) for writer in writers] == [0, 0]
    fresh = Harvester([writing_node]).update()
    assert harvester.update() == fresh and len(fresh) == number_of(writing_node)
    assert 0 < sum('status="deleted"' in record for record in fresh.values()) < len(fresh)
    assert_whole(writing_node)


PUBLISH = f"from tests.support.catalog import *; published(*map(law, range(1, {LAWS} + 1)))"


@pytest.mark.parametrize(
    "changes",
    [
        pytest.param(20, marks=pytest.mark.any_database),
        pytest.param(100, marks=pytest.mark.exhaustive),
        pytest.param(1000, marks=pytest.mark.soak),
    ],
)
def test_a_harvester_of_two_nodes_ends_with_the_catalog(new_node, node_on, changes):
    first = new_node(**SHARED)
    first.python(PUBLISH)
    nodes = [first.serve(), node_on(address_of(first), **SHARED).serve()]
    harvest_while_others_write(first, nodes, changes)
    for node in nodes:
        assert_search_agrees(node)
    with signed_in(first) as client:
        assert client.get(f"{nodes[1].url}/admin/").status_code == 200


@pytest.mark.soak
def test_nodes_that_start_together_migrate_once_and_share_scheduled_work(
    node_on, postgres, tmp_path
):
    trace = tmp_path / "trace"
    for url in (postgres.create(), f"sqlite:///{tmp_path}/shared.sqlite3"):
        trace.write_text("")
        nodes = [node_on(url) for _ in range(3)]
        workers = [
            n.start("shell", "--no-imports", "-c", JOB, stderr=subprocess.PIPE) for n in nodes
        ]
        try:
            for worker in workers:
                wait_until(lambda pid=worker.pid: trace.read_text().split().count(str(pid)) > 5)
        finally:
            for worker in workers:
                worker.terminate()
        assert [(w.communicate()[1], w.returncode) for w in workers] == [("", 0)] * 3
        assert trace.read_text().split().count("shared") == 1
        assert (
            number_of(nodes[0], "django_migrations", "app = 'records' AND name = '0001_initial'")
            == 1
        )


@pytest.mark.any_database
@pytest.mark.exhaustive
def test_a_replica_answers_only_while_it_has_every_change(new_cluster, node_on, tmp_path):
    primary = new_cluster()
    node_on(primary.database_url).run(*importing(law_sheet(tmp_path / "laws.tsv", range(1, 6))))
    replica = new_cluster(primary)
    node = node_on(primary.database_url, ACERVO_REPLICA_URLS=replica.database_url).serve()

    def state():
        return node.get("/healthz").json()["replicas"]["replica-1"]

    wait_until(lambda: state() == "ok")
    since, records = harvest(node)
    assert len(records) == 5
    asked = "query LIKE '%records_rendition%' AND pid <> pg_backend_pid()"
    assert number_of(replica, "pg_stat_activity", asked)
    assert not number_of(primary, "pg_stat_activity", asked)

    sql(replica, "SELECT pg_wal_replay_pause()")
    wait_until(lambda: sql(replica, "SELECT pg_get_wal_replay_pause_state()") == [("paused",)])
    node.run(*importing(law_sheet(tmp_path / "laws.tsv", [1, 6], "Emendada")))
    assert (state(), number_of(replica)) == ("behind", 5)
    assert sum(b"Emendada" in xml for xml in harvest(node, **{"from": since})[1].values()) == 2
    assert "Emendada" in node.get("/records/1").text

    sql(replica, "SELECT pg_wal_replay_resume()")
    wait_until(lambda: state() == "ok")
    replica.crash()
    assert len(harvest(node)[1]) == 6
    assert (node.get("/healthz").json()["status"], state()) == ("degraded", "unreachable")
    assert_search_agrees(node)


@pytest.mark.soak
def test_a_harvester_misses_nothing_through_a_replica_that_lags(new_cluster, node_on):
    primary = new_cluster()
    plain = node_on(primary.database_url, **SHARED)
    plain.python(PUBLISH)
    replica = new_cluster(primary)
    with connect(replica) as session:
        session.execute("ALTER SYSTEM SET recovery_min_apply_delay = '1s'")
        session.execute("SELECT pg_reload_conf()")
    node = node_on(primary.database_url, ACERVO_REPLICA_URLS=replica.database_url, **SHARED)
    harvest_while_others_write(plain.serve(), [node.serve()], 400)
