"""Writes the changes after a sequence number into an index."""

import time
from collections import defaultdict
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

import msgspec
import tantivy
from django.db import DEFAULT_DB_ALIAS
from django.db.models import QuerySet

from catalog.db.bulk import batches
from catalog.db.prepared import fetch
from catalog.records.models import Clock, Collection, Record, Revision
from catalog.records.search_documents import SearchDocument
from catalog.search import segment_merges
from catalog.search.documents import documents_of
from catalog.search.entries import Entry, entries, group_number
from catalog.search.file_texts import first_with_text_up_to
from catalog.search.index import CHECKPOINT_ID
from catalog.search.schema import WITHHELD, schema

BATCH = 1000
# Of the files in one batch: a few theses.
BATCH_CHARACTERS = 3_000_000
SECONDS_BETWEEN_COMMITS = 5.0
_WRITER_MEMORY = 48_000_000
_MERGED_IN_A_MOMENT = 10_000
_SECONDS_BETWEEN_LOOKS = 0.03
_FIELDS = ("identifier", "kind", "collection", "status", "sequence", "label", "content", "serial")

Copies = list[tuple[Record, SearchDocument]]


# The index reads the primary alone: a replica that lags would look like a restored database.
def last_sequence() -> int:
    rows = fetch(Clock, "SELECT sequence FROM {table}", alias=DEFAULT_DB_ALIAS)
    return rows[0][0] if rows else 0


def run_of(sequence: int) -> str | None:
    sql = "SELECT run FROM {table} WHERE sequence = %s"
    rows = fetch(Revision, sql, [sequence], DEFAULT_DB_ALIAS)
    return rows[0][0] if rows else None


def changed_since(sequence: int, most: int) -> list[int]:
    """List the ids of up to `most` records that changed after a sequence number."""
    changed = _records().filter(sequence__gt=sequence).order_by()
    return list(changed.values_list("pk", flat=True)[:most])


def _records() -> QuerySet[Record]:
    return Record.objects.using(DEFAULT_DB_ALIAS).only(*_FIELDS, "key")


def _with_documents(records: list[Record]) -> Copies:
    owners = Collection.objects.using(DEFAULT_DB_ALIAS).in_bulk({r.collection_id for r in records})
    for record in records:
        record.collection = owners[record.collection_id]
    documents = documents_of(record for record in records if record.content)
    return [(record, documents[record.pk]) for record in records if record.content]


