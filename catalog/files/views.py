"""Serves a record's files."""

from django.http import FileResponse, HttpRequest
from django.http.response import HttpResponseBase
from django.views.decorators.http import require_safe

from catalog.files.access import readable_file
from catalog.files.storage import open_stored


@require_safe
def download(request: HttpRequest, pk: int, name: str) -> HttpResponseBase:
    _, file = readable_file(request.user, pk, name)
    stored = open_stored(file.sha256)
    return FileResponse(stored, as_attachment=True, filename=name, content_type=file.media_type)
