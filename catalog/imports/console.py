"""Commands that produce a Report: progress and messages on standard error, JSON on output."""

import json
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.core.management.base import BaseCommand, CommandParser
from django.db import connection
from rich import progress
from rich.console import Console

from catalog.formats.problems import InputError
from catalog.imports.report import Report
from catalog.imports.second_core import SecondCore

_SHOWN = {"error": 50, "warning": 3}
_SECONDS_BETWEEN_LINES = 2


class ReportingCommand(BaseCommand):
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--json", action="store_true", help="print the result as one object")

    def work(self, report: Report, **options: Any) -> None:
        raise NotImplementedError

    def handle(self, *args: Any, **options: Any) -> None:
        self.stderr.style_func = None
        second_core = SecondCore()

        def advance(report: Report) -> None:
            show(report)
            # Another process cannot see into an open transaction.
            if not connection.in_atomic_block:
                second_core.consider(report.counts["created"] + report.counts["updated"])

        with self._progress() as show, Report(advance) as report:
            try:
                self.work(report, **options)
            except InputError as failure:
                report.fail(failure.problem, "")
            second_core.finish()
            show(None)
            self._print_problems(report, only_failures=options["json"])
            totals = ", ".join(f"{count} {name}" for name, count in report.totals.items())
            self.stderr.write(totals + (" (nothing was saved)" if options.get("dry_run") else ""))
            if options["json"]:
                self._print_json(report)
        if report.status:
            sys.exit(report.status)

    @contextmanager
    def _progress(self) -> Iterator[Callable[[Report | None], None]]:
        """A bar on a terminal; a line now and then in a log. None ends it."""
        terminal = self.stderr.isatty()
        columns = (
            progress.BarColumn(),
            progress.MofNCompleteColumn(),
            progress.TimeElapsedColumn(),
        )
        bar = progress.Progress(*columns, console=Console(stderr=True), transient=True)
        task, last = bar.add_task("", total=None), time.monotonic()

        def show(report: Report | None) -> None:
            nonlocal last
            if report is None:
                if terminal:
                    bar.stop()
            elif terminal:
                bar.start()
                bar.update(task, completed=report.read, total=report.expected or None)
            elif time.monotonic() - last > _SECONDS_BETWEEN_LINES:
                last = time.monotonic()
                self.stderr.write(f"{report.read} of {report.expected or '?'} records…")

        try:
            yield show
        finally:
            show(None)

    def _print_problems(self, report: Report, only_failures: bool) -> None:
        seen: Counter[tuple[str, str]] = Counter()
        for entry in report.problems() if report.failed or not only_failures else ():
            kind = (entry["severity"], entry["code"])
            seen[kind] += 1
            if seen[kind] <= _SHOWN[kind[0]] or (kind[1] == "column-unused" and seen[kind] < 100):
                place = ":".join(str(part) for part in (entry["file"], entry["row"]) if part)
                parts = (place, entry["severity"], entry["field"], entry["message"])
                line = ": ".join(filter(None, parts))
                self.stderr.write("".join(c if c.isprintable() else " " for c in line))
        for (severity, code), count in seen.items():
            if count > _SHOWN[severity] and code != "column-unused":
                self.stderr.write(f"{severity} {code}: {count} in all; --json lists each.")

    def _print_json(self, report: Report) -> None:
        self.stdout.write(json.dumps(report.totals)[:-1] + ', "problems": [', ending="")
        for number, entry in enumerate(report.problems()):
            self.stdout.write((", " if number else "") + json.dumps(entry), ending="")
        self.stdout.write("]}")
