"""What one import has learnt so far, and the rows that it has put off until the end."""

import pickle
import tempfile
from collections import defaultdict
from collections.abc import Iterator

from catalog.records.batch import Case
from catalog.records.models import Shelf
from catalog.records.submissions import IdSet, Origin


class Progress:
    """Rows wait in a temporary file, so that memory does not grow with the input."""

    def __init__(self, origin: Origin) -> None:
        self.origin = origin
        # The earlier imports, as (run, source), of which a row has come again.
        self.repeated_imports: set[tuple[str, str]] = set()
        # The records that rows have named by a source key: in all, and by file.
        self.named = IdSet()
        self.named_in: dict[str, IdSet] = defaultdict(IdSet)
        self._read = 0
        self._source_keys: set[int] = set()
        self._had_records: dict[tuple[int, str], bool] = {}
        self._spool = tempfile.SpooledTemporaryFile(1 << 22)  # noqa: SIM115
        self._batches = 0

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
