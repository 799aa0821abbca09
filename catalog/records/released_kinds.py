"""Keeps working the members that `Kind` had in version 0.1.0, to call and to override."""

import inspect
import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

# Old member → its part, and its name there.
MOVED_MEMBERS = {
    "columns": ("sheets", "columns"),
    "read_row": ("sheets", "read_row"),
    "to_row": ("sheets", "write_row"),
    "reads_element": ("files", "reads_element"),
    "read_element": ("files", "read_element"),
    "claims_element": ("files", "claims_element"),
    "is_fallback": ("files", "is_fallback"),
    "file_readers": ("files", "readers"),
    "exporters": ("files", "exporters"),
    "search_documents": ("search", "documents"),
    "facets": ("search", "facets"),
    "search_fields": ("search", "fields"),
    "browse_facets": ("search", "browse_facets"),
    "template": ("pages", "template"),
    "page_context": ("pages", "context"),
    "reference": ("pages", "reference"),
    "json_ld": ("pages", "json_ld"),
    "permanent_path": ("pages", "permanent_path"),
    "urls": ("pages", "urls"),
    "browse_links": ("pages", "browse_links"),
    "describe": ("curation", "describe"),
    "collections": ("curation", "collections"),
    "records_showing": ("curation", "records_showing"),
    "profile_rules": ("lexml", "profile_rules"),
    "portal_fields": ("lexml", "portal_fields"),
}


class _MovedMember:
    def __init__(self, old: str) -> None:
        self.old, (self.part, self.new) = old, MOVED_MEMBERS[old]

    def __get__(self, kind: Any, owner: Any) -> Any:
        message = f"Kind.{self.old} is now Kind.{self.part}.{self.new}."
        warnings.warn(message, DeprecationWarning, stacklevel=2)
        # The class's part, so that an override that calls super() does not call itself.
        inherited = getattr(getattr(owner, self.part), self.new)
        return inherited if kind is None else vars(kind).get(self.old, inherited)

    def __set__(self, kind: Any, value: Any) -> None:
        vars(kind)[self.old] = value
        setattr(kind, self.part, replace(getattr(kind, self.part), **{self.new: value}))


class ReleasedKind:
    # Labels of columns, for a kind with no table of fields.
    field_labels: Mapping[str, Any] = {}


for _old in MOVED_MEMBERS:
    setattr(ReleasedKind, _old, _MovedMember(_old))


def adopt_overrides(kind: ReleasedKind) -> None:
    """Put into the kind's parts whatever its class declares under the old names."""
    for old in MOVED_MEMBERS:
        if not isinstance(inspect.getattr_static(kind, old), _MovedMember):
            _MovedMember(old).__set__(kind, getattr(kind, old))
