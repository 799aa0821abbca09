"""What an import, a harvest or a check did."""

import json
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

from catalog.formats.problems import Problem
from catalog.records.submissions import RESULTS, Outcome

DONE, DONE_WITH_REJECTIONS, COULD_NOT = 0, 1, 2


class Report:
    """Problems go to a temporary file, so that memory does not grow with the input."""

    def __init__(self, on_progress: Callable[["Report"], object] | None = None) -> None:
        self.counts: Counter[str] = Counter()
        # Whether some input could not be read at all.
        self.failed = False
        # How many records are known to be coming; zero if that cannot be told.
        self.expected = 0
        self._on_progress = on_progress
        self._spool = tempfile.SpooledTemporaryFile(1 << 20, "w+")  # noqa: SIM115

    def __enter__(self) -> "Report":
        return self

    def __exit__(self, *failure: object) -> None:
        self._spool.close()

    @property
    def read(self) -> int:
        return self.counts.total()

    @property
    def totals(self) -> dict[str, int]:
        return {"read": self.read} | {result: self.counts[result] for result in RESULTS}

    @property
    def status(self) -> int:
        return (
            COULD_NOT if self.failed else DONE_WITH_REJECTIONS if self.counts["rejected"] else DONE
        )

    def count(self, outcome: Outcome) -> None:
        self.counts[outcome.result] += 1
        for problem in outcome.problems:
            self.note(problem, outcome.submission.file, outcome.submission.row, outcome.identifier)
        if self._on_progress and self.read % 100 == 0:
            self._on_progress(self)

    def note(
        self, problem: Problem, file: str, row: int | None = None, identifier: str = ""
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
        self._spool.write(json.dumps(entry) + "\n")

    def fail(self, problem: Problem, file: str) -> None:
        self.failed = True
        self.note(problem, file)

    def problems(self) -> Iterator[dict[str, Any]]:
        self._spool.seek(0)
        try:
            yield from map(json.loads, self._spool)
        finally:
            self._spool.seek(0, 2)
