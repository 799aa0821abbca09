"""Who sees which records, and what has changed since a given time."""

import datetime
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from catalog.formats.oai_responses import datestamp
from catalog.records.models import Collection, Record, Rendition, Revision, Status


def _own(user: Any) -> Q:
    return Q(collection__in=Collection.objects.editable_by(user))


def readable_by(user: Any) -> Q:
    live = Q(status=Status.LIVE)
    return live | (Q(status=Status.HIDDEN) & _own(user)) if user.is_active else live


def known_to(user: Any) -> Q:
    """A record that was never public leaves no public tombstone."""
    public = Q(Exists(Rendition.objects.filter(record=OuterRef("pk"))))
    return public | _own(user) if user.is_active else public


def first_change_since(moment: datetime.datetime) -> int | None:
    """By revision, not by datestamp: that moves only for what harvesters receive."""
    later = Revision.objects.filter(at__gte=moment).order_by("at", "sequence")
    return later.values_list("sequence", flat=True).first()


def changed_from(sequence: int | None, kind: str) -> QuerySet[Record]:
    if sequence is None:
        return Record.objects.none()
    return Record.objects.filter(kind=kind, sequence__gte=sequence).select_related("collection")


def envelope(record: Record) -> dict[str, Any]:
    return {
        "id": record.pk,
        "identifier": record.identifier,
        "collection": record.collection.slug,
        "status": record.status,
        "deleted": False,
        "datestamp": datestamp(record.datestamp),
    }


def tombstone(record: Record) -> dict[str, Any]:
    return envelope(record) | {"status": Status.DELETED.value, "deleted": True}
