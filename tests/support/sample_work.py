"""A task and a job that leave a trace, for workers in other processes."""

import os
import time
from pathlib import Path

from django_tasks import task


def note(path, text):
    with Path(path).open("a") as file:
        file.write(f"{text}\n")


@task
def wait_for_file(trace, awaited):
    note(trace, os.getpid())
    while not Path(awaited).exists():
        time.sleep(0.05)
    return "done"


@task
def fail():
    raise ValueError("as it was asked to")
