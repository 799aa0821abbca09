"""Who sees which records, and what has changed since a given time."""

import datetime
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from catalog.formats.oai_responses import datestamp
from catalog.records.models import Collection, Record, Rendition, Revision, Status


def _own(user: Any) -> Q:
    return Q(collection__in=Collection.objects.editable_by(user))


def readable_by(user: Any) -> Q:
    """Match the records that a user may read: public ones, and their own hidden ones."""
    live = Q(status=Status.LIVE)
    return live | (Q(status=Status.HIDDEN) & _own(user)) if user.is_active else live


def known_to(user: Any) -> Q:
    """Match the records that a user may know of: their own, and those ever public."""
    public = Q(Exists(Rendition.objects.filter(record=OuterRef("pk"))))
    return public | _own(user) if user.is_active else public


def first_change_since(moment: datetime.datetime) -> int | None:
    """Find the sequence number of the first change at or after a time.

    It goes by revisions: a datestamp moves only for what harvesters receive.
    """
    later = Revision.objects.filter(at__gte=moment).order_by("at", "sequence")
    return later.values_list("sequence", flat=True).first()


def changed_from(sequence: int | None, kind: str) -> QuerySet[Record]:
    """Return a kind's records that changed at or after a sequence number."""
    if sequence is None:
        return Record.objects.none()
    return Record.objects.filter(kind=kind, sequence__gte=sequence).select_related("collection")


def envelope(record: Record) -> dict[str, Any]:
    """Return the fields that a record of any kind has in REST."""
    return {
        "id": record.pk,
        "identifier": record.identifier,
        "collection": record.collection.slug,
        "status": record.status,
        "deleted": False,
        "datestamp": datestamp(record.datestamp),
    }


def tombstone(record: Record) -> dict[str, Any]:
    """Return what REST shows of a withdrawn record."""
    return envelope(record) | {"status": Status.DELETED.value, "deleted": True}
