import argparse
from typing import Any
from urllib.parse import quote

from django.core.management.base import CommandParser

from catalog.formats.problems import InputError
from catalog.imports.console import ReportingCommand
from catalog.imports.kit.connections import read_address
from catalog.imports.kit.models import KitDatabase
from catalog.imports.kit.syncing import DEFAULT_COLLECTION, release, sync
from catalog.imports.report import Report


def _minutes(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 7):
        raise argparse.ArgumentTypeError(f"“{text}” is not a number of minutes")
    return int(text)


class Command(ReportingCommand):
    help = "Publish what is in a LexML Kit's database, without writing to it. Run it at any time."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("url", metavar="DATABASE_URL", help="postgresql:, mysql: or sqlite:")
        parser.add_argument("--collection", metavar="SLUG", help=f"default: {DEFAULT_COLLECTION}")
        parser.add_argument(
            "--confirm-deletions",
            action="store_true",
            help="withdraw the records of vanished rows, however many they are",
        )
        afterwards = parser.add_mutually_exclusive_group()
        afterwards.add_argument(
            "--every", metavar="MINUTES", type=_minutes, help="have `serve` repeat it; 0 stops that"
        )
        afterwards.add_argument(
            "--release",
            action="store_true",
            help="read it one last time, and make its records editable here",
        )
        super().add_arguments(parser)

    def work(self, report: Report, **options: Any) -> None:
        address = read_address(options["url"])
        if options["every"] == 0:
            # First, since the database may be gone for good.
            KitDatabase.objects.filter(name=str(address)).update(interval=0, due=None, url="")
        try:
            database = sync(address, report, options["collection"], options["confirm_deletions"])
        except InputError:
            if options["every"] == 0:
                KitDatabase.objects.filter(name=str(address)).update(trouble="")
            raise
        if options["release"]:
            release(database)
        elif options["every"]:
            # The worker has another working folder, so a file is named in full.
            url = (
                f"sqlite:///{quote(address.database)}"
                if address.engine == "sqlite"
                else options["url"]
            )
            database.interval, database.url = options["every"], url
            database.save(update_fields=["interval", "url"])
            database.schedule()
