from typing import Any

from django.core.management.base import BaseCommand

from catalog.allocator import give_back_memory
from catalog.search.sync import rebuild


class Command(BaseCommand):
    help = "Build this node's search index again from the database."

    def handle(self, *args: Any, **options: Any) -> None:
        give_back_memory()
        rebuild()
        self.stderr.write("The search index was rebuilt.", style_func=str)
