"""The production server: gunicorn, with the background worker beside it."""

import gc
import logging
import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.core.wsgi import get_wsgi_application
from django.db import connections
from django.urls import reverse
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter

import catalog
from catalog.operations import heartbeat

logger = logging.getLogger(__name__)

# How long requests may take to finish after SIGTERM.
GRACE_SECONDS = 30
# A URN or a CQL query, percent-encoded, outgrows gunicorn's default.
LONGEST_REQUEST_LINE = 8190
_THREADS = 4
_SECONDS_BETWEEN_STARTS = 3


class _Background:
    """The worker process."""

    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None
        self.started = 0.0

    def keep_running(self) -> None:
        if self.process is None:
            heartbeat.beat()
        elif self.process.poll() is None:
            return
        else:
            heartbeat.stop()
            if time.monotonic() - self.started < _SECONDS_BETWEEN_STARTS:
                return
            logger.error("The worker (process %d) died, and starts again.", self.process.pid)
        package_root = os.fspath(Path(catalog.__file__).parent.parent)
        search_path = os.pathsep.join(filter(None, [package_root, os.environ.get("PYTHONPATH")]))
        self.started = time.monotonic()
        self.process = subprocess.Popen(
            # -P: a folder called `catalog` in the working directory is not this package.
            [sys.executable, "-P", "-m", "catalog", "worker", "--parent", str(os.getpid())],
            env=os.environ | {"PYTHONPATH": search_path},
        )

    def stop(self) -> None:
        if self.process:
            self.process.terminate()
            try:
                self.process.wait(GRACE_SECONDS / 2)
            except subprocess.TimeoutExpired:
                self.process.kill()


class _Supervisor(Arbiter):
    def manage_workers(self) -> None:
        """Keep the background worker running too.

        Gunicorn calls this every second, and whenever a child dies.
        """
        self.app.background.keep_running()
        super().manage_workers()


class Server(BaseApplication):
    def __init__(self, bind: str, workers: int, announce: Callable[[str], object]) -> None:
        self.background = _Background()
        self.options = {
            "bind": bind,
            "workers": workers,
            "worker_class": "catalog.operations.request_threads.TransferWorker",
            "threads": _THREADS,
            "preload_app": True,
            "loglevel": "warning",
            "graceful_timeout": GRACE_SECONDS,
            "limit_request_line": LONGEST_REQUEST_LINE,
            # Gunicorn would believe any local peer; see `proxies`.
            "secure_scheme_headers": {},
            "forwarder_headers": "",
            "control_socket_disable": True,
            "when_ready": lambda arbiter: announce(str(arbiter.LISTENERS[0])),
            "on_exit": lambda arbiter: self.background.stop(),
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Any:
        application = get_wsgi_application()
        # Workers are forked: they share what is imported here, and must not share a connection.
        reverse("admin:index")
        connections.close_all()
        # Or the collector would stop a request to look through all of it.
        gc.freeze()
        return application

    def run(self) -> None:
        _Supervisor(self).run()
