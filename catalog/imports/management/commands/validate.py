from typing import Any

from django.core.management.base import CommandParser

from catalog.imports.arguments import add_reading_arguments, rehearse_import
from catalog.imports.console import ReportingCommand
from catalog.imports.report import Report
from catalog.records.models import Door, Rejection
from catalog.records.submissions import Origin
from catalog.records.write.curation import recheck


class Command(ReportingCommand):
    help = (
        "Check files without saving anything. With no path, check the stored rejections again "
        "and publish those that now pass."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("paths", metavar="PATH", nargs="*", help="files or folders")
        add_reading_arguments(parser)
        super().add_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        super().handle(*args, **options, dry_run=bool(options["paths"]))

    def work(self, report: Report, **options: Any) -> None:
        if options["paths"]:
            rehearse_import(report, options)
            return
        scope = {"kind": options["kind"], "collection__slug": options["collection"]}
        queue = Rejection.objects.filter(**{name: value for name, value in scope.items() if value})
        origin = Origin(Door.FILE, note="validate", extend_profile=options["extend_profile"])
        origin.overwrite = options["overwrite"]
        for outcome in recheck(queue, origin):
            report.count(outcome)
