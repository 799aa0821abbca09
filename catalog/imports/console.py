"""Commands that produce a Report: progress and messages on standard error, JSON on output."""

import json
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from django.core.management.base import BaseCommand, CommandParser
from django.db import connection
from rich import progress
from rich.console import Console

from catalog.formats.problems import InputError
from catalog.formats.text import collapse
from catalog.imports.index_process import SecondCore
from catalog.imports.report import Report

_DIFFERENCES_SHOWN = 20
_SECONDS_BETWEEN_LINES = 2


class ReportingCommand(BaseCommand):
    # Only those that guard against losing input: the others slow the start.
    requires_system_checks = ["kinds"]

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
                second_core.expect(report.expected, report.examined)
                second_core.consider(report.counts["created"] + report.counts["updated"])

        with self._progress() as show, Report(advance) as report:
            try:
                self.work(report, **options)
            except InputError as failure:
                report.fail(failure.problem, "")
            if not options.get("dry_run"):
                second_core.finish()
            show(None)
            if report.failed or not options["json"]:
                self._print_problems(report)
                self._print_differences(report)
            totals = ", ".join(f"{n} {name.replace('_', ' ')}" for name, n in report.totals.items())
            if report.in_conflict:
                totals += f"; {report.in_conflict.total()} in conflict"
            self.stderr.write(totals + (" (nothing was saved)" if options.get("dry_run") else ""))
            if options["json"]:
                self._print_json(report, bool(options.get("dry_run")))
        if report.status:
            sys.exit(report.status)

    @contextmanager
    def _progress(self) -> Iterator[Callable[[Report | None], None]]:
        """Yield a function that shows progress, and stops when given None.

        It draws a bar on a terminal, and writes a line now and then in a log.
        """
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
                bar.update(task, completed=report.progress, total=report.expected or None)
            elif time.monotonic() - last > _SECONDS_BETWEEN_LINES:
                last = time.monotonic()
                self.stderr.write(f"{report.progress} of {report.expected or '?'} records…")

        try:
            yield show
        finally:
            show(None)

    def _print(self, entry: dict[str, Any], *parts: str) -> None:
        place = ":".join(str(part) for part in (entry["file"], entry["row"]) if part)
        line = ": ".join(filter(None, (place, *parts)))
        self.stderr.write("".join(c if c.isprintable() else " " for c in line))

    def _print_problems(self, report: Report) -> None:
        for entry in report.summary.entries():
            repeats = f" ({entry['count']} times)" if entry["count"] > 1 else ""
            self._print(entry, entry["severity"], entry["field"], entry["message"] + repeats)
            if entry["more"]:
                group = f"{entry['severity']} {entry['code']}"
                self.stderr.write(f"{group}: {entry['more']} more like these; --json lists each.")

    def _print_differences(self, report: Report) -> None:
        differences = report.differences()
        for entry in islice(differences, _DIFFERENCES_SHOWN):
            for field in entry["fields"]:
                before, after = collapse(field["before"]), collapse(field["after"])
                self._print(entry, "change", field["label"], f"“{before}” becomes “{after}”")
        if more := sum(1 for _ in differences):
            self.stderr.write(f"{more} more records would change; --json lists each.")

    def _print_json(self, report: Report, is_dry_run: bool) -> None:
        totals = report.totals | {"conflicts": report.in_conflict.total()}
        self.stdout.write(json.dumps(totals)[:-1], ending="")
        self._print_list("summary", report.summary.entries())
        if is_dry_run:
            self._print_list("differences", report.differences())
        self._print_list("problems", report.problems())
        self.stdout.write("}")

    def _print_list(self, name: str, entries: Iterable[dict[str, Any]]) -> None:
        self.stdout.write(f', "{name}": [', ending="")
        for number, entry in enumerate(entries):
            self.stdout.write((", " if number else "") + json.dumps(entry), ending="")
        self.stdout.write("]", ending="")
