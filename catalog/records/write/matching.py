"""The stored records that a batch may be about, found in three queries."""

from collections import defaultdict
from collections.abc import Iterable

from catalog.records.models import Record, Status
from catalog.records.write.storing import Stored

# Collection id, kind, key.
Scoped = tuple[int, str, str]


class Matches:
    """The stored records that a batch has loaded, by identifier, id and key."""

    def __init__(self) -> None:
        self.by_identifier: dict[str, Stored] = {}
        self.by_id: dict[int, Stored] = {}
        self._by_source_key: dict[Scoped, list[Stored]] = defaultdict(list)
        self._by_key: dict[Scoped, list[Stored]] = defaultdict(list)

    def load_identifiers(self, identifiers: Iterable[str]) -> None:
        self._load(identifier__in=set(identifiers))

    def load_keys(self, source_keys: set[str], keys: set[str]) -> None:
        # The index is partial, and SQLite uses it only when the query repeats its condition.
        self._load(source_key__in=source_keys, source_key__gt="")
        self._load(key__in=keys)

    def load_ids(self, ids: Iterable[int]) -> None:
        self._load(pk__in=set(ids) - self.by_id.keys())

    def _load(self, **lookup: object) -> None:
        found = Stored.load(Record.objects.filter(**lookup))
        for record in sorted(found, key=lambda each: each.id):
            if record.identifier not in self.by_identifier:
                self.remember(record)

    def remember(self, record: Stored) -> None:
        """Index a record by its keys. Call it again after they change."""
        self.by_identifier[record.identifier] = self.by_id[record.id] = record
        if record.source_key:
            self._by_source_key[record.collection_id, record.kind, record.source_key].append(record)
        self._by_key[record.collection_id, record.kind, record.key].append(record)

    def with_source_key(self, scoped: Scoped) -> list[Stored]:
        """List the records with a source key. Two sheets may each number rows from 1."""
        found = self._by_source_key.get(scoped, ())
        return list({each.id: each for each in found if each.source_key == scoped[2]}.values())

    def with_key(self, scoped: Scoped) -> list[Stored]:
        """List the records with a natural key, withdrawn ones last."""
        found = {each.id: each for each in self._by_key.get(scoped, ()) if each.key == scoped[2]}
        return sorted(found.values(), key=lambda each: each.status == Status.DELETED)
