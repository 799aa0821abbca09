import sys
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from catalog.formats.problems import InputError
from catalog.imports.exporting import Export, format_names
from catalog.imports.report import COULD_NOT
from catalog.records.kinds import kind_names
from catalog.records.models import Collection


class Command(BaseCommand):
    help = "Write records, or the LexML profile, to a file, a folder or standard output."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--kind", choices=kind_names())
        parser.add_argument("--collection", metavar="SLUG")
        parser.add_argument("--format", required=True, help=", ".join(format_names()))
        parser.add_argument(
            "-o",
            "--output",
            metavar="PATH",
            help="for XML, a folder (or a name with no extension) gets one file a record",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        slug = options["collection"]
        collection = Collection.objects.filter(slug=slug).first()
        if slug is not None and collection is None:
            raise CommandError(f"There is no collection “{slug}”.", returncode=COULD_NOT)
        try:
            export = Export(options["format"], options["kind"] or "", collection)
            self._write(export, str(options["output"] or "-"))
        except InputError as failure:
            raise CommandError(failure.problem.message, returncode=COULD_NOT) from None
        for line in (f"{export.count} exported", *export.notes):
            self.stderr.write(line, style_func=str)

    def _write(self, export: Export, output: str) -> None:
        path = Path(output)
        if output == "-":
            export.write(sys.stdout.buffer)
        elif path.exists() and not (path.is_file() or path.is_dir()):
            with path.open("wb") as device:
                export.write(device)
        elif export.is_xml and (path.is_dir() or output.endswith("/") or not path.suffix):
            export.write_folder(path)
        else:
            # An export that fails halfway must not replace yesterday's.
            draft = path.with_name(f".{path.name}.part")
            try:
                with draft.open("wb") as file:
                    export.write(file)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)
