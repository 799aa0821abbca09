"""A work's versions, and what happened to it in order of time."""

from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from catalog.formats import urn_suffixes as suffixes
from catalog.formats.lexml.vocabulary import CONTENT_TYPE, EVENT, LANGUAGE, Vocabulary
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
    # An act known only by its year may be of that year's last day.
    return sorted(events, key=lambda e: (e.date + "~" * bool(e.label), _by_number(e.link.urn)))


def _by_number(urn: Urn) -> str:
    return natural_key(" ".join(urn.numbers))
