"""Saving a publisher with whatever it still lacks: a number, a provider, a collection."""

from catalog.publishers.models import Provider, Publisher
from catalog.records.models import Collection, Site


def enrol(publisher: Publisher) -> Publisher:
    """Save a publisher, first giving it any number, provider or collection that it lacks."""
    if publisher.number is None:
        publisher.number = Publisher.next_number()
    if publisher.provider_id is None:
        publisher.provider = Provider.objects.first() or Provider.objects.create(
            number=Provider.next_number(), name=Site.load().name
        )
    if publisher.collection_id is None:
        publisher.collection = Collection.objects.create_named(str(publisher), publisher.acronym)
    publisher.save()
    return publisher
