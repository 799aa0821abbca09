"""Which records a source still lists, so that a full harvest can tell those that are gone."""

from collections.abc import Iterable

from django.db.models import Exists, OuterRef, Q, QuerySet

from catalog.db import bulk
from catalog.records.models import Status
from catalog.records.submissions import Outcome
from catalog.records.write.cleaning import is_usable_identifier, short_key
from catalog.records.write.publishing import BATCH
from oai.harvester.answers import Entry
from oai.models import Sighting, Source


def note_sightings(source: Source, outcomes: Iterable[Outcome]) -> None:
    """Record that the source listed these records in this round, even as rejected updates."""
    for batch in bulk.batches((each for each in outcomes if each.record_id), BATCH):
        ids = {each.record_id for each in batch}
        if old := ids - {each.record_id for each in batch if each.result == "created"}:
            known = source.sightings.filter(record__in=old)
            ids -= set(known.values_list("record", flat=True))
            known.exclude(round=source.round).update(round=source.round)
        rows = [(source.pk, record, source.round) for record in ids]
        bulk.insert(Sighting, ("source_id", "record_id", "round"), rows)


def live(source: Source) -> QuerySet[Sighting]:
    return source.sightings.exclude(record__status=Status.DELETED)


def missing(source: Source) -> QuerySet[Sighting]:
    """Return the sightings of records not listed in this round, by any source of the collection."""
    found = live(source).filter(round__lt=source.round)
    for other in source.collection.sources.exclude(pk=source.pk):
        # A round that is still open has not shown anything to be gone.
        current = other.sightings.filter(round__gte=0 if other.round_is_open else other.round)
        found = found.exclude(Exists(current.filter(record=OuterRef("record"))))
    return found


def among_missing(source: Source, entries: list[Entry]) -> list[Entry]:
    names = [entry.identifier for entry in entries if is_usable_identifier(entry.identifier)]
    keys = [short_key(name) for name in names if ":" not in name]
    rows = missing(source).filter(Q(record__identifier__in=names) | Q(record__source_key__in=keys))
    found = {
        name for row in rows.values_list("record__identifier", "record__source_key") for name in row
    }
    return [entry for entry in entries if entry.identifier and entry.identifier in found]
