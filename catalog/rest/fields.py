"""Serializer fields that check only shapes. The write path checks the values."""

import difflib
from collections.abc import Callable, Collection, Iterable
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import ErrorDetail

from catalog.formats.fields import LARGEST_IN_A_COLUMN, Field
from catalog.formats.xml import without_forbidden

LARGEST_NUMBER = 10**15
LONGEST_LIST = 5000


class Text(serializers.CharField):
    """Optional; null is the same as empty, and a number is read as its digits."""

    def __init__(self, help_text: Any = None, **options: Any) -> None:
        usual: dict[str, Any] = {"required": False, "allow_blank": True}
        super().__init__(help_text=help_text, **usual | options)
        # The write path removes control characters, with a warning.
        self.validators = []

    def run_validation(self, data: Any = serializers.empty) -> Any:
        return super().run_validation("" if data is None else data)


class Texts(serializers.ListField):
    """A single text is taken too, and divided by `split`."""

    def __init__(
        self, help_text: Any = None, split: Callable[[str], list[str]] = lambda text: [text]
    ) -> None:
        super().__init__(help_text=help_text, required=False, max_length=LONGEST_LIST, child=Text())
        self.split = split

    def run_validation(self, data: Any = serializers.empty) -> Any:
        listed = self.split(data or "") if isinstance(data, str | None) else data
        return [text for text in super().run_validation(listed) if text]


class JoinedText(Text):
    """One text, which may also be sent as a list."""

    def run_validation(self, data: Any = serializers.empty) -> Any:
        if isinstance(data, list):
            return "; ".join(Texts().run_validation(data))
        return super().run_validation(data)


class Number(serializers.IntegerField):
    def __init__(self, help_text: Any = None, **options: Any) -> None:
        usual: dict[str, Any] = {"required": False, "allow_null": True}
        limits: dict[str, Any] = {"min_value": 0, "max_value": LARGEST_NUMBER}
        super().__init__(help_text=help_text, **usual | limits | options)


def field_for(field: Field) -> serializers.Field:
    """Make the serializer's field for one of a kind's."""
    if field.repeats:
        return Texts(split=lambda text: list(field.parse(text) or ()))
    if field.type is bool:
        return serializers.BooleanField(required=False)
    if field.type is float:
        return serializers.FloatField(required=False, allow_null=True)
    return Number(max_value=LARGEST_IN_A_COLUMN) if field.type is int else Text()


def unknown_fields(sent: Iterable[str], known: Collection[str]) -> dict[str, list[ErrorDetail]]:
    """Make an error for each unknown name, so that a misspelling loses no value."""
    errors = {}
    for name in [name for name in sent if name not in known][:20]:
        message = _("There is no such field.")
        if close := difflib.get_close_matches(name[:100], list(known), 1):
            message = _("There is no such field. Did you mean “{name}”?").format(name=close[0])
        errors[without_forbidden(name[:100])] = [ErrorDetail(message, "field-unknown")]
    return errors


class StrictSerializer(serializers.Serializer):
    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and (errors := unknown_fields(data, self.fields)):
            raise serializers.ValidationError(errors)
        return super().to_internal_value(data)


def entries(child: type[serializers.Serializer], help_text: Any = None) -> Any:
    """Declare an optional list of objects."""
    return child(many=True, required=False, help_text=help_text, max_length=LONGEST_LIST)  # type: ignore[call-arg]
