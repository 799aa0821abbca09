from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from catalog.operations.backups.command import BackupCommand
from catalog.operations.backups.restoring import restore
from catalog.operations.preparation import prepare
from catalog.records.jobs import update_derived_data


class Command(BackupCommand):
    help = "Load a backup, made on either kind of database. All of it is restored, or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--force", action="store_true", help="replace the catalog that is here")

    def work(self, file: Path, **options: Any) -> dict[str, int]:
        return restore(file, options["force"])

    def finish(self, file: Path, contents: str) -> None:
        self.stderr.write(f"Restored {file} ({contents}). Bringing the search index up to date…")
        prepare()
        update_derived_data()
