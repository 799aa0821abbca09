"""What any request must meet before a view sees it."""

import errno
import shutil

from django.conf import settings
from django.http import HttpRequest, UnreadablePostError
from django.http.response import HttpResponseBase
from django.utils.translation import gettext as _
from rest_framework.exceptions import AuthenticationFailed

from catalog.files.access import token_user
from catalog.files.transfers import begin_transfer
from catalog.operations.middleware import Middleware
from catalog.operations.refusals import Refused, storage_refusal
from catalog.records.models import Collection

_MEGABYTE = 1_000_000
# Uploads leave this much of the disk to the database.
_DISK_RESERVE = 100 * _MEGABYTE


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
    is_trusted = (
        size > min(limit, _MEGABYTE)
        and request.content_type == "multipart/form-data"
        and (request.user.is_staff or _has_editors_token(request))
    )
    if is_trusted:
        limit = settings.ACERVO_MAX_UPLOAD_MB * _MEGABYTE
    if size > limit:
        message = _(
            "The request has {size} MB and the limit is {limit} MB. Send it in parts, "
            "or have the operator import the file on the server."
        )
        raise Refused(413, message.format(size=-(-size // _MEGABYTE), limit=limit // _MEGABYTE))
    if is_trusted:
        _receive(request, size)


def _has_editors_token(request: HttpRequest) -> bool:
    if not request.path_info.startswith("/api/"):
        return False
    try:
        user = token_user(request)
    except AuthenticationFailed as failure:
        raise Refused(401, str(failure.detail)) from None
    return bool(user and (user.is_superuser or Collection.objects.editable_by(user).exists()))


def _receive(request: HttpRequest, size: int) -> None:
    """Make way for a large upload, and refuse it if the disk cannot take it."""
    try:
        if size + _DISK_RESERVE > shutil.disk_usage(settings.ACERVO_HOME).free:
            raise OSError(errno.ENOSPC, f"The data folder's disk has no room for {size} bytes")
        if not begin_transfer(request, size):
            raise Refused(503, _("The server is busy with other files. Try again in a moment."), 30)
        if request.path_info.startswith("/admin/") and request.user.is_staff:
            # Or the CSRF check would read it, where no middleware can answer for a failure.
            request.FILES  # noqa: B018
    except UnreadablePostError:
        raise Refused(400, _("The upload was cut short. Send it again.")) from None
    except OSError as failure:
        raise storage_refusal(request, failure) or failure from None
