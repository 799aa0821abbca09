"""Public reads of records go to a replica, but only to one that has every change.

The clock is always read on the primary, and each reading makes the next query choose again.
So whatever follows `safe_moment()` sees all that was committed before it, and no harvest misses it.
"""

import logging
import random
import time
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, Error, connection, connections
from django.db.models import Model
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from catalog.operations.middleware import Middleware
from catalog.records.kinds import all_kinds
from catalog.records.models import Clock, Record, Rendition

logger = logging.getLogger(__name__)

_SECONDS_LEFT_ALONE = 10


@dataclass
class _Reading:
    alias: str | None = None
    used_replica: bool = False


_reading: ContextVar[_Reading | None] = ContextVar("reading", default=None)
_failed_at: dict[str, float] = {}


def replicas() -> list[str]:
    return [alias for alias in settings.DATABASES if alias != DEFAULT_DB_ALIAS]


def _position(alias: str) -> tuple[Any, ...] | None:
    return Clock.objects.using(alias).values_list("sequence", "stamp").first()


def state_of(replica: str) -> str:
    """Return whether a replica is "ok", "behind" or "unreachable"."""
    if time.monotonic() < _failed_at.get(replica, float("-inf")) + _SECONDS_LEFT_ALONE:
        return "unreachable"
    wanted = _position(DEFAULT_DB_ALIAS)
    try:
        return "ok" if _position(replica) == wanted else "behind"
    except Error as failure:
        logger.warning("%s cannot be read, so the primary answers: %s", replica, failure)
        _failed_at[replica] = time.monotonic()
        connections[replica].close()
        return "unreachable"


@cache
def _sequenced_tables() -> set[type[Model]]:
    """Return the models whose tables change only together with the clock."""
    return {Record, Rendition, *(t for kind in all_kinds() for t in (kind.model, *kind.tables))}


class Router:
    def db_for_read(self, model: type[Model], **hints: Any) -> str:
        reading = _reading.get()
        if reading and model is Clock:
            reading.alias = None
        if not reading or model not in _sequenced_tables() or connection.in_atomic_block:
            return DEFAULT_DB_ALIAS
        if reading.alias is None:
            candidates = random.sample(replicas(), len(replicas()))
            reading.alias = next((r for r in candidates if state_of(r) == "ok"), DEFAULT_DB_ALIAS)
            reading.used_replica |= reading.alias != DEFAULT_DB_ALIAS
        return reading.alias

    def db_for_write(self, model: type[Model], **hints: Any) -> str:
        return DEFAULT_DB_ALIAS

    def allow_relation(self, first: Model, second: Model, **hints: Any) -> bool:
        return True

    def allow_migrate(self, alias: str, app_label: str, **hints: Any) -> bool:
        return alias == DEFAULT_DB_ALIAS


class ReplicaMiddleware(Middleware):
    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if request.method not in ("GET", "HEAD") or request.path_info.startswith("/admin/"):
            return self.get_response(request)
        reading = _Reading()
        token = _reading.set(reading)
        try:
            response = self.get_response(request)
        finally:
            _reading.reset(token)
        if response.status_code == 503 and reading.used_replica:
            # A replica may stop, or cancel a query that conflicts with what it replays.
            return self.get_response(request)
        return response
