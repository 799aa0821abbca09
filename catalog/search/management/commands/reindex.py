from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from catalog.allocator import give_back_memory
from catalog.files.texts import read_failed_again
from catalog.search.sync import rebuild


class Command(BaseCommand):
    help = "Build this node's search index again from the database."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--files", action="store_true", help="first try again the files that could not be read"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        give_back_memory()
        if options["files"]:
            read_failed_again()
        rebuild()
        self.stderr.write("The search index was rebuilt.", style_func=str)
