from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from catalog.files.attaching import change_attachments, refusal_of_files
from catalog.files.choices import Choices, read_embargo, with_uploads
from catalog.files.finding import find_record
from catalog.files.storage import store
from catalog.formats.attachments import OPEN, RESTRICTED, ROLES, Attachment
from catalog.formats.problems import InputError, Problem, error
from catalog.imports.console import ReportingCommand
from catalog.imports.report import Report
from catalog.records.models import Door
from catalog.records.submissions import Origin


class Command(ReportingCommand):
    help = "Attach files to a record: all of them, or none. A name in use replaces that file."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("record", metavar="RECORD", help="number, OAI identifier or law's URN")
        parser.add_argument("paths", metavar="FILE", nargs="+")
        parser.add_argument("--role", choices=ROLES, default="")
        parser.add_argument("--access", choices=[OPEN, RESTRICTED], default="")
        parser.add_argument("--embargo", metavar="DATE", help="keep closed until this day")
        super().add_arguments(parser)

    def work(self, report: Report, **options: Any) -> None:
        record = find_record(options["record"])
        if refusal := refusal_of_files(record):
            report.fail(refusal, "")
            return
        doubts: list[Problem] = []
        day = "" if options["embargo"] is None else read_embargo(options["embargo"], doubts)
        choices = Choices(options["role"], options["access"], day)
        for problem in doubts + choices.doubts():
            report.note(problem, "")
        files = _stored(options["paths"], report)
        if not report.failed:
            origin = Origin(Door.COMMAND, keep_rejections=False)
            report.count(
                change_attachments(
                    record, lambda held: with_uploads(record.handler, held, files, choices), origin
                )
            )


def _stored(paths: list[str], report: Report) -> list[Attachment]:
    """Store each file, and report every one that cannot be."""
    files: dict[str, Attachment] = {}
    for path in paths:
        warnings: list[Problem] = []
        try:
            file = _store(Path(path), warnings)
        except InputError as failure:
            report.fail(failure.problem, path)
            continue
        if files.setdefault(file.name, file) != file:
            report.fail(
                error("file-name", "", "Two of the files are named “{name}”.", name=file.name), path
            )
        for problem in warnings:
            report.note(problem, path)
    return list(files.values())


def _store(path: Path, warnings: list[Problem]) -> Attachment:
    # Opening a pipe would wait for ever.
    if not path.is_file():
        raise InputError("file-missing", "There is no such file, or it is a folder.")
    try:
        opened = path.open("rb")
    except OSError as failure:
        raise InputError(
            "file-unreadable", "The file cannot be opened: {reason}.", reason=failure.strerror
        ) from None
    with opened:
        return store(opened, path.name, warnings)
