from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from catalog.cli import COULD_NOT
from catalog.operations.backups.archive import BackupError


class BackupCommand(BaseCommand):
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)

    def work(self, file: Path, **options: Any) -> dict[str, int]:
        """Save or restore the file, and return the number of rows of each model."""
        raise NotImplementedError

    def finish(self, file: Path, contents: str) -> None:
        """Report success. `contents` sums up what the file holds."""
        raise NotImplementedError

    def handle(self, *args: Any, **options: Any) -> None:
        self.stderr.style_func = None
        file = options["file"]
        try:
            counts = self.work(**options)
        except (BackupError, OSError) as failure:
            cause = f"{file}: {failure.strerror}." if isinstance(failure, OSError) else failure
            raise CommandError(f"{cause} Nothing was changed.", returncode=COULD_NOT) from None
        shown = {"records.record": "records", "records.revision": "revisions", "auth.user": "users"}
        self.finish(file, ", ".join(f"{name}: {counts.get(k, 0)}" for k, name in shown.items()))
