"""What a law's public page shows."""

from collections.abc import Sequence
from typing import Any

from django.utils.safestring import mark_safe

from catalog.files.reading import documents_of
from catalog.formats.dates import in_portuguese
from catalog.formats.lexml.record import LexmlRecord
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, TYPE, Vocabulary
from catalog.formats.urn import Urn, canonical
from catalog.formats.urn_suffixes import fragment_label
from catalog.laws import labels, versions
from catalog.laws.copies import Copy, copies_of
from catalog.laws.fields import FIELDS
from catalog.laws.force.page import coming_repeals, force_context, mark_links
from catalog.laws.relations import DOUBTFUL, MOST_LINKS, Link, Links, titles_of
from catalog.laws.works import Works, components_of
from catalog.records.fields import page_rows
from catalog.records.models import Record
from catalog.relationships.labels import LABELS, PROPOSALS, UNTYPED

_NOT_LISTED = ("Ementa", "DoutrinaOculto")
_RELATIONSHIPS = LABELS | PROPOSALS | {"": UNTYPED}


def page_context(record: Record, copies: Sequence[Copy] | None = None) -> dict[str, Any]:
    """Gather what a law's page shows.

    The resolver passes the copies of every record that a name resolved to.
    """
    content: LexmlRecord = record.data
    urn, works = canonical(content.urn), Works()
    assert urn is not None
    vocabulary = works.vocabulary
    copies = copies_of([record]) if copies is None else copies
    closed = [file for file in documents_of(record) if not file.is_public]
    history = _history(urn, record.label, works) | force_context(record)
    if str(_RELATIONSHIPS["revoga"][1]) in history["related"]:
        history["coming_repeals"] = coming_repeals(record)
    return history | {
        "urn": urn,
        "plain_fields": _plain_fields(content),
        "locality": vocabulary.label(LOCALITY, urn.locality),
        "authority": vocabulary.label(AUTHORITY, urn.authority),
        "type": vocabulary.label(TYPE, urn.type),
        "date": in_portuguese(urn.date) if urn.dates and urn.dates_exist else urn.dates,
        # The write path admits only the ementa's seven attribute-free tags.
        "summaries": [mark_safe(text.value) for text in content.texts_of("Ementa")],
        "texts": [
            (labels.ELEMENTS[text.element], text.value)
            for text in content.texts
            if text.element not in _NOT_LISTED and text.value.strip() not in ("", record.label)
        ],
        "copies": _by_version(copies, vocabulary),
        "open_files": [copy.held for copy in copies if copy.held and copy.record.pk == record.pk],
        "closed_files": closed,
        "has_text": any(not c.is_annex for c in copies) or any(file.is_text for file in closed),
    }


def _plain_fields(content: LexmlRecord) -> list[tuple[str, list[str]]]:
    return [
        (label, [in_portuguese(text) for text in texts] if FIELDS[name].is_date else texts)
        for name, (label, texts) in page_rows(FIELDS, content).items()
    ]


def _by_version(copies: Sequence[Copy], vocabulary: Vocabulary) -> dict[str, list[Copy]]:
    groups: dict[str, list[Copy]] = {}
    for copy in copies:
        urn = canonical(copy.record.data.urn)
        label = versions.version_label(urn, vocabulary) if urn and urn != urn.work else ""
        groups.setdefault(label, []).append(copy)
    return groups


def _history(urn: Urn, title: str, works: Works) -> dict[str, Any]:
    """Gather a work's relationships, versions and timeline."""
    links = Links(urn.work, works)
    siblings, incoming = links.names, links.incoming()
    mentions = incoming.pop(DOUBTFUL, []) + links.mentions()
    outgoing, succession, family = links.outgoing(), links.succession(title), _family(urn.work)
    mark_links([*outgoing.values(), *incoming.values(), mentions, succession, family], urn)
    related: dict[str, list[Link]] = {}
    for side, found in enumerate((outgoing, incoming)):
        for name in (name for name in _RELATIONSHIPS if name in found):
            group = related.setdefault(str(_RELATIONSHIPS[name][side]), [])
            group += [link for link in dict.fromkeys(found[name]) if link not in group]
    latest = versions.latest_of(siblings)
    events = versions.timeline(siblings, incoming, works.vocabulary)
    return {
        "related": related,
        "mentions": list({link.urn: link._replace(fragment="") for link in mentions}.values()),
        "most_links": MOST_LINKS,
        "timeline": events if len(events) > 1 else [],
        "succession": succession,
        "latest": latest and Link(latest[0], versions.version_label(latest[0], works.vocabulary)),
        "is_latest": urn.document in latest,
        "parts": [Link(each, fragment_label(each.fragment)) for each in siblings if each.fragment],
        "family": family,
    }


def _family(work: Urn) -> list[Link]:
    """Link to a work's annexes and errata, and to the act that it belongs to."""
    if not work.numbers:
        return []
    found = components_of(work)
    if work.components:
        parent = str(work).rpartition(";")[0]
        found[:0] = titles_of([parent])[:1]
    urns = ((canonical(name), title) for name, title in dict(found).items())
    return [Link(urn, title, fragment=";".join(urn.components)) for urn, title in urns if urn]
