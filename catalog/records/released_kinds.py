"""Keeps working the members that `Kind` had in version 0.1.0, to call and to override."""

import inspect
import warnings
from collections.abc import Callable, Mapping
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
# The parameters that each method had. Those of a function that now stands for it may differ.
_PARAMETERS = {
    **dict.fromkeys(("key", "title", "rows", "describe", "profile_rules"), "content"),
    **dict.fromkeys(
        ("to_row", "reference", "json_ld", "permanent_path", "portal_fields"), "record"
    ),
    **dict.fromkeys(("reads_element", "claims_element"), "node"),
    **dict.fromkeys(("browse_links", "demo"), ""),
    "cataloguer": "origin",
    "collections": "among",
    "merge": "stored new given",
    "page_context": "record request",
    "read_element": "node defaults",
    "read_row": "row",
    "records_showing": "thing",
    "redact": "text",
    "search_documents": "records",
}


def _as_method(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    """Let a function be called as the method was: by its keywords, or as `Base.name(self, …)`."""
    parameters = _PARAMETERS[name].split()

    def method(*values: Any, **named: Any) -> Any:
        if values and isinstance(values[0], ReleasedKind):
            values = values[1:]
        if named:
            values += tuple(named.pop(each) for each in parameters[len(values) :] if each in named)
        return function(*values, **named)

    return method


class _MovedMember:
    def __init__(self, old: str) -> None:
        self.old, (self.part, self.new) = old, MOVED_MEMBERS[old]

    def __get__(self, kind: Any, owner: Any) -> Any:
        message = f"Kind.{self.old} is now Kind.{self.part}.{self.new}."
        warnings.warn(message, DeprecationWarning, stacklevel=2)
        if kind is not None and self.old in vars(kind):
            return vars(kind)[self.old]
        # The class's part, so that an override that calls super() does not call itself.
        inherited = getattr(getattr(owner, self.part), self.new)
        return _as_method(self.old, inherited) if self.old in _PARAMETERS else inherited

    def __set__(self, kind: Any, value: Any) -> None:
        vars(kind)[self.old] = value
        self.put_in_part(kind, value)

    def put_in_part(self, kind: Any, value: Any) -> None:
        setattr(kind, self.part, replace(getattr(kind, self.part), **{self.new: value}))


class ReleasedKind:
    # Labels of columns, over those in the table of fields.
    field_labels: Mapping[str, Any] = {}

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        for name in _PARAMETERS:
            if isinstance(member := vars(cls).get(name), staticmethod):
                setattr(cls, name, staticmethod(_as_method(name, member.__func__)))


for _old in MOVED_MEMBERS:
    setattr(ReleasedKind, _old, _MovedMember(_old))


def overrides(kind: ReleasedKind, old: str) -> bool:
    """Say whether the kind's class declares a member under its old name."""
    return not isinstance(inspect.getattr_static(kind, old), _MovedMember)


def adopt_overrides(kind: ReleasedKind) -> None:
    """Put into the kind's parts whatever its class declares under the old names."""
    for old in MOVED_MEMBERS:
        if overrides(kind, old):
            _MovedMember(old).put_in_part(kind, getattr(kind, old))
