"""The records that a URN or a citation names (LexML Parte 5, 2.3 and 2.5)."""

from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from catalog.formats import urn_suffixes as suffixes
from catalog.formats.citations.finding import Citation, joined, read_citation
from catalog.formats.citations.issuers import SPHERES, Issuer
from catalog.formats.urn import LONGEST, Urn, canonical
from catalog.formats.urn_matching import target_key
from catalog.laws.copies import has_page
from catalog.laws.models import Law
from catalog.laws.works import Works, live_laws
from catalog.records.models import Status
from catalog.relationships.models import Relationship

EXACT, PARTIAL, BROADER, SEARCH, NONE = MATCHES = ("exact", "partial", "broader", "search", "none")
MOST_WORKS = 200
_MOST_CITATIONS = 20


@dataclass
class Found:
    # The normalised name that was looked up.
    urn: Urn | None = None
    match: str = NONE
    notices: list[str] = field(default_factory=list)
    # Best first: the newest work, then its latest version.
    laws: list[Law] = field(default_factory=list)

    def falls_to(self, match: str, notice: str) -> None:
        self.match = max(self.match, match, key=MATCHES.index)
        if notice not in self.notices:
            self.notices.append(notice)


def urn_of(law: Law) -> Urn:
    urn = canonical(law.urn)
    assert urn is not None
    return urn


def records_named(text: str) -> list[int]:
    """Ids of the live records that a URN or citation names, best first; empty for other text."""
    return [law.pk for law in look_up(text).laws]


def look_up(text: str, context: Urn | None = None, version: str = "", form: str = "") -> Found:
    """`version` and `form` take the place of those in the text."""
    text = text.strip()
    if len(text) > LONGEST * 3 or not text:
        return Found()
    works = Works()
    if urn := canonical(text):
        found = [_by_urn(urn, works)]
    elif citations := read_citation(text, context, works.vocabulary)[:_MOST_CITATIONS]:
        found = [_by_citation(each, works, context) for each in _one_an_act(citations)]
    else:
        found = [_by_nickname(text, works)]
    for each in found:
        if each.urn and each.laws:
            urn = each.urn
            each.urn = replace(urn, version=version or urn.version, form=form or urn.form)
            _narrow(each, each.urn)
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
        return found if found.laws else Found(urn)
    return _holding(urn, named, works)


def _by_alias(urn: Urn, works: Works) -> Found | None:
    """A record that says it is the same as a document whose own record is not here."""
    meanings = works.meanings(urn.work)
    links = Relationship.objects.filter(
        type="equivalente.a",
        target_key__in=[target_key(each) for each in meanings],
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
    reading, named = works.cited_by(citation, widely=True)
    if not named and not citation.issuer.city:
        found = _by_urn(citation.urn, works)
        if found.laws or context or citation.issuer != Issuer() or not reading.numbers:
            return found
        # Nothing says that the act is federal, so it may be any state's or city's.
        for local in (
            replace(each, authority=s) for each in citation.readings for s in SPHERES[1:]
        ):
            named += works.named_by(local, widely=True)
        named = list(dict.fromkeys(named + works.of_any_issuer(reading, widely=True)))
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
    """Every record of these works."""
    normal = works.meanings(reference)
    found = Found(normal[-1] if len(normal) <= 2 else reference)
    if not named:
        return found
    ranks = {str(work): rank for rank, work in enumerate(named[:MOST_WORKS])}
    laws = live_laws().filter(work__in=ranks).select_related("collection").order_by("pk")
    found.laws = sorted(laws, key=lambda law: suffixes.version_order(urn_of(law)), reverse=True)
    found.laws.sort(key=lambda law: ranks[law.work])
    found.match = EXACT
    if len(named) == 1 and works.is_exact(reference, named[0]):
        found.urn = reference.within(named[0])
    else:
        found.falls_to(PARTIAL, _incomplete(len(named)))
    return found


def _narrow(found: Found, reference: Urn) -> None:
    """Within each work, the version, form and fragment asked for; or the level above, said so."""
    kept = []
    by_work: dict[str, list[Law]] = {}
    for law in found.laws:
        by_work.setdefault(law.work, []).append(law)
    for laws in by_work.values():
        urns = list(dict.fromkeys(map(urn_of, laws)))
        for step in (_of_version, _of_form, _of_fragment):
            urns = step(found, reference, urns, laws)
        kept += [law for law in laws if urn_of(law) in urns]
    found.laws = kept


def _of_version(found: Found, reference: Urn, urns: list[Urn], laws: list[Law]) -> list[Urn]:
    if not reference.version:
        return urns
    # A provision's own history does not date the whole text.
    wholes = [urn for urn in urns if not urn.fragment]
    parts = [urn for urn in urns if urn.fragment and _is_near(reference.fragment, urn.fragment)]
    chosen = suffixes.versions_named(reference, wholes) + suffixes.versions_named(reference, parts)
    day = suffixes.day_asked_for(reference)
    if not chosen:
        notice = (
            _("No version in this catalog was in force on %(date)s. These are all its versions.")
            if day
            else _("That version is not in this catalog. These are the versions that are.")
        )
        found.falls_to(BROADER, notice % {"date": day})
    elif day:
        notice = _("Of the versions in this catalog, this is the one in force on %(date)s.")
        found.falls_to(EXACT, notice % {"date": day})
    elif len({suffixes.version_order(urn) for urn in chosen}) > 1:
        found.falls_to(PARTIAL, _("More than one version matches."))
    return chosen or urns


def _is_near(wanted: str, actual: str) -> bool:
    while wanted and not suffixes.fragments_meet(wanted, actual):
        wanted = suffixes.enclosing(wanted)
    return bool(wanted)


def _of_form(found: Found, reference: Urn, urns: list[Urn], laws: list[Law]) -> list[Urn]:
    if not reference.form:
        return urns
    chosen = [urn for urn in urns if suffixes.has_form(urn, reference.form)]
    if not chosen:
        notice = _("It is not here in that form or language. These are the forms that are.")
        found.falls_to(BROADER, notice)
    return chosen or urns


def _of_fragment(found: Found, reference: Urn, urns: list[Urn], laws: list[Law]) -> list[Urn]:
    wanted = reference.fragment
    wholes = [urn for urn in urns if not urn.fragment]
    if not wanted:
        if not wholes:
            found.falls_to(PARTIAL, _("This catalog has only parts of the document."))
        return wholes or urns
    level, chosen = wanted, []
    while level and not chosen:
        chosen = [urn for urn in urns if suffixes.fragments_meet(level, urn.fragment)]
        is_own, level = level == wanted, suffixes.enclosing(level)
    if chosen and is_own:
        return [urn for urn in chosen if urn.fragment == wanted] or chosen
    if paged := [urn_of(law) for law in laws if urn_of(law) in wholes and has_page(law, wanted)]:
        return paged
    notice = (
        _("This catalog has no copy of %(part)s alone. This is the part that contains it.")
        if chosen
        else _("This catalog has no copy of %(part)s alone. This is the whole document.")
    )
    found.falls_to(BROADER, notice % {"part": suffixes.fragment_label(wanted)})
    return chosen or wholes or urns
