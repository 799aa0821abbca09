import argparse
import logging
import os
import signal
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from django.core.management.base import BaseCommand, CommandParser
from django.db import InterfaceError, OperationalError, close_old_connections, connections

from catalog.operations import heartbeat
from catalog.operations.queue import run_next_task
from catalog.operations.scheduling import run_if_due
from catalog.operations.server import GRACE_SECONDS
from catalog.records.jobs import Job, scheduled

logger = logging.getLogger("catalog.operations.worker")

# A long harvest leaves room for an upload.
_TASKS_AT_ONCE = 2
_LONGEST_PAUSE = 60


def _repeat(name: str, step: Callable[[], object], seconds: float, stop: threading.Event) -> None:
    """Run `step` every `seconds` until stopped, backing off after failures.

    A step that returns True has more to do, and runs again at once.
    """
    failures = 0
    while not stop.is_set():
        try:
            close_old_connections()
            pause, failures = 0 if step() else seconds, 0
        except Exception as failure:
            outage = isinstance(failure, OperationalError | InterfaceError)
            message = "“%s” failed and will be tried again: %s"
            logger.error(message, name, failure, exc_info=not outage)
            connections.close_all()
            failures += 1
            pause = min(failures, 5) if outage else min(2**failures, _LONGEST_PAUSE)
        stop.wait(pause)


def _pause_after(job: Job) -> float:
    """Return how long to wait before checking a job again.

    A shared job is checked sooner: another node may have run it meanwhile, or died in it.
    """
    return job.seconds if job.each_node else min(job.seconds, _LONGEST_PAUSE)


class Command(BaseCommand):
    help = "Run queued tasks and scheduled jobs. `serve` starts one by itself."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--parent", type=int, help=argparse.SUPPRESS)

    def handle(self, *args: Any, **options: Any) -> None:
        stop, signals = threading.Event(), []
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, lambda number, frame: signals.append(number))
        loops: list[tuple[str, Callable[[], object], float]] = [
            (job.name, partial(run_if_due, job), _pause_after(job)) for job in scheduled
        ]
        loops += [("tasks", run_next_task, 1)] * _TASKS_AT_ONCE
        threads = [threading.Thread(target=_repeat, args=[*x, stop], daemon=True) for x in loops]
        for thread in threads:
            thread.start()
        connections.close_all()
        logger.info("The worker started as process %d.", os.getpid())
        while not signals and options["parent"] in (None, os.getppid()):
            if not all(thread.is_alive() for thread in threads):
                logger.error("One of the worker's threads died, so the worker stops.")
                break
            heartbeat.beat()
            time.sleep(0.25)
        stop.set()
        heartbeat.stop()
        # Work that takes longer is cut short; it is safe to start again, and will be.
        deadline = time.monotonic() + GRACE_SECONDS / 3
        for thread in threads:
            thread.join(max(0, deadline - time.monotonic()))
