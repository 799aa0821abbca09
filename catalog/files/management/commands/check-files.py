import json
import sys
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from catalog.files.verifying import ADVICE, check_file, describe, stored_files


class Command(BaseCommand):
    help = "Check every stored file against its SHA-256, and list the damaged ones in the admin."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--json", action="store_true", help="print the result as one object")

    def handle(self, *args: Any, **options: Any) -> None:
        self.stderr.style_func = None
        checked, faulty = 0, []
        for file in stored_files():
            checked += 1
            if fault := check_file(file):
                message = describe(file, fault)
                self.stderr.write(f"{message} {ADVICE}")
                faulty.append({"sha256": file.pk, "fault": fault, "message": message})
        self.stderr.write(f"Files checked: {checked}. Damaged or missing: {len(faulty)}.")
        if options["json"]:
            self.stdout.write(json.dumps({"checked": checked, "faulty": faulty}))
        if faulty:
            sys.exit(1)
