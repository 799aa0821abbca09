"""What an import, a harvest or a check did."""

import json
import math
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

from catalog.db.scratch import is_dry_run
from catalog.formats.problems import Problem
from catalog.imports.summary import Summary
from catalog.records.kinds import kind_named
from catalog.records.submissions import RESULTS, IdSet, Outcome
from catalog.records.write.merging import contrast
from catalog.records.write.publishing import BATCH

DONE, DONE_WITH_REJECTIONS, COULD_NOT = 0, 1, 2


class _Spool:
    """Entries in a temporary file, so that memory does not grow with the input."""

    def __init__(self) -> None:
        self.file = tempfile.SpooledTemporaryFile(1 << 20, "w+")  # noqa: SIM115

    def add(self, entry: dict[str, Any]) -> None:
        self.file.write(json.dumps(entry) + "\n")

    def __iter__(self) -> Iterator[dict[str, Any]]:
        self.file.seek(0)
        try:
            yield from map(json.loads, self.file)
        finally:
            self.file.seek(0, 2)


class Report:
    def __init__(self, on_progress: Callable[["Report"], object] | None = None) -> None:
        self.counts: Counter[str] = Counter()
        # Of those counts, the records that kept a value of their own against the file's.
        self.in_conflict: Counter[str] = Counter()
        # Whether some input could not be read at all.
        self.failed = False
        # How many records are known to be coming; zero if that cannot be told.
        self.expected = 0
        # How many files came with the records.
        self.files = 0
        # How many documents have been read so far, before any of them is stored.
        self.examined = 0
        # What was done with suggestions, in counts that the kinds name.
        self.suggestions: dict[str, int] = {}
        self.summary = Summary()
        self._on_progress = on_progress
        self._changed, self._unchanged = IdSet(), IdSet()
        self._last_news = 0, 0, -math.inf
        self._problems, self._differences = _Spool(), _Spool()

    def __enter__(self) -> "Report":
        return self

    def __exit__(self, *failure: object) -> None:
        self._problems.file.close()
        self._differences.file.close()

    @property
    def read(self) -> int:
        return self.counts.total()

    @property
    def progress(self) -> int:
        """How far the work is towards `expected`. A batch's files come before its records."""
        return max(self.read, min(self.files + self.examined, self.expected))

    @property
    def totals(self) -> dict[str, int]:
        totals = {"read": self.read} | {result: self.counts[result] for result in RESULTS}
        return totals | ({"files": self.files} if self.files else {}) | self.suggestions

    @property
    def status(self) -> int:
        return (
            COULD_NOT if self.failed else DONE_WITH_REJECTIONS if self.counts["rejected"] else DONE
        )

    def count(self, outcome: Outcome) -> None:
        self._count_result(outcome)
        if outcome.in_conflict:
            self.in_conflict[outcome.result] += 1
        if outcome.change and is_dry_run():
            self._note_differences(outcome, *outcome.change)
        for problem in outcome.problems:
            self.note(problem, outcome.submission.file, outcome.submission.row, outcome.identifier)
        if self._on_progress and self.read % 100 == 0:
            self._on_progress(self)

    def _count_result(self, outcome: Outcome) -> None:
        """Count a record once, even if its row and then the files named for it both write it."""
        record, result = outcome.record_id, outcome.result
        if record and result in ("created", "updated", "unchanged") and not outcome.in_conflict:
            is_counted = record in self._changed or record in self._unchanged
            if outcome.submission.only_files and is_counted:
                self.expected = max(self.expected - 1, 0)
                if record in self._changed:
                    return
                self.counts["unchanged"] -= 1
            (self._unchanged if result == "unchanged" else self._changed).add(record)
        self.counts[result] += 1

    def count_file(self) -> None:
        self.files += 1
        if self._on_progress:
            self._on_progress(self)

    def count_examined(self, count: int) -> None:
        self.examined += count
        if self._on_progress:
            self._on_progress(self)

    def has_news(self) -> bool:
        """Tell whether progress is worth saving: after a batch, or a second of storing files."""
        read, files, moment = self._last_news
        is_batch = self.read != read and self.read % BATCH == 0
        handled = self.files + self.examined
        if is_due := is_batch or (handled != files and time.monotonic() > moment + 1):
            self._last_news = self.read, handled, time.monotonic()
        return is_due

    def _note_differences(self, outcome: Outcome, before: str, after: str) -> None:
        submission, kind = outcome.submission, kind_named(outcome.submission.kind)
        old, new = kind.decode(before) if before else None, kind.decode(after)
        place = {"file": submission.file, "row": submission.row, "identifier": outcome.identifier}
        fields = [
            {"label": label, "before": was, "after": becomes}
            for label, was, becomes in contrast(kind, old, new)
        ]
        if fields:
            self._differences.add(place | {"title": kind.title(old or new), "fields": fields})

    def note(
        self, problem: Problem, file: str, row: int | None = None, identifier: str = ""
    ) -> None:
        self._add(problem, file, row, identifier)

    def fail(self, problem: Problem, file: str) -> None:
        self.failed = True
        self._add(problem, file, is_fatal=True)

    def _add(
        self,
        problem: Problem,
        file: str,
        row: int | None = None,
        identifier: str = "",
        is_fatal: bool = False,
    ) -> None:
        entry: dict[str, Any] = {
            "file": file,
            "row": row,
            "field": problem.field,
            "severity": problem.severity,
            "code": problem.code,
            "message": problem.message,
        }
        if problem.kit_error:
            entry["kit_error"] = problem.kit_error
        if identifier:
            entry["identifier"] = identifier
        self._problems.add(entry)
        self.summary.add(entry, is_fatal)

    def problems(self) -> Iterator[dict[str, Any]]:
        return iter(self._problems)

    def differences(self) -> Iterator[dict[str, Any]]:
        """Yield how each changed record would differ. Only a dry run has any."""
        return iter(self._differences)
