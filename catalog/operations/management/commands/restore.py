from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from catalog.files.verifying import recheck_damaged
from catalog.operations.backups.archive import Summary
from catalog.operations.backups.command import BackupCommand
from catalog.operations.backups.restoring import mend_files, restore
from catalog.operations.preparation import prepare
from catalog.records.jobs import update_derived_data


class Command(BackupCommand):
    help = "Load a backup, made on either kind of database. All of it is restored, or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--force", action="store_true", help="replace the catalog that is here")
        parser.add_argument(
            "--files-only",
            action="store_true",
            help="only copy the files that the store lacks or has damaged; change no record",
        )

    def work(self, file: Path, **options: Any) -> Summary:
        self.files_only = options["files_only"]
        return mend_files(file) if self.files_only else restore(file, options["force"])

    def finish(self, file: Path, contents: str) -> None:
        if self.files_only:
            prepare()
            recheck_damaged()
            self.stderr.write(f"Restored the files of {file} ({contents}).")
            return
        self.stderr.write(f"Restored {file} ({contents}). Bringing the search index up to date…")
        prepare()
        update_derived_data()
