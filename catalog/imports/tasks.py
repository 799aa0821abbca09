"""The background side of an upload."""

import os
from collections.abc import Callable

from django.contrib.auth import get_user_model
from django.utils import translation
from django.utils.translation import gettext as _
from django_tasks import task

from catalog.formats.problems import error
from catalog.imports.forecast import store_forecast
from catalog.imports.importing import import_paths
from catalog.imports.models import Upload, sent_with
from catalog.imports.report import Report
from catalog.records.models import Door
from catalog.records.submissions import Origin
from catalog.records.write.undoing import undo_run


@task()
def import_upload(pk: int, language: str) -> None:
    def work(upload: Upload, report: Report) -> str:
        origin = upload.origin(upload.user)
        with upload.as_file() as path:
            import_paths(sent_with(path), upload.options, origin, report, f"{path.parent}{os.sep}")
        return Upload.State.FAILED if report.failed else Upload.State.DONE

    _carry_out(pk, Upload.State.IMPORTING, language, work)
    if done := Upload.objects.filter(pk=pk, state=Upload.State.DONE).first():
        done.parts.all().delete()


@task()
def forecast_upload(pk: int, user: int | None, language: str) -> None:
    upload = Upload.objects.filter(pk=pk, state=Upload.State.DRAFT).first()
    asker = get_user_model().objects.filter(pk=user or 0, is_active=True).first()
    if upload and asker:
        with translation.override(language):
            store_forecast(upload, asker)


@task()
def undo_upload(pk: int, language: str) -> None:
    def work(upload: Upload, report: Report) -> str:
        note = _("Undid the import of {file}").format(file=upload.name)
        for outcome in undo_run(
            upload.run, Origin(Door.ADMIN, upload.user, note, keep_rejections=False)
        ):
            report.count(outcome)
        return Upload.State.UNDONE

    _carry_out(pk, Upload.State.UNDOING, language, work)


def _carry_out(pk: int, state: str, language: str, work: Callable[[Upload, Report], str]) -> None:
    row = Upload.objects.filter(pk=pk, state=state)
    upload = row.first()
    if upload is None:
        return

    def show(report: Report) -> None:
        if report.has_news():
            totals = report.totals | {"examined": report.examined}
            row.update(totals=totals, expected=report.expected)

    ending: str = Upload.State.FAILED
    with translation.override(language), Report(show) as report:
        try:
            # With no user the work would run as the operator, who may write anywhere.
            if upload.user and upload.user.is_active:
                ending = work(upload, report)
        finally:
            if ending == Upload.State.FAILED and not report.failed:
                report.fail(
                    error(
                        "interrupted",
                        "",
                        "The work stopped early. What was finished is kept; start it again.",
                    ),
                    upload.name,
                )
            totals = report.totals | {"in_conflict": dict(report.in_conflict)}
            row.update(state=ending, totals=totals, problems=report.summary.entries(), forecast={})
