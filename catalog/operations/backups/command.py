from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from catalog.cli import COULD_NOT
from catalog.files.verifying import ADVICE
from catalog.operations.backups.archive import BackupError, Summary


class BackupCommand(BaseCommand):
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)

    def work(self, file: Path, **options: Any) -> dict[str, int]:
        """Save or restore the file, and return the number of rows of each model, or a Summary."""
        raise NotImplementedError

    def finish(self, file: Path, contents: str) -> None:
        """Report success. `contents` sums up what the file holds."""
        raise NotImplementedError

    def handle(self, *args: Any, **options: Any) -> None:
        self.stderr.style_func = None
        file = options["file"]
        try:
            rows = self.work(**options)
        except (BackupError, OSError) as failure:
            reason = getattr(failure, "strerror", None)
            cause = f"{file}: {reason}." if reason else failure
            raise CommandError(f"{cause} Nothing was changed.", returncode=COULD_NOT) from None
        summary = rows if isinstance(rows, Summary) else Summary(rows)
        shown = {"records.record": "records", "records.revision": "revisions", "auth.user": "users"}
        counts = [f"{name}: {rows.get(k, 0)}" for k, name in shown.items() if rows]
        self.finish(file, ", ".join([*counts, f"files copied: {summary.files}"]))
        if summary.lost:
            listed = "".join(f"\n  {each.report} {ADVICE}" for each in summary.lost)
            raise CommandError(f"{file} has everything but these files:{listed}", returncode=1)
