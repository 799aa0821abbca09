"""The defaults that a collection supplies to its imports."""

from collections.abc import Mapping
from typing import Any

from catalog.formats.problems import Problem, warning
from catalog.imports.models import Default
from catalog.records.kinds import Kind
from catalog.records.models import Collection

# These tell one record from another, so a default would make no sense.
NO_DEFAULT = ("identifier", "urn", "title", "number", "isbn", "url", "summary", "abstract")
# This year's list must not be filed under last year, nor the next list be repealed too.
_FOR_ONE_FILE = (*NO_DEFAULT, "year", "gazette_date", "legal_status", "end_date", "force")


def known_defaults(collection: Collection | None, kind: Kind[Any]) -> dict[str, str]:
    """Return a collection's defaults: those remembered, over those that the kind infers."""
    if collection is None:
        return {}
    remembered = Default.objects.filter(collection=collection, kind=kind.name).order_by("field")
    return dict(kind.sheets.defaults_for(collection)) | dict(
        remembered.values_list("field", "value")
    )


def remember_defaults(collection: Collection, kind: Kind[Any], given: Mapping[str, str]) -> None:
    """Store defaults for a collection's later imports. An empty value forgets one."""
    fields = {column.field for column in kind.sheets.columns}.difference(_FOR_ONE_FILE)
    for field in fields.intersection(given):
        name: dict[str, Any] = {"collection": collection, "kind": kind.name, "field": field}
        if given[field]:
            Default.objects.update_or_create(**name, defaults={"value": given[field]})
        else:
            Default.objects.filter(**name).delete()


def defaults_notice(defaults: Mapping[str, str]) -> Problem:
    return warning(
        "defaults-remembered",
        "",
        "Records that lack these values take the collection's: {defaults}. To change one, give "
        "another default (--default FIELD=VALUE), or an empty one.",
        defaults=", ".join(f"{field}={value}" for field, value in defaults.items()),
    )
