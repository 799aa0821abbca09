"""`/healthz`: 503 only if this node cannot answer; `degraded` if it needs someone's attention."""

import logging
from typing import Any

from django.db import Error as DatabaseError
from django.http import HttpRequest, JsonResponse
from django.http.response import HttpResponseBase
from django.utils import timezone
from django.views.decorators.cache import never_cache

from catalog.operations import heartbeat, replicas
from catalog.operations.middleware import Middleware
from catalog.records.models import Revision
from catalog.records.write.clock import read_clock
from catalog.search.sync import lag

logger = logging.getLogger(__name__)

_TOLERATED_LAG_SECONDS = 60


def _index() -> dict[str, Any]:
    missing, last = lag(), read_clock().sequence
    waiting = Revision.objects.filter(pk__gt=last - missing).order_by("pk")
    oldest = waiting.values_list("at", flat=True).first() if missing else None
    seconds = (timezone.now() - oldest).total_seconds() if oldest else 0
    return {"index_lag": missing, "index_lag_seconds": max(0, int(seconds))}


@never_cache
def health(request: HttpRequest) -> JsonResponse:
    worker = "ok" if heartbeat.is_beating() else "stopped"
    try:
        details = _index()
        copies = {alias: replicas.state_of(alias) for alias in replicas.replicas()}
    except DatabaseError as failure:
        logger.error("The database cannot be read: %s", failure)
        report = {"status": "failing", "database": "unreachable", "worker": worker}
        return JsonResponse(report, status=503)
    well = (
        worker == "ok"
        and details["index_lag_seconds"] <= _TOLERATED_LAG_SECONDS
        and "unreachable" not in copies.values()
    )
    details |= {"worker": worker} | ({"replicas": copies} if copies else {})
    return JsonResponse({"status": "ok" if well else "degraded", "database": "ok", **details})


class HealthMiddleware(Middleware):
    """Answers `/healthz` before any Host check or redirect.

    A load balancer asks each node by its own address, which neither of them fits.
    """

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        return health(request) if request.path_info == "/healthz" else self.get_response(request)
