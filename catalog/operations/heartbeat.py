"""How the web processes know that this node's worker is alive."""

import time
from contextlib import suppress
from pathlib import Path

from django.conf import settings

_SILENT_SECONDS = 30


def _file() -> Path:
    return Path(settings.ACERVO_HOME, "worker.beat")


def beat() -> None:
    # A full disk must not stop the worker.
    with suppress(OSError):
        _file().touch()


def stop() -> None:
    with suppress(OSError):
        _file().unlink()


def is_beating() -> bool:
    try:
        return time.time() - _file().stat().st_mtime < _SILENT_SECONDS
    except OSError:
        return False
