"""The `check-links` command."""

import datetime
import json
import sys
from argparse import ArgumentTypeError
from collections import Counter
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from catalog.laws.linkcheck.checking import FAILING, check_links, robot_name
from catalog.laws.linkcheck.reasons import in_words
from catalog.laws.linkcheck.visiting import Verdict, Visitor
from catalog.laws.models import Item
from catalog.records.models import Collection

_LARGEST = 10_000


def amount(text: str) -> float:
    if not 0 <= float(text) <= _LARGEST:
        raise ArgumentTypeError(f"“{text}” is not a number from 0 to {_LARGEST}")
    return float(text)


class Command(BaseCommand):
    help = "Visit the address of every law's copies, and list the dead ones in the admin."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("--collection", metavar="SLUG", help="only this collection, even a harvested one")
        add("--older-than", metavar="DAYS", type=amount, default=0, help="skip newer checks")
        add("--delay", metavar="SECONDS", type=amount, default=1, help="between a host's requests")
        add("--timeout", metavar="SECONDS", type=amount, default=20, help="for each request")
        add("--json", action="store_true", help="print the result as one object")

    def handle(self, *args: Any, **options: Any) -> None:
        self.stderr.style_func = None
        items = Item.objects.filter(law__collection__mirrored=False)
        if slug := options["collection"]:
            if not Collection.objects.filter(slug=slug).exists():
                raise CommandError(f"There is no collection “{slug}”.", returncode=2)
            items = Item.objects.filter(law__collection__slug=slug)
        visitor = Visitor(robot_name(), options["delay"], options["timeout"] or 0.001)
        counts: Counter[str] = Counter(dict.fromkeys(Verdict.values, 0))
        failures = []
        for check in check_links(items, visitor, datetime.timedelta(days=options["older_than"])):
            counts[check.verdict] += 1
            if check.verdict in FAILING:
                reason = in_words(check.reason)
                url = "".join(filter(str.isprintable, check.url))
                self.stderr.write(f"{check.verdict}: {url}: {reason}")
                failures.append({"url": check.url, "result": check.verdict, "reason": reason})
        totals = {"checked": counts.total(), **counts}
        self.stderr.write(", ".join(f"{count} {name}" for name, count in totals.items()))
        if options["json"]:
            self.stdout.write(json.dumps(totals | {"failures": failures}))
        if failures:
            sys.exit(1)
