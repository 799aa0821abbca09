"""A problem's field and message, as the admin shows them."""

import re

from django import template

from catalog.records import file_labels
from catalog.records.kinds import all_kinds

register = template.Library()
_OPTION = re.compile(r" \(--[a-z][^()]*\)")


@register.filter
def field_label(field: str, kind_name: str) -> str:
    """Name a column as the forms do. With no kind, any that has the column will do."""
    kinds = (kind for kind in all_kinds() if kind_name in ("", kind.name))
    owner = next((k for k in kinds if any(c.field == field for c in k.sheets.columns)), None)
    # A conflict's field names the file after a space.
    about_files = file_labels.COLUMNS.get(field.partition(" ")[0], field)
    return owner.field_label(field) if owner else str(about_files)


@register.filter
def without_options(message: str) -> str:
    """Drop the command-line options that a message gives in brackets."""
    return _OPTION.sub("", message)
