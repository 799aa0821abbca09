"""Serves a record's files."""

from django.http import FileResponse, HttpRequest
from django.http.response import HttpResponseBase
from django.views.decorators.http import require_safe

from catalog.files.access import is_public, readable_file
from catalog.files.headers import content_headers, policy_headers
from catalog.files.storage import open_stored


@require_safe
def download(request: HttpRequest, pk: int, name: str) -> HttpResponseBase:
    record, file = readable_file(request.user, pk, name)
    response = FileResponse(open_stored(file.sha256))
    headers = policy_headers(file, is_public(record, file)) | content_headers(file)
    for header, value in headers.items():
        response[header] = value
    return response
