"""The resolver's page, in the representation that the request prefers."""

from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.encoding import iri_to_uri
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_headers

from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY
from catalog.formats.urn_suffixes import form_of
from catalog.laws.force import force_of
from catalog.laws.page import page_context
from catalog.laws.text.page import text_context
from catalog.laws.text.stored import best_to_read
from catalog.profiles.terms import current_vocabulary
from catalog.records.deferred import render_page
from resolver.resolution.answers import as_json, as_json_ld
from resolver.resolution.found import urn_of
from resolver.resolution.resolving import REPRESENTATIONS, Resolution, resolve

_WRITERS = {"application/json": as_json, "application/ld+json": as_json_ld}
_KEPT = ("context", "date", "form", "language", "format")


@require_safe
@vary_on_headers("Accept")
def resolution_page(request: HttpRequest, text: str = "") -> HttpResponseBase:
    resolution = resolve(text or request.GET.get("q", ""), request.GET)
    if request.GET.get("redirect") in ("1", "true") and resolution.may_redirect:
        return HttpResponse(status=302, headers={"Location": iri_to_uri(resolution.only_url)})
    status = 200 if resolution.is_found else 404
    media_type = REPRESENTATIONS.get(request.GET.get("format", ""))
    media_type = media_type or request.get_preferred_type(["text/html", *_WRITERS]) or ""
    if media_type in _WRITERS:
        answer = _WRITERS[media_type](resolution, request)
        return JsonResponse(answer, content_type=media_type, status=status)
    if not resolution.text:
        return render(request, "resolution/start.html")
    asked = {"q": resolution.text} | {k: v for k in _KEPT if (v := request.GET.get(k))}
    context = {
        "resolution": resolution,
        "query": resolution.text,
        "json": f"{reverse('api-resolve')}?{urlencode(asked)}",
    }
    if resolution.is_one_work:
        context |= _document(request, resolution, asked)
        return render_page(request, "resolution/document.html", context)
    context["candidates"] = _candidates(resolution)
    return render(request, "resolution/candidates.html", context, status=status)


def _document(
    request: HttpRequest, resolution: Resolution, asked: dict[str, str]
) -> dict[str, Any]:
    found, best = resolution.found, resolution.laws[0]
    alike = [law for law in resolution.laws if law.urn == best.urn]
    record = best_to_read([law for law in alike if law.pk in found.provisions] or alike)
    forms = [form_of(urn_of(law)) for law in resolution.laws]
    options = {
        "form": {content_type for content_type, _ in forms},
        "language": {language for _, languages in forms for language in languages},
        "format": {copy.item.format for copy in resolution.copies if copy.item.format},
    }
    names = {copy.item.format: copy.format_name for copy in resolution.copies}
    narrower = [
        (names.get(value, value), f"{reverse('resolve')}?{urlencode(asked | {name: value})}")
        for name, values in options.items()
        if len(values) > 1
        for value in sorted(values)
    ]
    own = {"record": record, "day": resolution.day, "narrower": narrower}
    text = text_context(record, request.GET, found.urn, found.provisions.get(record.pk, ()))
    return page_context(record, resolution.copies) | text | own


def _candidates(resolution: Resolution) -> list[dict[str, Any]]:
    """List one candidate for each work, leading to the part that was asked for."""
    vocabulary, reference = current_vocabulary(), resolution.found.urn
    candidates: dict[str, dict[str, Any]] = {}
    forces = force_of(resolution.laws)
    for law in resolution.laws:
        work = urn_of(law).work
        candidate = {
            "law": law,
            "force": forces[law.pk],
            "urn": reference.within(work) if reference and resolution.is_found else work,
            "locality": vocabulary.label(LOCALITY, law.locality),
            "authority": vocabulary.label(AUTHORITY, law.authority),
        }
        candidates.setdefault(law.work, candidate)
    return list(candidates.values())
