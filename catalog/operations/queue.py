"""Queued tasks. Each runs under a lock, so a running one whose lock is free is an orphan."""

import logging
import os
import socket

from django_tasks_db.management.commands.db_worker import Worker
from django_tasks_db.models import DBTaskResult

from catalog.db.locks import exclusive, forget

logger = logging.getLogger(__name__)

# A task that kills its worker must not do so for ever.
MOST_STARTS = 5
_CANDIDATES = 20


class Abandoned(Exception):
    pass


def run_next_task() -> bool:
    """Run one waiting or interrupted task, and return whether there was one.

    Tasks must be safe to run again.
    """
    for waiting in (DBTaskResult.objects.running(), DBTaskResult.objects.ready()):
        for pk in list(waiting.values_list("pk", flat=True)[:_CANDIDATES]):
            with exclusive(f"task {pk}", wait=False) as got:
                if got and (task := waiting.filter(pk=pk).first()):
                    _run(task)
                    forget(f"task {pk}")
                    return True
    return False


def _run(task: DBTaskResult) -> None:
    if len(task.worker_ids) >= MOST_STARTS:
        logger.error(
            "The task %s was interrupted %d times: giving up.", task.task_path, MOST_STARTS
        )
        task.set_failed(Abandoned(f"Interrupted {MOST_STARTS} times."))
        return
    if task.worker_ids:
        logger.warning("The task %s was interrupted, and starts again.", task.task_path)
    name = f"{socket.gethostname()[:50]}:{os.getpid()}"
    task.claim(name)
    Worker(
        queue_names=["*"],
        excluded_queue_names=[],
        backend_name=task.backend_name,
        worker_id=name,
        interval=0,
        batch=True,
        startup_delay=False,
        max_tasks=1,
    ).run_task(task)
