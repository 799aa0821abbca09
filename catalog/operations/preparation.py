"""Makes an empty or outdated data folder ready for use."""

from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command

from catalog.db.locks import exclusive
from catalog.operations.migration_state import Schema
from catalog.records.models import Site
from catalog.records.write.refreshing import refresh_outdated


def prepare() -> None:
    """Apply pending migrations, create the site's settings and render outdated records again."""
    with exclusive("prepare"):
        schema = Schema()
        if later := schema.unknown(schema.applied):
            raise ImproperlyConfigured(
                f"This catalog was upgraded by a later version of Acervo ({later}). "
                "Install that version, or restore a backup made before the upgrade."
            )
        if schema.is_outdated:
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        Site.load()
        refresh_outdated()
