"""A table of fields as Django needs it: translated labels, model columns and rows of a page."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.db import models
from django.utils import translation
from django.utils.text import capfirst

from catalog.formats.fields import CONTEXT_END, Field, FieldTable, Use

__all__ = ["with_columns"]

ModelClass = TypeVar("ModelClass", bound=type[models.Model])


def translated(marked: str) -> Any:
    """Translate a label or a help text, lazily."""
    context, _, message = marked.rpartition(CONTEXT_END)
    if context:
        return translation.pgettext_lazy(context, message)
    return translation.gettext_lazy(message) if message else ""


def label_of(field: Field) -> str:
    return str(capfirst(translated(field.label)))


def with_columns(table: FieldTable[Any]) -> Callable[[ModelClass], ModelClass]:
    """Give a model a column for each field of the form, except those that it declares itself."""

    def add_columns(model: ModelClass) -> ModelClass:
        own = {column.name for column in model._meta.local_fields}
        for field in table.used_in(Use.FORM):
            if field.attribute not in own:
                model.add_to_class(field.attribute, _column(field))
        return model

    return add_columns


def _column(field: Field) -> "models.Field[Any, Any]":
    label = translated(field.label)
    if field.type is bool:
        return models.BooleanField(label, default=False)
    if field.type is str:
        return models.TextField(label, blank=not field.required)
    number = models.IntegerField if field.type is int else models.FloatField
    return number(label, null=True, blank=not field.required)


def page_rows(table: FieldTable[Any], content: Any) -> dict[str, tuple[str, list[str]]]:
    """Return the label and the texts of each public plain field, by name."""
    public = (field for field in table.used_in(Use.REST, plain=True) if not field.private)
    return {field.name: (label_of(field), field.texts(content)) for field in public}
