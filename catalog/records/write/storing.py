"""Writes a batch of decided changes: records, revisions, renditions and typed rows."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import chain
from operator import attrgetter
from typing import Any

from django.db import connection
from django.db.models import Model, QuerySet

from catalog.db import bulk
from catalog.db.scratch import is_dry_run
from catalog.formats import xml
from catalog.formats.attachments import attachments_of
from catalog.formats.oai_responses import datestamp
from catalog.records.addresses import public_address
from catalog.records.kinds import TypedRow, kind_named
from catalog.records.models import (
    AttachedFile,
    Collection,
    Record,
    Rendition,
    Revision,
    Shelf,
    Site,
    Status,
)
from catalog.records.submissions import Origin
from catalog.records.write.clock import read_clock


@dataclass(slots=True)
class Stored:
    """A Record's columns, without the cost of a model instance."""

    id: int
    identifier: str
    kind: str
    collection_id: int
    serial: int
    status: str = ""
    sequence: int = 0
    label: str = ""
    content: str = ""
    key: str = ""
    source_key: str = ""
    about: str = ""
    named_set: str = ""

    @classmethod
    def load(cls, records: QuerySet[Record]) -> list["Stored"]:
        return [cls(*row) for row in records.values_list(*_COLUMNS)]


_COLUMNS: tuple[str, ...] = tuple(Stored.__dataclass_fields__)
_values = attrgetter(*_COLUMNS)
_RENDITION = (
    "record_id", "prefix", "sequence", "kind", "collection_id", "named_set", "header", "body",
)  # fmt: skip
_REVISION = (
    "sequence", "record_id", "action", "status", "content", "at", "door", "user_id", "user_name",
    "note", "run",
)  # fmt: skip


@dataclass(slots=True)
class _Change:
    record: Stored
    action: str
    is_new: bool
    # None leaves the typed rows as they are.
    content: Any
    # Prefix → body; an empty body is a tombstone. Earlier prefixes that are absent become one.
    bodies: dict[str, str]


@cache
def _layout(table: type[Model]) -> tuple[str, dict[str, Any]]:
    """Return a typed table's column that points at the record, and the others' defaults."""
    fields = bulk.own_fields(table)
    owner = next(
        f
        for f in fields
        if isinstance(f.related_model, type) and issubclass(f.related_model, Record)
    )
    return owner.attname, {f.attname: f.get_default() for f in fields if f is not owner}


