from typing import Any

from django.core.management.base import CommandParser

from catalog.imports.arguments import add_reading_arguments, rehearse_import, run_import
from catalog.imports.console import ReportingCommand
from catalog.imports.report import Report


class Command(ReportingCommand):
    help = "Import records, spreadsheets, a LexML profile or vocabularies, told apart by content."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("paths", metavar="PATH", nargs="+", help="files or folders")
        add_reading_arguments(parser)
        parser.add_argument(
            "--accept-suggestions",
            action="store_true",
            help="read the attached texts, and accept the certain changes and relationships",
        )
        parser.add_argument("--dry-run", action="store_true", help="report, and save nothing")
        super().add_arguments(parser)

    def work(self, report: Report, **options: Any) -> None:
        (rehearse_import if options["dry_run"] else run_import)(report, options)
