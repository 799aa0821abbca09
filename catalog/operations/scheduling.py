"""Scheduled jobs: each runs once in its period, however many nodes there are."""

import datetime

from django.db.models.functions import Now

from catalog.db.locks import exclusive
from catalog.operations.models import JobRun
from catalog.records.jobs import Job


def _is_due(job: Job) -> bool:
    # By the database's clock, since nodes' clocks differ.
    period = (Now() - datetime.timedelta(seconds=job.seconds), Now())
    return not JobRun.objects.filter(name=job.name, ended__range=period).exists()


def run_if_due(job: Job) -> None:
    """Run a job if its period has passed and no other node is running it.

    A run that fails or is killed does not count, so some node soon makes another.
    """
    if job.each_node:
        job.run()
    elif _is_due(job):
        with exclusive(f"job {job.name}", wait=False) as got:
            if got and _is_due(job):
                job.run()
                JobRun.objects.update_or_create(name=job.name, defaults={"ended": Now()})
