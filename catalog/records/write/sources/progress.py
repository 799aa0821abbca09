"""What one import has learnt so far, and the rows that it has put off until the end."""

import pickle
import tempfile
from collections import defaultdict
from collections.abc import Iterator

from catalog.records.models import Shelf
from catalog.records.submissions import IdSet, Origin
from catalog.records.write.batch import Case
from catalog.records.write.sources.corrections import RejectedRows
from catalog.records.write.sources.memory import Memory
from catalog.records.write.storing import Stored


class Progress:
    """The state of one import. Rows that are put off wait in a temporary file, not in memory."""

    def __init__(self, origin: Origin) -> None:
        self.origin = origin
        # Of the records whose rows have come again: the imports that spoke of them, and by
        # source, the oldest.
        self._repeated: set[tuple[str, str]] = set()
        self._oldest: dict[str, int] = {}
        # The records that rows have named by a source key: in all, and by file.
        self.named = IdSet()
        self.named_in: dict[str, IdSet] = defaultdict(IdSet)
        self._read = 0
        self._source_keys: set[int] = set()
        self._had_records: dict[tuple[int, str], bool] = {}
        self._spool = tempfile.SpooledTemporaryFile(1 << 22)  # noqa: SIM115
        self._batches = 0
        self._rejected: dict[tuple[int, str], RejectedRows] = {}

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *failure: object) -> None:
        self._spool.close()

    def note(self, cases: list[Case]) -> None:
        """Number a batch's rows, before any of them is written."""
        if new := {case.scope for case in cases} - self._had_records.keys():
            held = Shelf.objects.filter(collection__in={pk for pk, _ in new}, total__gt=0)
            filled = set(held.values_list("collection", "kind"))
            self._had_records |= {scope: scope in filled for scope in new}
        for case in cases:
            case.position, self._read = self._read, self._read + 1
            if case.submission.source_key and self._had_records[case.scope]:
                self._source_keys.add(hash((case.scope, case.submission.source_key)))

    def note_repeat(self, record: Stored, memory: Memory) -> None:
        for run, source in memory.imports_of(record):
            self._repeated.add((run, source))
            self._oldest[source] = min(self._oldest.get(source, record.id), record.id)

    def is_sent_again(self, record: Stored, memory: Memory) -> bool:
        """Tell whether the record's sheet is among this import's files, judging by other rows.

        A name is not enough: last year's `export.csv` was another sheet.
        """
        return any(
            (run, source) in self._repeated or self._oldest.get(source, record.id) < record.id
            for run, source in memory.imports_of(record)
        )

    def repeats_rows_of(self, source: str) -> bool:
        """Tell whether rows of the file with this name have come again, under any name."""
        return source in self._oldest

    def rejected_rows(self, scope: tuple[int, str]) -> RejectedRows:
        if scope not in self._rejected:
            self._rejected[scope] = RejectedRows(scope, self.origin.run)
        return self._rejected[scope]

    def has_source_key(self, scope: tuple[int, str], source_key: str) -> bool:
        return hash((scope, source_key)) in self._source_keys

    def had_records(self, scope: tuple[int, str]) -> bool:
        return self._had_records[scope]

    @property
    def is_waiting(self) -> bool:
        return bool(self._batches)

    def put_off(self, cases: list[Case]) -> None:
        if cases:
            pickle.dump(cases, self._spool)
            self._batches += 1

    def waiting(self) -> Iterator[Case]:
        self._spool.seek(0)
        for _ in range(self._batches):
            yield from pickle.load(self._spool)
