from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from catalog.formats.urn import canonical
from catalog.laws.models import Law
from catalog.records.models import Status


def resolution_page(request: HttpRequest, text: str = "") -> HttpResponse:
    text = text or request.GET.get("q", "")
    laws: list[Law] = []
    if urn := canonical(text):
        versions = Law.objects.filter(work=str(urn.work), status=Status.LIVE)
        laws = list(versions if urn == urn.work else versions.filter(urn=str(urn)))
    if len(laws) == 1:
        context = {"record": laws[0]} | laws[0].handler.page_context(laws[0], request)
        return render(request, laws[0].handler.template, context)
    context = {"text": str(urn or text), "laws": laws}
    return render(request, "resolution/resolution.html", context, status=200 if laws else 404)
