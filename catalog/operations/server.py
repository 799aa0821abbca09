"""The production server: gunicorn, with the background worker beside it."""

import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.core.wsgi import get_wsgi_application
from django.db import connections
from gunicorn.app.base import BaseApplication

import catalog

_THREADS = 4


class Server(BaseApplication):
    def __init__(self, bind: str, workers: int, announce: Callable[[str], object]) -> None:
        self.announce = announce
        self.background: subprocess.Popen[bytes] | None = None
        self.options = {
            "bind": bind,
            "workers": workers,
            "worker_class": "gthread",
            "threads": _THREADS,
            "preload_app": True,
            "loglevel": "warning",
            # A URN or a CQL query, percent-encoded, outgrows the default.
            "limit_request_line": 8190,
            "control_socket_disable": True,
            "when_ready": lambda arbiter: self._ready(arbiter),
            "on_exit": lambda arbiter: self._stop_background(),
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Any:
        application = get_wsgi_application()
        # Workers are forked, and must not share a connection.
        connections.close_all()
        return application

    def _ready(self, arbiter: Any) -> None:
        package_root = os.fspath(Path(catalog.__file__).parent.parent)
        search_path = os.pathsep.join(filter(None, [package_root, os.environ.get("PYTHONPATH")]))
        self.background = subprocess.Popen(
            # -P: a folder called `catalog` in the working directory is not this package.
            [sys.executable, "-P", "-m", "catalog", "worker", "--parent", str(os.getpid())],
            env=os.environ | {"PYTHONPATH": search_path},
        )
        self.announce(str(arbiter.LISTENERS[0]))

    def _stop_background(self) -> None:
        if self.background:
            self.background.terminate()
