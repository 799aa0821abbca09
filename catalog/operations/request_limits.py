"""What any request must meet before a view sees it."""

from django.conf import settings
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext as _

from catalog.operations.middleware import Middleware
from catalog.operations.refusals import Refused

_MEGABYTE = 1_000_000


class RequestLimitsMiddleware(Middleware):
    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        _replace_nul(request)
        try:
            _check_length(request)
        except Refused as refusal:
            return refusal.response(request)
        return self.get_response(request)


def _replace_nul(request: HttpRequest) -> None:
    """Replace NUL in the path and the query, since PostgreSQL refuses even to look for one.

    SUBSTITUTE is a control character too, so each view still answers in its own protocol.
    """
    request.path = request.path.replace("\0", "\x1a")
    request.path_info = request.path_info.replace("\0", "\x1a")
    query = request.META.get("QUERY_STRING", "")
    if "%00" in query or "\0" in query:
        request.META["QUERY_STRING"] = query.replace("%00", "%1A").replace("\0", "%1A")
        vars(request).pop("GET", None)


def _check_length(request: HttpRequest) -> None:
    declared = str(request.META.get("CONTENT_LENGTH") or "")
    if not declared and "chunked" in request.headers.get("Transfer-Encoding", "").lower():
        # Django would take the body to be empty.
        raise Refused(411, _("Send the request with a Content-Length header."))
    size = int(declared) if declared.isascii() and declared.isdigit() else 0
    limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    # Files go to disk before any view checks who sent them.
    if size and request.content_type == "multipart/form-data" and request.user.is_staff:
        limit = settings.ACERVO_MAX_UPLOAD_MB * _MEGABYTE
    if size > limit:
        message = _(
            "The request has {size} MB and the limit is {limit} MB. Send it in parts, "
            "or have the operator import the file on the server."
        )
        raise Refused(413, message.format(size=-(-size // _MEGABYTE), limit=limit // _MEGABYTE))
