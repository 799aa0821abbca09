"""Serves a record's files."""

import logging
from collections.abc import Generator
from contextlib import closing, suppress

from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.cache import get_conditional_response
from django.views.decorators.http import require_safe

from catalog.files.access import ClosedFileError, is_public, readable_file, user_of
from catalog.files.headers import FAILURE_HEADERS, content_headers, policy_headers
from catalog.files.models import DamagedFile, StoredFile
from catalog.files.ranges import requested_range
from catalog.files.storage import fault_of, read_stored
from catalog.files.stores.base import DamageError, StoreError
from catalog.files.transfers import begin_transfer
from catalog.files.verifying import ADVICE, describe, note_fault
from catalog.formats.attachments import Attachment
from catalog.records.file_labels import access_label

logger = logging.getLogger(__name__)

_SECONDS_TO_RECOVER = 30


@require_safe
def download(request: HttpRequest, pk: int, name: str) -> HttpResponseBase:
    try:
        record, file = readable_file(user_of(request), pk, name)
    except ClosedFileError as closed:
        return _refusal(request, closed)
    policy = policy_headers(file, is_public(record, file))
    etag = policy["ETag"]
    try:
        response = get_conditional_response(request, etag) or _contents(request, file, etag)
    except (FileNotFoundError, DamageError, StoreError) as failure:
        is_passing = isinstance(failure, StoreError)
        context = {"record": record, "file": file, "is_passing": is_passing}
        response = render(request, "files/unavailable.html", context, status=500)
        if is_passing:
            response.status_code, response["Retry-After"] = 503, _SECONDS_TO_RECOVER
        policy = FAILURE_HEADERS
    for header, value in policy.items():
        response[header] = value
    return response


def _refusal(request: HttpRequest, closed: ClosedFileError) -> HttpResponse:
    """Say why a file is closed. Readers come here by the address that harvesters were given."""
    context = {"record": closed.record, "file": closed.file, "access": access_label(closed.file)}
    response = render(request, "files/closed.html", context, status=403)
    for header, value in FAILURE_HEADERS.items():
        response[header] = value
    return response


def _contents(request: HttpRequest, file: Attachment, etag: str) -> HttpResponseBase:
    stored = StoredFile.objects.select_related("damage").get(pk=file.sha256)
    headers = content_headers(file, stored.charset)
    asked = requested_range(request, file.size, etag)
    if asked is not None and not asked:
        return HttpResponse(status=416, headers={"Content-Range": f"bytes */{file.size}"})
    part = asked or range(file.size)
    headers["Content-Length"] = str(len(part))
    if asked:
        headers["Content-Range"] = f"bytes {part.start}-{part.stop - 1}/{file.size}"
    if request.method == "HEAD":
        # Enough to learn whether the copy is there.
        part = range(1)
    if not begin_transfer(request, len(part)):
        logger.warning("A download was refused: too many transfers are in progress.")
        raise StoreError("Too many transfers.")
    pieces = _pieces(stored, part)
    next(pieces)
    if request.method == "HEAD":
        pieces.close()
        return HttpResponse(headers=headers)
    return StreamingHttpResponse(pieces, status=206 if asked else 200, headers=headers)


def _pieces(stored: StoredFile, part: range) -> Generator[bytes, None, None]:
    """Yield an empty piece once the first has been read, and then the pieces.

    So most failures are raised while they can still have a page. A later one cuts the answer short.
    """
    try:
        # Part of a file cannot be checked.
        if hasattr(stored, "damage") and stored.damage.fault == DamagedFile.Fault.CHANGED:
            raise DamageError("The file is known to be damaged.")
        with closing(read_stored(stored.pk, stored.size, part)) as pieces:
            first = next(pieces)
            yield b""
            yield first
            yield from pieces
    except StoreError as failure:
        logger.error("“%s” cannot be served. %s", stored.name, failure)
        raise
    except (FileNotFoundError, DamageError) as failure:
        with suppress(DatabaseError):
            logger.error("%s %s", describe(stored, fault_of(failure)), ADVICE)
            note_fault(stored, fault_of(failure))
        raise
