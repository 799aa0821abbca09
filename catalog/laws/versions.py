"""A work's versions, and what happened to it in order of time."""

from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from catalog.formats import urn_suffixes as suffixes
from catalog.formats.dates import in_portuguese, read_date
from catalog.formats.lexml.vocabulary import CONTENT_TYPE, EVENT, LANGUAGE, Vocabulary
from catalog.formats.problems import InputError
from catalog.formats.text import natural_key
from catalog.formats.urn import Urn
from catalog.laws.relations import Link
from catalog.relationships.labels import LABELS

_CHANGES = (
    "altera", "revoga", "revoga.dispositivo", "regulamenta", "declara.inconstitucional",
    "declara.inconstitucional.dispositivo",
)  # fmt: skip


class Event(NamedTuple):
    date: str
    label: Any
    link: Link
    is_latest: bool = False

    @property
    def when(self) -> str:
        """Write the date out, as the act's own is. A URN's may be no date of the calendar."""
        try:
            return in_portuguese(read_date(self.date, []))
        except InputError:
            return self.date


def version_label(urn: Urn, vocabulary: Vocabulary) -> str:
    """Name a version and form, to tell one record of a work from the others."""
    if suffixes.is_compilation(urn):
        parts = [_("All versions in one text")]
    elif suffixes.is_original(urn):
        parts = [_("Original text") if urn.version else _("Text")]
    else:
        parts = [_("Version of %(date)s") % {"date": suffixes.version_start(urn)}]
    if event := suffixes.version_event(urn):
        parts.append(vocabulary.label(EVENT, event).lower())
    content_type, languages = suffixes.form_of(urn)
    if content_type != "texto":
        parts.append(vocabulary.label(CONTENT_TYPE, content_type).lower())
    if languages != ["pt-br"]:
        terms = [(code, vocabulary.term(LANGUAGE, code)) for code in languages]
        parts += [term.label if term else code for code, term in terms]
    return ", ".join(filter(None, [*parts, suffixes.fragment_label(urn.fragment)]))


def latest_of(urns: list[Urn]) -> list[Urn]:
    """Return the latest known version, in each of its forms. Empty if no name gives a version."""
    wholes = [urn for urn in urns if not urn.fragment]
    if not any(urn.version for urn in wholes):
        return []
    last = max(map(suffixes.version_order, wholes))
    return [urn for urn in wholes if suffixes.version_order(urn) == last]


def timeline(
    urns: list[Urn], incoming: dict[str, list[Link]], vocabulary: Vocabulary
) -> list[Event]:
    """List a work's versions and the acts that changed it, oldest first."""
    latest = latest_of(urns)
    wholes = [Link(urn, version_label(urn, vocabulary)) for urn in urns if not urn.fragment]
    events = [Event(suffixes.version_start(v.urn), "", v, v.urn in latest) for v in wholes]
    events += [
        Event(link.urn.date, LABELS[name][1], link)
        for name in _CHANGES
        for link in incoming.get(name, ())
    ]
    dated = [e.link.urn for e in events if e.label and len(e.date) == len("YYYY-MM-DD")]
    return sorted(events, key=lambda e: (_latest_day(e, dated), _by_number(e.link.urn)))


def _latest_day(event: Event, dated: list[Urn]) -> str:
    """Return the last day on which an event may have been, for sorting.

    An act known only by its year is no later than the next one of its series.
    """
    if not event.label:
        return event.date
    own = event.link.urn
    same_period = (u for u in dated if u.date != event.date and u.date.startswith(event.date))
    later = (u.date for u in same_period if u.core == own.core and _by_number(u) > _by_number(own))
    return min(later, default=event.date) + "~"


def _by_number(urn: Urn) -> str:
    return natural_key(" ".join(urn.numbers))
