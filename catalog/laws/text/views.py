"""A law's text as LexML XML."""

from dataclasses import replace

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from catalog.formats.acts.lexml import write_act
from catalog.formats.problems import InputError
from catalog.formats.urn import Urn
from catalog.formats.urn_suffixes import IN_FORCE_ON
from catalog.laws.text.editions import act_as_asked, asked_in
from catalog.laws.works import live_laws


@require_safe
def lexml_text(request: HttpRequest, pk: str) -> HttpResponse:
    law = get_object_or_404(live_laws(), pk=pk)
    try:
        asked = asked_in(request.GET)
    except InputError as failure:
        return HttpResponseBadRequest(failure.problem.message, "text/plain; charset=utf-8")
    if not (act := act_as_asked(law, asked)):
        raise Http404
    urn = Urn.parse(law.urn)
    if asked.day:
        urn = replace(urn, version=f"{IN_FORCE_ON};{asked.day}")
    name = slugify(" ".join([urn.type.replace(".", " "), *urn.numbers, urn.date[:4]]))
    headers = {"Content-Disposition": content_disposition_header(True, f"{name}.xml")}
    return HttpResponse(write_act(act, str(urn)), "application/xml; charset=utf-8", headers=headers)
