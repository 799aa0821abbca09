"""Makes an empty or outdated data folder ready for use."""

from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock

from catalog.records.models import Site
from catalog.records.refreshing import refresh_outdated


def _needs_migration() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def prepare() -> None:
    with FileLock(Path(settings.ACERVO_HOME, "prepare.lock")):
        if _needs_migration():
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        Site.load()
        refresh_outdated()
