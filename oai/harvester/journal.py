"""What one harvest did, told to its report and kept in the source's history."""

from collections import Counter
from collections.abc import Iterable

from catalog.formats.problems import Problem
from catalog.imports.report import Report
from catalog.records.submissions import Outcome
from catalog.records.write.cleaning import encode
from oai.models import Harvest, Noted, Source

_KINDS_OF_PROBLEM = 50
_HARVESTS_KEPT = 200


class Journal:
    def __init__(self, source: Source, report: Report, is_full: bool) -> None:
        self.report, self.place = report, source.url
        self.harvest = Harvest.objects.create(source=source, is_full=is_full)
        self._counts: Counter[str] = Counter()
        self._noted: dict[tuple[str, str], Noted] = {}
        old = source.harvests.values_list("pk", flat=True)[_HARVESTS_KEPT:]
        Harvest.objects.filter(pk__in=list(old)).delete()

    def count(self, outcomes: Iterable[Outcome]) -> None:
        for outcome in outcomes:
            self.report.count(outcome)
            self._counts[outcome.result] += 1
            for problem in outcome.problems:
                self._keep(problem, outcome.identifier)
        self._save()

    def note(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            self.report.note(problem, self.place)
            self._keep(problem)

    def fail(self, problem: Problem) -> None:
        self.report.fail(problem, self.place)
        self._noted = {(problem.code, "failure"): Noted(problem, "")} | self._noted
        self.harvest.state = Harvest.State.FAILED

    def end(self) -> None:
        if self.harvest.state == Harvest.State.RUNNING:
            self.harvest.state = Harvest.State.DONE
        self._save()

    def _keep(self, problem: Problem, identifier: str = "") -> None:
        kind = (problem.code, problem.severity)
        if kind in self._noted:
            self._noted[kind].times += 1
        elif len(self._noted) < _KINDS_OF_PROBLEM:
            self._noted[kind] = Noted(problem, identifier[:200])

    def _save(self) -> None:
        self.harvest.counts = dict(self._counts)
        self.harvest.problems_json = encode(list(self._noted.values()))
        self.harvest.save()
