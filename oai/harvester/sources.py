"""Finds a source by its address, or adds it."""

from contextlib import closing
from typing import NamedTuple

import httpx
from django.db import transaction
from django.utils import timezone

from catalog.db.locks import exclusive
from catalog.formats.problems import InputError
from catalog.imports.mirrors import mirrored_collection
from catalog.records.models import Collection
from oai.harvester.addresses import base_url
from oai.harvester.identifying import Identity, connect, identify
from oai.harvester.planning import Plan, make_plan
from oai.harvester.transport import Patience
from oai.models import LONGEST_PREFIX, LONGEST_SET, Feed, Source

_DAYS_BETWEEN_FULL_IF_RELIABLE = 30


class Wanted(NamedTuple):
    """The options that pick a source. None accepts whatever a known source has."""

    slug: str | None = None
    prefix: str | None = None
    set_spec: str | None = None
    kind: str | None = None

    def fits(self, source: Source) -> bool:
        feeds = source.feeds.all()
        return (
            self.slug in (None, source.collection.slug)
            and self.set_spec in (None, source.set_spec)
            and self.prefix in (None, source.prefix, *(feed.prefix for feed in feeds))
            and self.kind in (None, source.kind, *(feed.kind for feed in feeds))
        )


def known_sources(wanted: Wanted, **filters: str) -> list[Source]:
    sources = Source.objects.filter(**filters).select_related("collection")
    return list(filter(wanted.fits, sources.prefetch_related("feeds")))


def find_or_add(pasted: str, wanted: Wanted) -> list[Source]:
    url = base_url(pasted)
    # Two commands that start together must not add it twice.
    with exclusive(f"address {url}"):
        if found := known_sources(wanted, url=url):
            return found
        source = Source(
            url=url,
            kind=wanted.kind or "",
            prefix=wanted.prefix or "",
            set_spec=wanted.set_spec or "",
        )
        for value, longest in ((source.prefix, LONGEST_PREFIX), (source.set_spec, LONGEST_SET)):
            if not value.isprintable() or len(value) > longest:
                raise InputError("name-invalid", "“{name}” names no format or set.", name=value)
        return [add(source, *examine(source), slug=wanted.slug)]


def examine(source: Source, patience: Patience | None = None) -> tuple[Identity, Plan]:
    """Identify a provider and plan its harvest. Raises InputError if it has nothing to take."""
    with closing(connect(source.url, patience)) as client:
        identity = identify(client, known=False)
        return identity, make_plan(client, source.kind, source.prefix, source.set_spec)


@transaction.atomic
def add(source: Source, identity: Identity, plan: Plan, slug: str | None = None) -> Source:
    host = httpx.URL(source.url).host
    name = identity.name or host
    # Sets of one provider may overlap, and a record has one collection.
    sibling = Source.objects.filter(url=source.url).first()
    if slug is not None:
        source.collection = mirrored_collection(slug, name)
    elif sibling:
        source.collection = sibling.collection
    else:
        source.collection = Collection.objects.create_named(name, mirrored=True)
    identity.describe(source)
    if identity.reports_deletions:
        source.full_every = _DAYS_BETWEEN_FULL_IF_RELIABLE
    if plan.is_peer:
        source.overlap = 1
    source.due = timezone.now() if source.interval else None
    source.save()
    adopt(source, plan)
    return source


@transaction.atomic
def adopt(source: Source, plan: Plan) -> None:
    """Replace a source's feeds with those of a plan."""
    source.is_minimal = plan.is_minimal
    source.save(update_fields=["is_minimal"])
    source.feeds.all().delete()
    Feed.objects.bulk_create(
        Feed(source=source, wishes=source.wishes, **choice._asdict()) for choice in plan.choices
    )
