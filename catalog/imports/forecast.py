"""What importing a whole upload would do: its totals, problems and differences."""

import os
import secrets
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from django.db import connection, connections
from django.utils.translation import get_language

from catalog.db.scratch import dry_run
from catalog.formats.problems import error
from catalog.imports.importing import import_paths
from catalog.imports.models import Upload, sent_with
from catalog.imports.report import Report
from catalog.imports.totals import labelled_totals
from catalog.records.write.clock import read_clock

# Plain values, since `Upload.forecast` stores it as JSON. It is complete once `done` is set.
Forecast = dict[str, Any]

_DIFFERENCES_KEPT = 100


class _NoLongerWanted(Exception):
    pass


def make_forecast(
    upload: Upload, file: Path, user: Any, on_progress: Callable[[Report], object] | None = None
) -> Forecast:
    with Report(on_progress) as report:
        with dry_run():
            folder = f"{file.parent}{os.sep}"
            import_paths(sent_with(file), upload.options, upload.origin(user), report, folder)
        return _from_report(report)


def _from_report(report: Report) -> Forecast:
    differences = report.differences()
    return {
        "done": True,
        "totals": labelled_totals(report.totals, report.in_conflict),
        "problems": report.summary.entries(),
        "differences": list(islice(differences, _DIFFERENCES_KEPT)),
        "more": sum(1 for _ in differences),
    }


def awaited_forecast() -> Forecast:
    """Return the placeholder that an upload holds until the worker has finished."""
    return {"ticket": secrets.token_hex(8), "asked": _circumstances()}


def is_outdated(forecast: Forecast) -> bool:
    """Tell whether there is no forecast, or it was made before a change to the catalog."""
    return not forecast or (bool(forecast.get("done")) and forecast["asked"] != _circumstances())


def _circumstances() -> str:
    return f"{read_clock().sequence} {get_language()}"


def store_forecast(upload: Upload, user: Any) -> None:
    """Make the awaited forecast, showing progress. It stops if the choices change meanwhile."""
    awaited = upload.forecast
    if not awaited or awaited.get("done"):
        return
    row = Upload.objects.filter(
        pk=upload.pk, state=Upload.State.DRAFT, forecast__ticket=awaited["ticket"]
    )
    # Another connection cannot see into a caller's transaction.
    shows_progress = not connection.in_atomic_block

    def save(progress: Forecast) -> int:
        try:
            return row.update(forecast=awaited | progress)
        finally:
            connections.close_all()

    def show(report: Report) -> None:
        if shows_progress and report.has_news():
            # In a thread with a connection of its own, since this one's writes are not kept.
            with ThreadPoolExecutor(1) as thread:
                progress = {"read": report.progress, "expected": report.expected}
                if not thread.submit(save, progress).result():
                    raise _NoLongerWanted

    forecast = _interrupted(upload)
    try:
        with suppress(_NoLongerWanted), upload.as_file() as file:
            forecast = make_forecast(upload, file, user, show)
    finally:
        row.update(forecast=awaited | forecast)


def _interrupted(upload: Upload) -> Forecast:
    with Report() as report:
        problem = error(
            "interrupted", "", "The check stopped early. Update the preview to try again."
        )
        report.fail(problem, upload.name)
        return {"done": True, "problems": report.summary.entries()}
