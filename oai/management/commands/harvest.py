import sys
from typing import Any

from django.core.management.base import CommandParser

from catalog.formats.problems import InputError
from catalog.imports.console import ReportingCommand
from catalog.imports.report import Report
from catalog.records.kinds import kind_names
from oai.harvester.running import harvest
from oai.harvester.scheduling import harvest_due
from oai.harvester.sources import Wanted, find_or_add, known_sources


class Command(ReportingCommand):
    help = "Harvest an OAI-PMH provider. With no URL, harvest the sources that are due."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("url", metavar="URL", nargs="?", help="the provider's address")
        parser.add_argument("--collection", metavar="SLUG", help="created if it is new")
        parser.add_argument("--prefix", help="default: the richest format that both sides know")
        parser.add_argument("--set", help="only this set of the provider's")
        parser.add_argument("--kind", choices=kind_names(), help="what the records are")
        parser.add_argument(
            "--full", action="store_true", help="list everything, and withdraw what is gone"
        )
        parser.add_argument(
            "--confirm-deletions",
            action="store_true",
            help="a full harvest that may withdraw more than a tenth of the source",
        )
        super().add_arguments(parser)

    def work(self, report: Report, **options: Any) -> None:
        wanted = Wanted(*(options[name] for name in ("collection", "prefix", "set", "kind")))
        confirmed = sys.maxsize if options["confirm_deletions"] else 0
        full = options["full"] or bool(confirmed)
        if options["url"] is not None:
            sources = find_or_add(options["url"], wanted)
        elif wanted == Wanted() and not full:
            harvest_due(report)
            return
        elif not (sources := known_sources(wanted)):
            raise InputError("source-unknown", "There is no such source yet. Give its address.")
        for source in sources:
            harvest(source, report, full=full, confirmed=confirmed)
