import datetime
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from catalog.operations.housekeeping import tidy
from catalog.operations.models import JobRun
from catalog.operations.queue import MOST_STARTS, run_next_task
from catalog.operations.scheduling import run_if_due
from catalog.records.jobs import Job
from tests.support import sample_work
from tests.support.nodes import wait_until

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def elsewhere():
    def run(function, *arguments):
        try:
            return function(*arguments)
        finally:
            connection.close()

    with ThreadPoolExecutor() as threads:
        yield lambda *call: threads.submit(run, *call)


def test_a_job_runs_once_in_its_period_and_never_beside_itself(elsewhere):
    runs, may_end = [], threading.Event()
    job = Job("harvests", 3600, lambda: runs.append(1) or may_end.wait(60))
    first = elsewhere(run_if_due, job)
    wait_until(lambda: runs)
    run_if_due(job)
    may_end.set()
    first.result()
    run_if_due(job)
    assert len(runs) == 1
    JobRun.objects.update(ended=timezone.now() - datetime.timedelta(seconds=3601))
    run_if_due(job)
    assert len(runs) == 2


def test_a_failed_run_does_not_count_and_a_nodes_own_job_always_runs():
    with pytest.raises(ZeroDivisionError):
        run_if_due(Job("harvests", 3600, lambda: 1 / 0))
    runs = []
    for job in [Job("harvests", 3600, lambda: runs.append("shared"))] * 2:
        run_if_due(job)
    for job in [Job("index", 3600, lambda: runs.append("own"), each_node=True)] * 2:
        run_if_due(job)
    assert runs == ["shared", "own", "own"]


def test_a_task_is_not_taken_from_a_living_worker(elsewhere, tmp_path):
    trace, go = tmp_path / "trace", tmp_path / "go"
    sample_work.wait_for_file.enqueue(str(trace), str(go))
    first = elsewhere(run_next_task)
    try:
        wait_until(trace.exists)
        assert elsewhere(run_next_task).result(30) is False
    finally:
        go.touch()
    assert first.result() is True
    assert DBTaskResult.objects.get().return_value == "done"


def test_a_task_that_fails_or_keeps_killing_its_worker_is_not_run_for_ever(tmp_path):
    sample_work.wait_for_file.enqueue(str(tmp_path / "trace"), str(tmp_path))
    DBTaskResult.objects.update(status="RUNNING", worker_ids=["dead"] * MOST_STARTS)
    sample_work.fail.enqueue()
    assert [run_next_task() for _ in range(3)] == [True, True, False]
    assert DBTaskResult.objects.failed().count() == 2
    assert not (tmp_path / "trace").exists()


def test_old_results_are_removed():
    sample_work.fail.enqueue()
    DBTaskResult.objects.update(finished_at=timezone.now() - datetime.timedelta(days=31))
    waiting = sample_work.fail.enqueue()
    tidy()
    assert str(DBTaskResult.objects.get().pk) == waiting.id
