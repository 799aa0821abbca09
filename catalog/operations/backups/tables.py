"""Which tables a backup holds: all of them, found through Django's registry."""

from django.apps.registry import Apps
from django.db.models import BinaryField, Field, Model

# Of no use later; and a session restored beside other users could sign in as the wrong one.
LEFT_OUT = {"sessions.session", "operations.signinattempt", "operations.jobrun"}
# These describe the file store that is here, not the catalog.
LEFT_OUT |= {"files.checkprogress", "files.damagedfile"}


def stored_models(registry: Apps) -> dict[str, type[Model]]:
    models = registry.get_models(include_auto_created=True)
    return {m._meta.label_lower: m for m in models if m._meta.managed and not m._meta.proxy}


def stored_fields(model: type[Model]) -> "list[Field[object, object]]":
    return [f for f in model._meta.local_fields if f.concrete and not f.generated]


def rows_at_once(model: type[Model]) -> int:
    """Return a model's batch size: small where a row may be a megabyte of someone's file."""
    return 20 if any(isinstance(f, BinaryField) for f in stored_fields(model)) else 500
