"""Serves the XML schema of Pré-PAPuQ."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from catalog.comics.formats.pre_papuq import SCHEMA_FILE


@require_safe
def pre_papuq_schema(request: HttpRequest) -> HttpResponse:
    return HttpResponse(SCHEMA_FILE.read_bytes(), content_type="application/xml")
