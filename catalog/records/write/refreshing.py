"""Renders stored records again, when something that they show has changed."""

from collections import defaultdict
from typing import Any

from django.conf import settings
from django.db.models import Model, QuerySet

from catalog.db.scratch import is_dry_run
from catalog.formats.attachments import with_embargoes_ended
from catalog.records.addresses import public_address
from catalog.records.kinds import Kind, all_kinds
from catalog.records.models import (
    Action,
    AttachedFile,
    Crosswalk,
    Door,
    Record,
    Rendition,
    Site,
    Status,
)
from catalog.records.submissions import Origin
from catalog.records.write.cleaning import digest, encode, short_key
from catalog.records.write.clock import writing
from catalog.records.write.rendering import render
from catalog.records.write.storing import Store, Stored

BATCH = 1000
# Among the crosswalks' versions, that of the address in stored XML.
_FILE_ADDRESSES = "file addresses"


def is_shown(thing: Model) -> bool:
    """Tell whether any record names the thing in its output."""
    showing = (kind.curation.records_showing(thing) for kind in all_kinds())
    return any(records is not None and records.exists() for records in showing)


def refresh_showing(thing: Model | type[Model], origin: Origin) -> None:
    """Render again the records that name a thing.

    Call it in the transaction that changed the thing, so that both happen or neither.
    """
    for kind in all_kinds():
        if (records := kind.curation.records_showing(thing)) is not None:
            # The index follows revisions, so what only it shows needs one for every record.
            refresh(kind, records, origin, every=getattr(thing, "is_only_searched", False))


def refresh_outdated() -> None:
    """Render again each kind whose crosswalk has changed. Resumes if it was interrupted."""
    versions = dict(Crosswalk.objects.values_list("kind", "version"))
    for kind in all_kinds():
        version = " ".join([str(kind.crosswalk_version), *(f.prefix for f in kind.formats)])
        if versions.get(kind.name) != version:
            origin = Origin(Door.SYSTEM, note=f"crosswalk {kind.crosswalk_version}")
            refresh(kind, Record.objects.filter(kind=kind.name), origin, every=True)
            Crosswalk.objects.update_or_create(kind=kind.name, defaults={"version": version})
    refresh_file_addresses()


def refresh_file_addresses() -> None:
    """Render again the records that hold files, if the site's public address has changed."""
    # Kept, so that a command run without the server's environment changes no address.
    if settings.ACERVO_BASE_URL not in ("", Site.load().public_address):
        Site.objects.update(public_address=settings.ACERVO_BASE_URL)
    version = digest(public_address())
    if not Crosswalk.objects.filter(kind=_FILE_ADDRESSES, version=version).exists():
        holding = Record.objects.filter(pk__in=AttachedFile.objects.values("record"))
        for kind in all_kinds():
            refresh(
                kind, holding.filter(kind=kind.name), Origin(Door.SYSTEM, note=public_address())
            )
        Crosswalk.objects.update_or_create(kind=_FILE_ADDRESSES, defaults={"version": version})


def refresh(kind: Kind[Any], records: QuerySet[Any], origin: Origin, every: bool = False) -> None:
    """Render records again, in batches.

    A datestamp moves only where the output differs. With `every`, typed rows are all remade.
    """
    last = 0
    while not is_dry_run():
        with writing() as now:
            ids = list(
                records.filter(pk__gt=last).order_by("pk").values_list("pk", flat=True)[:BATCH]
            )
            if not ids:
                return
            store = Store(origin, now)
            _refresh_batch(kind, ids, store, every)
            store.finish()
        last = ids[-1]


def _refresh_batch(kind: Kind[Any], ids: list[int], store: Store, every: bool) -> None:
    stored: dict[int, dict[str, str]] = defaultdict(dict)
    found = Rendition.objects.filter(record__in=ids).exclude(body="")
    for owner, prefix, body in found.values_list("record", "prefix", "body"):
        stored[owner][prefix] = body
    cataloguer = kind.cataloguer(store.origin)
    for record in Stored.load(Record.objects.filter(pk__in=ids).exclude(content="").order_by("pk")):
        content = kind.decode(record.content)
        if content != (opened := with_embargoes_ended(content)):
            content, record.content = opened, encode(opened)
        bodies = render(record, content, cataloguer, store) if record.status == Status.LIVE else {}
        label = kind.title(content)
        if every or (bodies, label) != (stored[record.id], record.label):
            record.label, record.key = label, short_key(kind.key(content))
            store.add(record, Action.REFRESHED.value, record.status, content, bodies)
