"""From a work's records to the version, form and fragment that a name asks for."""

from django.utils.translation import gettext as _

from catalog.formats import urn_suffixes as suffixes
from catalog.formats.urn import Urn
from catalog.laws.copies import has_page
from catalog.laws.force.postponing import repealing_later
from catalog.laws.models import Law
from catalog.laws.relations import Links
from catalog.laws.text.editions import act_as_asked, asked_by
from catalog.laws.text.fragments import Addresses, outermost
from catalog.laws.text.stored import sources_of
from catalog.laws.works import Works
from resolver.resolution.found import BROADER, EXACT, PARTIAL, Found, urn_of


def narrow(found: Found, reference: Urn) -> None:
    """Keep, within each work, the version, form and fragment that the reference asks for.

    Where one is missing, keep the level above and add a notice.
    """
    kept = []
    by_work: dict[str, list[Law]] = {}
    for law in found.laws:
        by_work.setdefault(law.work, []).append(law)
    for laws in by_work.values():
        urns = list(dict.fromkeys(map(urn_of, laws)))
        urns = _of_form(found, reference, _of_version(found, reference, urns))
        urns = _of_fragment(found, reference, urns, laws)
        kept += [law for law in laws if urn_of(law) in urns]
    found.laws = kept


def note_repeal(found: Found, day: str, works: Works) -> None:
    """Add a notice if the act had been repealed by the day asked for."""
    if day and len({law.work for law in found.laws}) == 1:
        repeals = Links(urn_of(found.laws[0]).work, works).incoming("revoga").get("revoga", ())
        later = repealing_later([law.pk for law in found.laws], day, works) if repeals else ()
        repeals = [each for each in repeals if str(each.urn.work) not in later]
        # An act known only by its year may be of that year's last day.
        for link in (each for each in repeals if each.urn.date + "~" <= day + "~"):
            notice = _("By that date, however, %(title)s had repealed it.")
            found.falls_to(BROADER, notice % {"title": link.title})


def _of_version(found: Found, reference: Urn, urns: list[Urn]) -> list[Urn]:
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
        notice = _("Of the versions in this catalog, this is the last to take effect by %(date)s.")
        found.falls_to(EXACT, notice % {"date": day})
    elif len({suffixes.version_order(urn) for urn in chosen}) > 1:
        found.falls_to(PARTIAL, _("More than one version matches."))
    return chosen or urns


def _is_near(wanted: str, actual: str) -> bool:
    while wanted and not suffixes.fragments_meet(wanted, actual):
        wanted = suffixes.enclosing(wanted)
    return bool(wanted)


def _of_form(found: Found, reference: Urn, urns: list[Urn]) -> list[Urn]:
    if not reference.form:
        return urns
    chosen = [urn for urn in urns if suffixes.has_form(urn, reference.form)]
    if not chosen:
        notice = _("It is not here in that form or language. These are the forms that are.")
        found.falls_to(BROADER, notice)
    return chosen or urns


def _in_texts(found: Found, reference: Urn, laws: list[Law]) -> list[Urn]:
    """Note the provisions in the laws whose text has the fragment, and list those laws' URNs."""
    sources, asked = sources_of(laws), asked_by(reference)
    for law in (law for law in laws if law.pk in sources):
        act = act_as_asked(law, asked)
        if named := outermost(Addresses(act).named(reference.fragment)) if act else []:
            found.provisions[law.pk] = [each.id for each in named]
    return [urn_of(law) for law in laws if law.pk in found.provisions]


def _of_fragment(found: Found, reference: Urn, urns: list[Urn], laws: list[Law]) -> list[Urn]:
    wanted = reference.fragment
    wholes = [urn for urn in urns if not urn.fragment]
    if not wanted:
        if not wholes:
            found.falls_to(PARTIAL, _("This catalog has only parts of the document."))
        return wholes or urns
    level = wanted
    chosen: list[Urn] = []
    while level and not chosen:
        chosen = [urn for urn in urns if suffixes.fragments_meet(level, urn.fragment)]
        is_own, level = level == wanted, suffixes.enclosing(level)
    if chosen and is_own:
        return [urn for urn in chosen if urn.fragment == wanted] or chosen
    if in_text := _in_texts(found, reference, [law for law in laws if urn_of(law) in wholes]):
        return in_text
    if paged := [urn_of(law) for law in laws if urn_of(law) in wholes and has_page(law, wanted)]:
        return paged
    notice = (
        _("This catalog has no copy of %(part)s alone. This is the part that contains it.")
        if chosen
        else _("This catalog has no copy of %(part)s alone. This is the whole document.")
    )
    found.falls_to(BROADER, notice % {"part": suffixes.fragment_label(wanted)})
    return chosen or wholes or urns
