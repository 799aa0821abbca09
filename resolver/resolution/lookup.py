"""The records that a URN or a citation names (LexML Parte 5, 2.3 and 2.5)."""

import re
from dataclasses import replace

from django.utils.translation import gettext as _

from catalog.formats import urn_suffixes as suffixes
from catalog.formats.citations.finding import Citation, joined, read_citation
from catalog.formats.urn import LONGEST, Urn, canonical
from catalog.formats.urn_matching import keys_of
from catalog.laws.works import Works, laws_of
from catalog.records.models import Status
from catalog.relationships.models import Relationship
from resolver.resolution.found import BROADER, EXACT, MATCHES, PARTIAL, Found, urn_of
from resolver.resolution.narrowing import narrow, note_repeal

MOST_WORKS = 200
_MOST_CITATIONS = 20


def records_named(text: str) -> list[int]:
    """Return the ids of the live records that a URN or citation names, best first."""
    return [law.pk for law in look_up(text).laws]


def look_up(text: str, context: Urn | None = None, version: str = "", form: str = "") -> Found:
    """Find the laws that a URN, a citation or a nickname names.

    `version` and `form` take the place of those in the text.
    """
    text = text.strip()
    if len(text) > LONGEST * 3 or not text:
        return Found()
    works = Works()
    if urn := canonical(text):
        found = [_by_urn(urn, works)]
        # What an address bar or a sentence leaves after a pasted name.
        bare = canonical(re.sub(r"(?<=[0-9a-z])(?:[?#&].*|[/.,;]{1,3})$", "", text))
        if bare and bare != urn:
            found.append(_by_urn(bare, works))
            found = [min(found, key=lambda each: MATCHES.index(each.match))]
    elif citations := read_citation(text, context, works.vocabulary)[:_MOST_CITATIONS]:
        found = [_by_citation(each, works, context) for each in _one_an_act(citations)]
    else:
        found = [_by_nickname(text, works)]
    for each in found:
        if each.urn and each.laws:
            urn = each.urn
            each.urn = replace(urn, version=version or urn.version, form=form or urn.form)
            narrow(each, each.urn)
            note_repeal(each, suffixes.day_asked_for(each.urn), works)
    return _together(found)


def _one_an_act(citations: list[Citation]) -> list[Citation]:
    acts: dict[Urn, list[Citation]] = {}
    for citation in citations:
        acts.setdefault(citation.urn.document, []).append(citation)
    return [alike[0].of(joined([each.urn.fragment for each in alike])) for alike in acts.values()]


def _together(found: list[Found]) -> Found:
    first, *others = sorted(found, key=lambda each: not each.laws)
    if first.laws and others:
        first.falls_to(PARTIAL, _("The text cites more than one document."))
        first.laws = list(dict.fromkeys(law for each in found for law in each.laws))
    return first


def _by_urn(urn: Urn, works: Works) -> Found:
    named = works.named_by(urn, widely=True)
    is_exact = named and works.is_exact(urn, named[0])
    if not is_exact and (aliased := _by_alias(urn, works)):
        return aliased
    if not named and urn.components:
        found = _by_urn(replace(urn.work, components=urn.components[:-1]), works)
        if found.laws:
            notice = _("“%(annex)s” is not in this catalog. This is the document it belongs to.")
            found.falls_to(BROADER, notice % {"annex": urn.components[-1]})
            found.lacks_annex = True
        return found if found.laws else Found(urn)
    return _holding(urn, named, works)


def _by_alias(urn: Urn, works: Works) -> Found | None:
    """Find a record that says it is the same as a document whose own record is not here."""
    meanings = works.meanings(urn.work)
    links = Relationship.objects.filter(
        type="equivalente.a",
        target_key__in=[key for each in meanings for key in keys_of(each, [])],
        record__status=Status.LIVE,
    ).values_list("target_work", "record__law__work")
    aliases = [(canonical(alias), canonical(work or "")) for alias, work in links]
    named = [(a, work) for a, work in aliases if a and work and works.may_name(urn, a)]
    exact = [(alias, work) for alias, work in named if works.is_exact(urn, alias)]
    if not exact and (not named or works.named_by(urn, widely=True)):
        return None
    found = _holding(urn, list(dict.fromkeys(work for _alias, work in exact or named)), works)
    found.match = EXACT if exact and len({law.work for law in found.laws}) == 1 else PARTIAL
    found.notices = [_("That name is another name for what is shown here.")]
    return found


def _by_citation(citation: Citation, works: Works, context: Urn | None) -> Found:
    named = works.cited_by(citation, widely=True)[1]
    if not named and not citation.issuer.city and (found := _by_urn(citation.urn, works)).laws:
        return found
    reading, named = works.cited_anywhere(citation, bool(context))
    found = _holding(reading, named, works)
    if named and reading != citation.urn:
        found.falls_to(PARTIAL, _incomplete(len(named)))
    return found


def _by_nickname(text: str, works: Works) -> Found:
    named = works.nicknamed(text) if any(map(str.isalpha, text)) else []
    if not named:
        return Found()
    found = _holding(named[0], named, works)
    found.falls_to(PARTIAL, _incomplete(len(named)))
    return found


def _incomplete(count: int) -> str:
    if count == 1:
        return _("The name is incomplete. This is the only document here that matches it.")
    if count > MOST_WORKS:
        notice = _("Many documents match. These are %(count)d of them; add a date or a number.")
        return notice % {"count": MOST_WORKS}
    return _("The name matches %(count)d documents. Choose one.") % {"count": count}


def _holding(reference: Urn, named: list[Urn], works: Works) -> Found:
    """Load every record of the `named` works, and rate how well they match the reference."""
    normal = works.meanings(reference)
    found = Found(normal[-1] if len(normal) <= 2 else reference)
    if not named:
        return found
    ranks = {str(work): rank for rank, work in enumerate(named[:MOST_WORKS])}
    laws = laws_of(ranks)
    found.laws = sorted(laws, key=lambda law: suffixes.version_order(urn_of(law)), reverse=True)
    found.laws.sort(key=lambda law: ranks[law.work])
    found.match = EXACT
    if len(named) == 1 and works.is_exact(reference, named[0]):
        found.urn = reference.within(named[0])
    else:
        found.falls_to(PARTIAL, _incomplete(len(named)))
    return found