class Store:
    """Gathers changes and writes them in bulk. Use it in `clock.writing()`; end with `finish`."""

    def __init__(self, origin: Origin, now: datetime.datetime) -> None:
        self.origin = origin
        self.clock = read_clock()
        self.clock.stamp = max(self.clock.stamp, now)
        self._changes: dict[int, _Change] = {}
        self._collections: dict[int, Collection] = {}
        self._shelves: dict[tuple[int, str], Shelf] = {}
        self._written: dict[str, set[int]] = defaultdict(set)
        self._brought: set[str] = set()
        self._expected: Counter[tuple[Collection, str]] = Counter()

    def collection(self, pk: int) -> Collection:
        if pk not in self._collections:
            self._collections[pk] = Collection.objects.get(pk=pk)
        return self._collections[pk]

    def expect(self, identifiers: list[str], unnamed: Iterable[tuple[Collection, str]]) -> None:
        """Note the identifiers that the batch brings, and where it may need new ones."""
        self._brought.update(identifiers)
        self._expected.update(unnamed)
        self._collections |= {collection.pk: collection for collection, _ in self._expected}

    def new_record(self, kind: str, collection: Collection, identifier: str) -> Stored:
        """Make a record, to be passed to `add` next: its id is the coming sequence number."""
        shelf = self._shelf(collection.pk, kind)
        shelf.total += 1
        shelf.serial += 1
        while not identifier:
            identifier = self._free_identifier(shelf, collection)
            shelf.serial += not identifier
        return Stored(self.clock.sequence + 1, identifier, kind, collection.pk, shelf.serial)

    def add(
        self, record: Stored, action: str, status: str, content: Any, bodies: dict[str, str]
    ) -> None:
        """Queue a change for `flush`. Call `settle` before altering the record's fields."""
        live = (status == Status.LIVE) - (record.status == Status.LIVE)
        if live:
            self._shelf(record.collection_id, record.kind).live += live
        self.clock.sequence += 1
        self._changes[record.id] = _Change(record, action, not record.sequence, content, bodies)
        record.status, record.sequence = status, self.clock.sequence

    def settle(self, record: Stored) -> None:
        """Write the record's pending change, so that a second change is a second revision."""
        if record.id in self._changes:
            self.flush()

    def flush(self) -> None:
        """Write the pending changes, the counts and the clock."""
        changes = list(self._changes.values())
        self._changes.clear()
        if not changes:
            return
        if is_dry_run():
            # Only the records are read again; the rest is derived from them.
            bulk.delete(Record, "id", [c.record.id for c in changes if not c.is_new])
            bulk.insert(Record, _COLUMNS, [_values(c.record) for c in changes])
        else:
            self._write(changes)
        counts = [(s.live, s.total, s.serial, s.pk) for s in self._shelves.values()]
        bulk.update(Shelf, ["live", "total", "serial"], counts)
        self.clock.save()

    def finish(self) -> None:
        """Flush, and tell each kind what was written. The store is then spent."""
        self.flush()
        for kind, ids in self._written.items():
            kind_named(kind).after_write(sorted(ids))

    def _write(self, changes: list[_Change]) -> None:
        stamp = connection.ops.adapt_datetimefield_value(self.clock.stamp)
        renditions = self._replace_renditions(changes)
        moved = {row[0] for row in renditions}
        new = [(*_values(c.record), stamp) for c in changes if c.is_new]
        bulk.insert(Record, (*_COLUMNS, "datestamp"), new)
        old = [c.record for c in changes if not c.is_new]
        bulk.update(Record, _COLUMNS[1:], [(*_values(r)[1:], r.id) for r in old])
        bulk.update(Record, ["datestamp"], [(stamp, r.id) for r in old if r.id in moved])
        bulk.insert(Rendition, _RENDITION, renditions)
        self._write_revisions(changes, stamp)
        for change in changes:
            self._written[change.record.kind].add(change.record.id)
        self._write_typed_rows([c for c in changes if c.content is not None])

    def _shelf(self, collection: int, kind: str) -> Shelf:
        if (collection, kind) not in self._shelves:
            for shelf in Shelf.objects.filter(collection__in={collection, *self._collections}):
                self._shelves.setdefault((shelf.collection_id, shelf.kind), shelf)
        if (collection, kind) not in self._shelves:
            shelf = Shelf.objects.create(collection_id=collection, kind=kind)
            self._shelves[collection, kind] = shelf
        return self._shelves[collection, kind]

    @cached_property
    def _repository(self) -> str:
        return Site.load().repository_identifier

    @cached_property
    def public_address(self) -> str:
        return public_address()

    def _minted(self, collection: Collection, kind: str, serial: int) -> str:
        return f"oai:{self._repository}:{collection.slug}/{kind}/{serial}"

    @cached_property
    def _is_free(self) -> dict[str, bool]:
        """Look up, in one query, the identifiers that this batch is likely to need."""
        serials = Shelf.objects.filter(collection__in=self._collections)
        last = {(c, k): n for c, k, n in serials.values_list("collection", "kind", "serial")}
        coming = [
            self._minted(collection, kind, last.get((collection.pk, kind), 0) + n + 1)
            for (collection, kind), count in self._expected.items()
            for n in range(count + len(self._brought) // len(self._expected))
        ]
        taken = Record.objects.filter(identifier__in=coming).values_list("identifier", flat=True)
        return dict.fromkeys(coming, True) | dict.fromkeys(taken, False)

    def _free_identifier(self, shelf: Shelf, collection: Collection) -> str:
        """Make the identifier for the current serial; empty if it is taken.

        An export of this catalog, imported again, brings identifiers like ours.
        """
        identifier = self._minted(collection, shelf.kind, shelf.serial)
        is_free = self._is_free.get(identifier)
        if is_free is None:
            is_free = not Record.objects.filter(identifier=identifier).exists()
        return identifier if is_free and identifier not in self._brought else ""

    def _replace_renditions(self, changes: list[_Change]) -> list[tuple[Any, ...]]:
        """Remove the renditions that differ now, and return the rows that take their place."""
        earlier: dict[int, dict[str, tuple[int, str, str]]] = defaultdict(dict)
        found = Rendition.objects.filter(record__in=[c.record.id for c in changes if not c.is_new])
        for pk, owner, prefix, body, named_set in found.values_list(
            "pk", "record", "prefix", "body", "named_set"
        ):
            earlier[owner][prefix] = (pk, body, named_set)
        stamp = datestamp(self.clock.stamp)
        rows, outdated = [], []
        for change in changes:
            record = change.record
            before = earlier.get(record.id, {})
            heading = self._heading(record, stamp)
            for prefix, body in (dict.fromkeys(before, "") | change.bodies).items():
                if prefix in before:
                    if before[prefix][1:] == (body, record.named_set):
                        continue
                    outdated.append(before[prefix][0])
                header = ("<header>" if body else '<header status="deleted">') + heading
                rows.append(
                    (record.id, prefix, record.sequence, record.kind, record.collection_id,
                     record.named_set, header, body)
                )  # fmt: skip
        bulk.delete(Rendition, "id", outdated)
        return rows

    def _heading(self, record: Stored, stamp: str) -> str:
        slug = self.collection(record.collection_id).slug
        extra = xml.element("setSpec", record.named_set) if record.named_set else ""
        return (
            f"<identifier>{xml.escape(record.identifier)}</identifier>"
            f"<datestamp>{stamp}</datestamp><setSpec>{record.kind}:{slug}</setSpec>{extra}</header>"
        )

    def _write_revisions(self, changes: list[_Change], stamp: Any) -> None:
        origin, user = self.origin, self.origin.user
        who = (user.pk, user.get_username()) if user else (None, "")
        shared = (stamp, str(origin.door), *who, xml.without_forbidden(origin.note), origin.run)
        rows = [
            (c.record.sequence, c.record.id, c.action, c.record.status, c.record.content, *shared)
            for c in changes
        ]
        bulk.insert(Revision, _REVISION, rows)

    def _write_typed_rows(self, changes: list[_Change]) -> None:
        rows: dict[type[Model], list[tuple[Any, ...]]] = defaultdict(list)
        replaced: dict[type[Model], list[int]] = defaultdict(list)
        for change in changes:
            kind = kind_named(change.record.kind)
            if not change.is_new:
                tables: list[type[Model]] = [*kind.tables, AttachedFile, kind.model]
                for table in tables:
                    replaced[table].append(change.record.id)
            for table, values in chain(kind.rows(change.content), _file_rows(change.content)):
                rows[table].append((change.record.id, *(_layout(table)[1] | values).values()))
        for table, ids in replaced.items():
            bulk.delete(table, _layout(table)[0], ids)
        for table, values_of_rows in rows.items():
            owner, defaults = _layout(table)
            bulk.insert(table, (owner, *defaults), values_of_rows)


def _file_rows(content: Any) -> list[TypedRow]:
    names = ("name", "sha256", "role", "access", "embargo")
    return [(AttachedFile, {n: getattr(a, n) for n in names}) for a in attachments_of(content)]


def bodies_of(documents: dict[str, str], about: str) -> dict[str, str]:
    """Wrap each XML document as the body of an OAI record."""
    return {prefix: f"<metadata>{text}</metadata>{about}" for prefix, text in documents.items()}
