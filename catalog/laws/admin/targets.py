"""Choosing the other end of a relationship without typing its URN."""

from django.http import HttpRequest, JsonResponse

from catalog.formats.citations.finding import read_citation
from catalog.formats.lexml.naming import suggest_epigraph
from catalog.formats.lexml.vocabulary import LOCALITY
from catalog.formats.urn import Urn, canonical
from catalog.formats.urn_suffixes import fragment_label
from catalog.laws.models import Law
from catalog.laws.works import Works
from catalog.profiles.models import ProfileRule
from catalog.profiles.terms import current_vocabulary
from catalog.records.admin.widgets import RemoteSelect
from catalog.records.lookups import find_records
from catalog.records.models import Collection, Status

_SHOWN = 15


def target_label(text: str) -> str:
    """Name a URN for people: its epígrafe, place, version and provision."""
    urn, vocabulary = canonical(text), current_vocabulary()
    if urn is None:
        return text
    version = str(urn.document).removeprefix(str(urn.work))
    suffix = f"{version} {fragment_label(urn.fragment)}".strip()
    place = vocabulary.label(LOCALITY, urn.locality)
    return f"{suggest_epigraph(urn, vocabulary)} ({place}) {suffix}".strip()


def target_choices(request: HttpRequest) -> JsonResponse:
    """Suggest targets: what the words cite in the user's jurisdictions, then search hits."""
    typed = " ".join(request.GET.get("term", "").split())[:1000]
    if pasted := canonical(typed):
        return RemoteSelect.answer([(str(pasted), target_label(typed))])
    ids = find_records(typed, "law")[:_SHOWN] if typed else []
    works = dict(Law.objects.filter(pk__in=ids, status=Status.LIVE).values_list("pk", "work"))
    urns = [*map(str, _named(request, typed[:200])), *(works[pk] for pk in ids if pk in works)]
    return RemoteSelect.answer((urn, target_label(urn)) for urn in dict.fromkeys(urns))


def _named(request: HttpRequest, typed: str) -> list[Urn]:
    """Read the words as a citation. An act that the catalog has gets the catalog's URN."""
    rules = ProfileRule.objects.filter(
        publisher__collection__in=Collection.objects.editable_by(request.user)
    )
    places = rules.order_by("locality", "authority").values_list("locality", "authority").distinct()
    homes = [canonical(f"urn:lex:{place}:{issuer}:lei") for place, issuer in places[:_SHOWN]]
    works = Works()
    here, elsewhere = [], []
    for home in [*homes, None]:
        for citation in read_citation(typed, home, works.vocabulary):
            named = works.cited_by(citation)[1][:_SHOWN]
            here += [citation.urn.within(work) for work in named]
            elsewhere += [] if named else [citation.urn]
    return here + elsewhere
