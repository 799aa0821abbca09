import argparse
import logging
import os
import signal
import threading
import time
from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandParser
from django.db import close_old_connections

from catalog.records.hooks import Job, jobs

logger = logging.getLogger(__name__)


def _repeat(job: Job) -> None:
    while True:
        try:
            close_old_connections()
            job.run()
        except Exception:
            logger.exception("The job “%s” failed and will be tried again.", job.name)
            time.sleep(5)
        time.sleep(job.seconds)


def _stop_without(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.5)
    os.kill(os.getpid(), signal.SIGTERM)


class Command(BaseCommand):
    help = "Run queued tasks and scheduled jobs. `serve` starts one by itself."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--parent", type=int, help=argparse.SUPPRESS)

    def handle(self, *args: Any, **options: Any) -> None:
        if options["parent"]:
            threading.Thread(target=_stop_without, args=[options["parent"]], daemon=True).start()
        for job in jobs:
            threading.Thread(target=_repeat, args=[job], daemon=True, name=job.name).start()
        call_command("db_worker", "--no-startup-delay", "--no-reload", verbosity=0)
