"""The stored records that a batch of rows may be about, and how well each fits."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from catalog.records.kinds import kind_named
from catalog.records.models import SourceRow, Status
from catalog.records.write.batch import Case
from catalog.records.write.cleaning import short_key
from catalog.records.write.matching import Matches
from catalog.records.write.merging import two_way
from catalog.records.write.sources.memory import Memory, Said, row_key, source_name
from catalog.records.write.storing import Stored

# One trait of a thing may be corrected, and another respelt; beyond that it is another thing.
_FARTHEST_CORRECTION = 1.5


def earlier_records(cases: list[Case], matches: Matches) -> Iterator[tuple[Case, Stored]]:
    """Yield each row of a sheet with the one record, in any collection, that it made before."""
    keys = [
        (case, [case.key, *map(short_key, case.submission.former_keys)])
        for case in cases
        if isinstance(case.submission.raw, dict)
        and not (case.submission.identifier or kind_named(case.submission.kind).repeats_are_copies)
    ]
    said: dict[str, list[tuple[int, str, bool]]] = defaultdict(list)
    rows = SourceRow.objects.filter(key__in={key for _, own in keys for key in own} - {""})
    for key, pk, name, inherited in rows.values_list("key", "record", "source", "inherited"):
        said[key].append((pk, name, inherited))
    matches.load_ids(row[0] for found in said.values() for row in found)
    for case, own in keys:
        source = source_name(case.submission.file)
        records = [
            matches.by_id[pk]
            for key in own
            for pk, name, inherited in said.get(key, ())
            if (inherited or name == source) and matches.by_id[pk].kind == case.submission.kind
        ]
        if len({record.collection_id for record in records}) == 1:
            yield case, records[0]


class Candidates:
    def __init__(self, matches: Matches) -> None:
        self.matches = matches
        self.memory = Memory()

    def load(self, cases: list[Case], also: Iterable[int] = ()) -> None:
        """Load what files said of the cases' possible records.

        `matches` must already hold the records with the cases' keys and source keys.
        """
        keys = {row_key(case.submission, case.key) for case in cases} - {""}
        self.matches.load_ids([*self.memory.find(keys, (c.submission for c in cases)), *also])
        self.memory.load(self.matches.by_id.values())

    def load_former(self, cases: list[Case]) -> None:
        keys = {short_key(key) for case in cases for key in case.submission.former_keys}
        self.matches.load_ids(self.memory.find(keys, ()))

    def own(self, case: Case, record: Stored) -> Said | None:
        return self.memory.own(record, source_name(case.submission.file))

    def last_read(self, case: Case, record: Stored) -> Any:
        """Return what the row's file last said of the record or, failing that, its content."""
        said = self.own(case, record)
        return kind_named(record.kind).decode((said and said.content) or record.content)

    def by_source_key(self, case: Case) -> list[Stored]:
        return self.matches.with_source_key((*case.scope, case.submission.source_key))

    def by_key(self, case: Case) -> list[Stored]:
        """List the records that have the row's key, or had it before an edit. Live ones first."""
        found = {r.id: r for r in self.matches.with_key((*case.scope, case.key)) if case.key}
        key = row_key(case.submission, case.key)
        for record in self._in_scope(case, self.memory.with_key(key)):
            if record.id not in found and self.was_said_with(case, record, key):
                found[record.id] = record
        return sorted(found.values(), key=lambda r: (r.status == Status.DELETED, r.id))

    def was_said_with(self, case: Case, record: Stored, key: str) -> bool:
        last = (self.own(case, record), self.memory.latest(record))
        return any(said and said.key == key for said in last)

    def by_former_key(self, case: Case) -> list[Stored]:
        return [
            record
            for key in map(short_key, case.submission.former_keys)
            for record in self._in_scope(case, self.memory.with_key(key))
            if self.was_said_with(case, record, key)
        ]

    def mended_from(self, case: Case) -> list[Stored]:
        """List the records that an editor made by mending this very row."""
        key = row_key(case.submission, case.key)
        # The issues of a range share their row.
        rows = [
            said.record_id
            for said in self.memory.mended_from(case.submission)
            if said.key == key or said.inherited or not case.submission.former_keys
        ]
        return self._in_scope(case, rows)

    def _in_scope(self, case: Case, ids: Iterable[int]) -> list[Stored]:
        collection, kind = case.scope
        records = (self.matches.by_id[pk] for pk in ids)
        return [r for r in records if r.collection_id == collection and kind in ("", r.kind)]

    def changes(self, case: Case, record: Stored) -> set[str]:
        """Return the fields in which the row says something new of the record."""
        before, submission = self.last_read(case, record), case.submission
        return kind_named(record.kind).comparison.differing(before, two_way(before, submission))

    def is_repeat(self, case: Case, record: Stored) -> bool:
        """Tell whether the row says just what was last read. For a copy, less is not enough."""
        kind, submission = kind_named(record.kind), case.submission
        if not kind.repeats_are_copies:
            return not self.changes(case, record)
        differing = kind.comparison.differing(self.last_read(case, record), submission.content)
        return differing <= submission.assumed

    def may_be_corrected(self, case: Case, record: Stored) -> bool:
        """Tell whether the row is close enough to the record to be about the same thing."""
        kind = kind_named(record.kind)
        compare, row = kind.comparison, case.submission.content
        return any(
            compare.distance(content, row) + self.is_other_variant(case, record)
            <= _FARTHEST_CORRECTION
            for content in (self.last_read(case, record), kind.decode(record.content))
        )

    def says_less(self, case: Case, record: Stored) -> bool:
        """Tell whether the row has too few of the record's traits to describe something else."""
        traits = kind_named(record.kind).comparison.traits
        pairs = list(
            zip(traits(self.last_read(case, record)), traits(case.submission.content), strict=True)
        )
        return not pairs or any(old and not new for old, new in pairs)

    def is_mostly_unchanged(self, case: Case, record: Stored) -> bool:
        """Tell whether the row replaces few enough of the record's values to be a correction."""
        filled = kind_named(record.kind).comparison.fields(self.last_read(case, record)).keys()
        replaced = len(self.changes(case, record) & filled)
        if self.is_other_variant(case, record):
            return replaced <= 1
        return replaced <= 2 or replaced * 2 < len(filled)

    def is_other_variant(self, case: Case, record: Stored) -> bool:
        compare = kind_named(record.kind).comparison
        variant = compare.variant(case.submission.content)
        return bool(variant) and compare.variant(self.last_read(case, record)) not in ("", variant)

    def shares_a_mark(self, case: Case, record: Stored) -> bool:
        """Tell whether the row would be recognised as the record's even with no ID."""
        kind = kind_named(record.kind)
        compare, row = kind.comparison, case.submission.content
        marks = set(compare.marks(row))
        return not self.is_other_variant(case, record) and any(
            marks.intersection(compare.marks(content)) and compare.confirms(content, row)
            for content in (self.last_read(case, record), kind.decode(record.content))
        )
