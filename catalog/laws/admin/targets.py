"""Choosing the other end of a relationship without typing its URN."""

import re

from django.http import HttpRequest, JsonResponse

from catalog.formats.lexml.naming import build_urn, suggest_epigraph
from catalog.formats.lexml.vocabulary import LOCALITY
from catalog.formats.urn import Urn, canonical
from catalog.laws.models import Law
from catalog.profiles.models import ProfileRule
from catalog.profiles.terms import current_vocabulary
from catalog.records.admin.widgets import RemoteSelect
from catalog.records.hooks import find_records
from catalog.records.models import Collection, Status

_SHOWN = 15
_EPIGRAPH = re.compile(
    r"(?P<type>\D+?) (?:n\S{0,2} ?)?(?P<number>\d[\w.-]*)(?:/|,? de |, )(?P<date>.+)", re.IGNORECASE
)


def target_label(text: str) -> str:
    urn, vocabulary = canonical(text), current_vocabulary()
    if urn is None:
        return text
    suffix = str(urn).removeprefix(str(urn.work))
    place = vocabulary.label(LOCALITY, urn.locality)
    return f"{suggest_epigraph(urn, vocabulary)} ({place}) {suffix}".strip()


def target_choices(request: HttpRequest) -> JsonResponse:
    """Documents in the catalog; then the one that the words name, in the user's jurisdictions."""
    typed = " ".join(request.GET.get("term", "").split())[:1000]
    if pasted := canonical(typed):
        return RemoteSelect.answer([(str(pasted), target_label(typed))])
    ids = find_records(typed, "law")[:_SHOWN] if typed else []
    works = dict(Law.objects.filter(pk__in=ids, status=Status.LIVE).values_list("pk", "work"))
    urns = [works[pk] for pk in ids if pk in works] + list(map(str, _named(request, typed[:200])))
    return RemoteSelect.answer((urn, target_label(urn)) for urn in dict.fromkeys(urns))


def _named(request: HttpRequest, typed: str) -> list[Urn]:
    parts = _EPIGRAPH.fullmatch(typed)
    if parts is None:
        return []
    rules = ProfileRule.objects.filter(
        publisher__collection__in=Collection.objects.editable_by(request.user)
    )
    places = rules.order_by("locality", "authority").values_list("locality", "authority").distinct()
    found = (
        build_urn(
            parts.groupdict() | {"locality": place, "authority": issuer}, current_vocabulary(), []
        )[0]
        for place, issuer in [*places[:_SHOWN], ("br", "federal")]
    )
    return [urn for urn in found if urn]
