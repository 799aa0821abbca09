"""System checks that fail on any column, form field or inline whose value would not be saved."""

from collections.abc import Iterator
from typing import Any

import msgspec.inspect as types
from django.contrib import admin
from django.core.checks import WARNING, CheckMessage, Error
from django.db.models import Model

from catalog.records.admin.editing import EditingAdmin
from catalog.records.admin.forms import ContentInline
from catalog.records.admin.record import RecordAdmin
from catalog.records.kinds import Kind, all_kinds
from catalog.records.models import Record
from catalog.records.released_kinds import overrides

_DECLARE = "Declare it in the kind's fields.py: see “Add a field” in CONTRIBUTING.md."


def check_kinds(**options: Any) -> list[CheckMessage]:
    """Run the checks on every registered kind."""
    errors: list[CheckMessage] = []
    for kind in all_kinds():
        editor = (
            admin.site.get_model_admin(kind.model) if admin.site.is_registered(kind.model) else None
        )
        inlines = list(editor.inlines) if editor else []
        errors += _foreign_inlines(kind, inlines)
        if isinstance(editor, EditingAdmin) and _only_inherits(editor):
            message = f"{type(editor).__name__} offers a form that cannot be saved."
            hint = "Write its `content_from`, or deny adding and changing."
            errors.append(CheckMessage(WARNING, message, hint, kind.model, "records.W001"))
        if any(kind.fields):
            errors += _undeclared_columns(kind)
            if isinstance(editor, EditingAdmin) and not errors:
                errors += _unsaved_fields(kind, editor)
    return errors


def _only_inherits(editor: EditingAdmin) -> bool:
    names = ("content_from", "has_add_permission")
    return all(getattr(type(editor), name) is getattr(RecordAdmin, name) for name in names)


def _foreign_inlines(kind: Kind[Any], inlines: list[Any]) -> Iterator[Error]:
    for inline in inlines:
        if not (issubclass(inline, ContentInline) and inline.model in kind.tables):
            yield Error(
                f"Nothing typed in {inline.__name__} would be saved.",
                "Make it a ContentInline, list its model in the kind's `tables`, write it in "
                "`rows`, and read it in the admin's `content_from`.",
                obj=kind.model,
                id="records.E001",
            )


def _undeclared_columns(kind: Kind[Any]) -> Iterator[Error]:
    for column in kind.sheets.columns:
        if column.field not in kind.fields and not overrides(kind, "read_row"):
            message = f"Nothing reads the spreadsheet column “{column.field}”."
            yield Error(message, _DECLARE, obj=kind.model, id="records.E002")


class _Watched(dict[Any, Any]):
    """Remembers which keys were looked up."""

    def __init__(self, values: dict[Any, Any]) -> None:
        super().__init__(values)
        self.read: set[Any] = set()

    def __getitem__(self, key: Any) -> Any:
        self.read.add(key)
        return super().get(key, "")

    def get(self, key: Any, default: Any = None) -> Any:
        return self[key] or default


def _unsaved_fields(kind: Kind[Any], editor: EditingAdmin) -> Iterator[Error]:
    """Take a content through the typed rows and the form, and see which columns take no part."""
    content = _example(types.type_info(kind.content_type))
    rows: dict[type[Model], Any] = {table: _Watched(row) for table, row in kind.rows(content)}
    inlines = {inline.model: inline for inline in editor.inlines}
    given = {table: [rows[table]] if table in rows else [] for table in inlines}
    editor.content_from(rows[kind.model], given, content)
    for table in (kind.model, *inlines):
        row = rows.get(table, _Watched({}))
        for column in (*table._meta.local_fields, *table._meta.local_many_to_many):
            is_saved = {column.name, column.get_attname()} & row.keys() & row.read
            is_owner = table is not kind.model and column.related_model in (kind.model, Record)
            if column.editable and not (is_saved or is_owner or column.primary_key):
                yield Error(
                    f"What is typed in {table.__name__}.{column.name} would not be saved.",
                    _DECLARE
                    if table is kind.model and column.name not in kind.fields
                    else "Write it in the kind's `rows`, and read it in `content_from`.",
                    obj=kind.model,
                    id="records.E003",
                )
    columns = {column.name for column in kind.model._meta.fields}
    for name in editor.form.declared_fields.keys() - columns - rows[kind.model].read:
        if name not in editor.unsaved_fields:
            message = f"What is typed in {editor.form.__name__}.{name} would not be saved."
            yield Error(message, _DECLARE, obj=kind.model, id="records.E003")


def _example(held: types.Type) -> Any:
    """Make a value of the type in which every list has an item."""
    if isinstance(held, types.StructType):
        return held.cls(**{field.name: _example(field.type) for field in held.fields})
    if isinstance(held, types.VarTupleType):
        return (_example(held.item_type),)
    if isinstance(held, types.UnionType):
        return _example(held.types[0])
    if isinstance(held, types.LiteralType):
        return held.values[0]
    return "1" if isinstance(held, types.StrType) else 1
