"""Log lines that hold no secrets, and that users' text cannot forge."""

import logging
import re
import time

from django.conf import settings
from django.core.exceptions import SuspiciousOperation
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from catalog.operations.middleware import Middleware

logger = logging.getLogger("catalog.requests")

_SLOW_SECONDS = 5
_HIDDEN = "***"
_SECRETS = re.compile(
    r"""
      ( :// [^\s/:@]{0,200} : ) [^\s/]{1,500} (?=@)
    | ( (?:\b|_) (?:password|passwd|pwd|secret|token|key|apikey) = ) [^\s&]+
    | ( \b (?:Bearer|Token|Basic) \  ) [\w.+/=-]{16,}
    """,
    re.IGNORECASE | re.VERBOSE,
)


def without_secrets(text: str) -> str:
    return _SECRETS.sub(rf"\1\2\3{_HIDDEN}", text.replace(settings.SECRET_KEY, _HIDDEN))


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


class SafeFormatter(logging.Formatter):
    """Formats log entries with secrets hidden and control characters escaped.

    An entry starts at the margin; a traceback's lines are indented under it.
    """

    def format(self, record: logging.LogRecord) -> str:
        moment = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(record.created))
        lines = [f"{moment} {record.levelname} {record.name}: {record.getMessage()}"]
        # A refused Host header or form is the client's fault, and its message says it all.
        if record.exc_info and not isinstance(record.exc_info[1], SuspiciousOperation):
            lines += self.formatException(record.exc_info).split("\n")
        return "\n    ".join(_printable(without_secrets(line)) for line in lines)


class RequestLogMiddleware(Middleware):
    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        started = time.monotonic()
        response = self.get_response(request)
        seconds = time.monotonic() - started
        level = logging.WARNING if seconds > _SLOW_SECONDS else logging.INFO
        if logger.isEnabledFor(level):
            asked = (request.META["REMOTE_ADDR"], request.method, request.get_full_path()[:2000])
            logger.log(level, "%s %s %s %d %.0f ms", *asked, response.status_code, seconds * 1000)
        return response
