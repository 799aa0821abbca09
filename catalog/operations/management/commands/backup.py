from pathlib import Path
from typing import Any

from catalog.operations.backups.archive import Summary
from catalog.operations.backups.command import BackupCommand
from catalog.operations.backups.saving import save


class Command(BackupCommand):
    help = "Save the whole catalog, with its files, in one file. The site may be in use meanwhile."

    def work(self, file: Path, **options: Any) -> Summary:
        return save(file)

    def finish(self, file: Path, contents: str) -> None:
        self.stderr.write(f"Saved {file} ({contents}).")
