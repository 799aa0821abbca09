import re

from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render

from catalog.records.deferred import render_page
from catalog.records.models import Record, Status


def record_page(request: HttpRequest, name: str) -> HttpResponseBase:
    """Show a record, found by its number or its OAI identifier."""
    if not name.isprintable():
        raise Http404
    lookup = {"pk": name} if re.fullmatch(r"[0-9]{1,18}", name) else {"identifier": name}
    record = get_object_or_404(Record.objects.select_related("collection"), **lookup)
    if record.status != Status.LIVE:
        if not record.renditions.exists():
            raise Http404
        owner = {"collection": record.collection}
        return render(request, "pages/withdrawn.html", owner, status=410)
    context = {"record": record} | record.handler.pages.context(record, request)
    return render_page(request, record.handler.pages.template, context)
