"""Query parameters that narrow a list."""

import datetime
import re
from collections.abc import Callable, Mapping
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django_filters import rest_framework as filters
from django_filters.fields import MultipleChoiceField

from catalog.formats.dates import read_date
from catalog.formats.problems import InputError
from catalog.rest.errors import Refused

__all__ = ["DateFilter", "RecordFilter", "TextFilter", "WholeNumberFilter"]

LONGEST_VALUE = 3000


class TextFilter(filters.CharFilter):
    """Compares a column, or gives the value to `where`, which says what it stands for."""

    def __init__(
        self,
        help_text: Any,
        field_name: str | None = None,
        where: Callable[[str], Q] | None = None,
        lookup: str = "exact",
    ) -> None:
        super().__init__(field_name, lookup, help_text=help_text, max_length=LONGEST_VALUE)
        self.where = where

    def filter(self, qs: QuerySet[Any], value: str) -> QuerySet[Any]:
        return qs.filter(self.where(value)) if value and self.where else super().filter(qs, value)


class DateFilter(TextFilter):
    """Filters a column of YYYY, YYYY-MM or YYYY-MM-DD by a day, a month or a year."""

    def __init__(self) -> None:
        super().__init__(_("A day, a month or a year."), lookup="startswith")

    def filter(self, qs: QuerySet[Any], value: str) -> QuerySet[Any]:
        try:
            return super().filter(qs, value and read_date(value, []))
        except InputError as failure:
            raise Refused(failure.problem.at(self.field_name)) from None


class WholeNumberFilter(filters.NumberFilter):
    field_class = forms.IntegerField

    def __init__(self, help_text: Any, field_name: str | None = None, **options: Any) -> None:
        super().__init__(field_name, help_text=help_text, min_value=0, max_value=10**18, **options)


class _ChoicesField(MultipleChoiceField):
    def to_python(self, value: Any) -> Any:
        """Drop empty values: a form sends its blank boxes too."""
        return [each for each in super().to_python(value) or () if each]


class ChoicesFilter(filters.MultipleChoiceFilter):
    """Takes one of a column's values, or several as alternatives."""

    field_class = _ChoicesField

    def __init__(self, choices: Mapping[str, Any]) -> None:
        help_text = _("Repeat it for alternatives.")
        super().__init__(choices=list(choices.items()), distinct=False, help_text=help_text)


class MomentField(forms.Field):
    """An ISO 8601 time or day, in UTC unless it gives an offset."""

    def to_python(self, value: Any) -> datetime.datetime | None:
        if not value:
            return None
        # An offset's `+` arrives as a space unless the sender encoded it.
        text = re.sub(r"(:[\d.]+) (\d\d(:?\d\d)?)$", r"\1+\2", value.strip().upper())
        try:
            moment = datetime.datetime.fromisoformat(text)
            moment = moment.replace(tzinfo=moment.tzinfo or datetime.UTC).astimezone(datetime.UTC)
        except (ValueError, OverflowError):
            message = _("Write a time such as 2025-03-04T15:00:00Z, or a day such as 2025-03-04.")
            raise forms.ValidationError(message, "invalid") from None
        # Changes are stamped in whole seconds.
        return moment.replace(microsecond=0)


class ChangesFilter(filters.FilterSet):
    """Declares `changed_since`. The view applies it, since it must list deletions too."""

    changed_since = filters.IsoDateTimeFilter(
        method=lambda rows, name, value: rows,
        help_text=_(
            "Only what changed at or after this time, deletions included, oldest change first. "
            "Use the `as_of` of your previous reading."
        ),
    )
    changed_since.field_class = MomentField


class RecordFilter(ChangesFilter):
    identifier = TextFilter(_("The OAI identifier."))
    collection = TextFilter(_("The collection's short name."), "collection__slug")
