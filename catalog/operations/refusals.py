"""Short answers to requests that cannot be served. They need no database."""

import logging
import re

from django.core.exceptions import TooManyFieldsSent, TooManyFilesSent
from django.db import DataError, InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse, UnreadablePostError
from django.utils.translation import gettext as _

from catalog.files.stores.base import NO_ROOM, StoreError
from catalog.operations.middleware import Middleware

logger = logging.getLogger(__name__)

_SECONDS_TO_RECOVER = 10
# Django's admin looks up the ids of actions and autocomplete fields without checking them.
_NOT_AN_ID = re.compile(r"Field '\w+' expected a number")


class Refused(Exception):
    """Raised anywhere under a view, to answer with this status and message."""

    def __init__(self, status: int, message: str, retry_after: int = 0) -> None:
        super().__init__(message)
        self.status, self.retry_after = status, retry_after

    def response(self, request: HttpRequest) -> HttpResponse:
        headers = {"Retry-After": str(self.retry_after)} if self.retry_after else {}
        if self.status == 401:
            headers["WWW-Authenticate"] = 'Bearer realm="Acervo"'
        if request.path_info.startswith("/api/"):
            return JsonResponse({"detail": str(self)}, status=self.status, headers=headers)
        return HttpResponse(f"{self}\n", "text/plain; charset=utf-8", self.status, headers=headers)


def storage_refusal(request: HttpRequest, failure: OSError) -> Refused | None:
    """Log and explain a full disk or a file store that is down. None for any other failure."""
    if not (isinstance(failure, StoreError) or failure.errno in NO_ROOM):
        return None
    logger.error("A file could not be stored or read during %s: %s", request.path, failure)
    if isinstance(failure, StoreError) and not failure.is_full:
        message = _("The file store cannot be reached. Try again in a moment.")
        return Refused(503, message, _SECONDS_TO_RECOVER)
    return Refused(507, _("The server has no room for the file. Tell its operator."))


class RefusalMiddleware(Middleware):
    def process_exception(self, request: HttpRequest, failure: Exception) -> HttpResponse | None:
        if isinstance(failure, OperationalError | InterfaceError):
            logger.error("The database failed during %s: %s", request.path, failure)
            # OAI-PMH harvesters obey Retry-After.
            message = _("The database is unavailable, busy or full. Try again in a moment.")
            failure = Refused(503, message, _SECONDS_TO_RECOVER)
        elif isinstance(failure, OSError) and (refusal := storage_refusal(request, failure)):
            failure = refusal
        elif isinstance(failure, UnreadablePostError):
            failure = Refused(400, _("The upload was cut short. Send it again."))
        elif isinstance(failure, DataError | OverflowError):
            logger.warning("A value sent to %s was refused: %s", request.path, failure)
            message = _("A value is out of range, too long or holds a NUL character.")
            failure = Refused(400, message)
        elif isinstance(failure, ValueError) and _NOT_AN_ID.match(str(failure)):
            failure = Refused(400, _("A choice was sent that the form does not offer."))
        elif isinstance(failure, TooManyFieldsSent | TooManyFilesSent):
            failure = Refused(400, _("The request has too many fields or files."))
        return failure.response(request) if isinstance(failure, Refused) else None
