"""Which migrations a database has had."""

from collections.abc import Iterable

from django.db import connection
from django.db.migrations.loader import MigrationLoader

Migration = tuple[str, str]


class Schema:
    def __init__(self) -> None:
        self.loader = MigrationLoader(connection)
        self.applied: set[Migration] = set(self.loader.applied_migrations)

    @property
    def is_outdated(self) -> bool:
        return not self.applied.issuperset(self.loader.graph.nodes)

    def unknown(self, migrations: Iterable[Migration]) -> str:
        """Name, in one string, the migrations that only a later version of Acervo has."""
        known = {*self.loader.disk_migrations}
        known.update(*(each.replaces for each in self.loader.disk_migrations.values()))
        return ", ".join(sorted(".".join(each) for each in set(migrations) - known))