class IndexUpdater:
    """Holds the index's writer, and indexes the changes after a sequence number."""

    def __init__(self, index: tantivy.Index, sequence: int) -> None:
        self._index, self._sequence = index, sequence
        self._writer = index.writer(_WRITER_MEMORY, 1)
        # Since the last commit, which is all that a searcher sees.
        self._new_groups: dict[int, int] = {}
        self._new_members: dict[int, set[int]] = defaultdict(set)

    def follow(self) -> None:
        """Index all pending changes, and close."""
        with closing(self):
            self.write()

    def close(self) -> None:
        """Wait for merges and release the writer. This frees the engine's lock, whatever failed."""
        self._writer.wait_merging_threads()

    @property
    def may_merge_long(self) -> bool:
        return self._index.searcher().num_docs >= _MERGED_IN_A_MOMENT

    def outlast_merges(self, folder: Path) -> None:
        """Wait for merges to end, indexing edits meanwhile, since nobody else can.

        A whole batch of changes, as from an import, ends this and waits for the merge.
        """
        busy, furthest = time.monotonic(), self._sequence + BATCH
        while time.monotonic() - busy < segment_merges.SECONDS_TO_START:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
            if (last := last_sequence()) >= furthest:
                return
            if has_changed := last > self._sequence:
                self.write()
            if has_changed or segment_merges.is_merging(folder):
                busy = time.monotonic()

    def write(self, briefly: bool = False) -> None:
        """Index all pending changes, committing every few seconds and at the end.

        `briefly` stops after the first batch that is full of files' text.
        """
        committed = time.monotonic()
        while True:
            changed = _records().filter(sequence__gt=self._sequence).order_by("sequence")
            pending = list(changed[:BATCH])
            if records := first_with_text_up_to(pending, BATCH_CHARACTERS):
                self._replace(records)
                self._sequence = records[-1].sequence
            is_full_of_text = len(records) < len(pending)
            if briefly if is_full_of_text else len(records) < BATCH:
                break
            if time.monotonic() - committed >= SECONDS_BETWEEN_COMMITS:
                self._commit()
                committed = time.monotonic()
        self._commit()

    def _replace(self, records: list[Record]) -> None:
        # A record's id is its first sequence number, so a higher one cannot be in the index.
        known = [record.pk for record in records if record.pk <= self._sequence]
        touched: dict[int, Copies] = {group: [] for group in self._groups_of(known)}
        for pk in known:
            self._writer.delete_documents_by_term("id", pk)
        self._place(records, touched)
        self._regroup(touched, records)

    def _place(self, records: list[Record], touched: dict[int, Copies]) -> None:
        for record, document in _with_documents(records):
            if group := group_number(record, document):
                touched.setdefault(group, []).append((record, document))
            else:
                self._add(entries([(record, document)]))

    def _take_out(self, groups: set[int]) -> set[int]:
        """Delete the groups' entries, and return the ids of their members."""
        members = self._committed("group", groups)
        members += [(pk, group) for group in groups for pk in self._new_members.get(group, ())]
        for group in {group for _, group in members}:
            self._writer.delete_documents_by_term("group", group)
        return {pk for pk, _ in members}

    def _regroup(self, touched: dict[int, Copies], batch: list[Record]) -> None:
        placed, opened = {record.pk for record in batch}, set[int]()
        # A kind may group a record by what others say, so an unchanged one may move too.
        while groups := touched.keys() - opened:
            opened |= groups
            others = self._take_out(groups) - placed
            placed |= others
            for ids in batches(sorted(others), BATCH):
                # One that changed after this batch comes in its own turn.
                found = [r for r in _records().filter(pk__in=ids) if r.sequence <= self._sequence]
                for record in found:
                    self._writer.delete_documents_by_term("id", record.pk)
                self._place(found, touched)
        for group, copies in touched.items():
            self._add(entries(sorted(copies, key=lambda copy: copy[0].pk), group))
            self._new_members[group] = {record.pk for record, _ in copies}
            self._new_groups.update(dict.fromkeys(self._new_members[group], group))

    def _groups_of(self, ids: list[int]) -> set[int]:
        recent = {self._new_groups[pk] for pk in ids if pk in self._new_groups}
        return recent | {group for _, group in self._committed("id", ids)}

    def _committed(self, field: str, values: Iterable[int]) -> list[tuple[int, int]]:
        """List (id, group) of the grouped entries that have one of the values."""
        searcher = self._index.searcher()
        query = tantivy.Query.term_set_query(schema(), field, list(values))
        total = searcher.search(query, 1).count  # type: ignore[attr-defined]
        addresses = [address for _, address in searcher.search(query, total + 1, False).hits]
        ids, groups = (searcher.fast_field_values(name, addresses) for name in ("id", "group"))
        return [
            (int(pk), int(group)) for pk, group in zip(ids, groups, strict=True) if pk and group
        ]

    def _add(self, made: Iterable[Entry]) -> None:
        for entry in made:
            self._writer.add_json(msgspec.json.encode(entry).decode())

    def _commit(self) -> None:
        """Commit the changes together with a checkpoint entry, which records how far they go."""
        self._writer.delete_documents_by_term("id", CHECKPOINT_ID)
        mark = f"{self._sequence} {run_of(self._sequence) or ''}"
        self._add([{"id": CHECKPOINT_ID, "standing": WITHHELD, "checkpoint": mark}])
        self._writer.commit()
        self._index.reload()
        self._new_groups.clear()
        self._new_members.clear()
