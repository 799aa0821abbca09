"""Finding, enrolling and showing collectors."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Model, Q, QuerySet

from catalog.comics.formats import record
from catalog.comics.formats.record import CONTACT_TYPES, ComicRecord, Holder
from catalog.comics.models import Collector, Comic, Contact
from catalog.formats import xml
from catalog.formats.text import collapse
from catalog.records.models import Collection


def with_comics(among: QuerySet[Collection]) -> QuerySet[Collection]:
    """Narrow collections to those that have a collector or hold comics."""
    return among.filter(Q(collector__isnull=False) | Q(shelves__kind="comic")).distinct()


def enrol(
    name: str, collection: Collection | None = None, contacts: Iterable[record.Contact] = ()
) -> Collector:
    """Create a collector with private contacts, in a new collection unless one is given."""
    collection = collection or Collection.objects.create_named(name)
    collector = Collector.objects.create(collection=collection)
    Contact.objects.bulk_create(
        Contact(collector=collector, type=each.type, value=each.value[:500])
        for each in contacts
        if each.type in CONTACT_TYPES
    )
    return collector


def public_holder(collection: Collection) -> Holder:
    """Return a collector's name and public contacts. All public output goes through this."""
    public = Contact.objects.filter(collector__collection=collection, public=True)
    contacts = [record.Contact(*each) for each in public.values_list("type", "value")]
    contacts.sort(key=lambda contact: CONTACT_TYPES.index(contact.type))
    # A long import holds its collection from before any renaming.
    stored = Collection.objects.values_list("name", flat=True).get(pk=collection.pk)
    name = collapse(xml.without_forbidden(stored))
    return Holder(name or collection.slug, tuple(contacts))


def item_code(content: ComicRecord, collection: Collection, serial: int) -> str:
    """Return PAPuQ's identifier. A harvested comic keeps the one from its own catalog."""
    return content.code or f"{collection.slug}-{serial}"


def comics_showing(thing: Model | type[Model]) -> QuerySet[Any] | None:
    """Find the comics whose XML names a collection, its collector or a contact."""
    if isinstance(thing, Contact):
        thing = thing.collector
    if isinstance(thing, Collector):
        return Comic.objects.filter(collection=thing.collection_id)
    return Comic.objects.filter(collection=thing.pk) if isinstance(thing, Collection) else None
