"""Forms that describe a record. They never save: the admin hands their content to `publish`."""

from collections.abc import Callable, Sequence
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Model
from django.http import HttpRequest

from catalog.formats.problems import Problem


def tidy(value: Any) -> Any:
    """Browsers send line breaks as CR LF."""
    return value.replace("\r\n", "\n") if isinstance(value, str) else value


class RecordForm(forms.ModelForm):
    # The sequence number that the librarian saw.
    opened_at = forms.IntegerField(widget=forms.HiddenInput, required=False)
    # Set by the admin; runs the write path's checks once each field is valid.
    rehearse: Callable[["RecordForm"], None]
    user: Any

    def full_clean(self) -> None:
        super().full_clean()
        if self.is_bound and not self.errors:
            self.cleaned_data = {name: tidy(value) for name, value in self.cleaned_data.items()}
            self.rehearse(self)


class ContentInline(admin.TabularInline):
    """Rows of one of a kind's tables. Whoever may edit the record may edit these."""

    extra = 0
    # Problem field → form field, for problems that carry a position.
    problem_fields: dict[str, str] = {}
    # Rows to start from when there is no stored record.
    starting_rows: Sequence[dict[str, Any]] = ()

    def get_extra(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> int:
        return 0 if obj else len(self.starting_rows) or self.extra

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return True

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return True

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return True

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return True


def filled_forms(formset: Any) -> list[Any]:
    return [f for f in formset.forms if f.cleaned_data and not f.cleaned_data.get("DELETE")]


def rows_of(formsets: Sequence[Any]) -> dict[type[Model], list[dict[str, Any]]]:
    return {
        formset.model: [
            {name: tidy(value) for name, value in form.cleaned_data.items()}
            for form in filled_forms(formset)
        ]
        for formset in formsets
    }


def show_problem(
    problem: Problem, form: RecordForm, inlines: Sequence[tuple[ContentInline, Any]], field: str
) -> None:
    """Beside the field or row that it is about; failing that, above the form."""
    for inline, formset in inlines:
        rows = formset.filled
        if problem.field in inline.problem_fields and 0 <= (problem.position or 0) < len(rows):
            rows[problem.position or 0].add_error(
                inline.problem_fields[problem.field], problem.message
            )
            return
    form.add_error(field if field in form.fields else None, problem.message)
