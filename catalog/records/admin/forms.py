"""Forms that describe a record. They never save: the admin hands their content to `publish`."""

from collections.abc import Callable, Sequence
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Model
from django.http import HttpRequest
from django.utils.translation import gettext as _

from catalog.formats.fields import Field
from catalog.formats.problems import Problem
from catalog.records.admin.widgets import OneLine
from catalog.records.fields import label_of, translated

__all__ = ["ContentInline", "RecordForm"]

Rows = dict[type[Model], list[dict[str, Any]]]


def tidy(value: Any) -> Any:
    """Turn the CR LF that browsers send into plain line breaks."""
    return value.replace("\r\n", "\n") if isinstance(value, str) else value


class RecordForm(forms.ModelForm):
    """The form of any kind of record."""

    # The sequence number that the librarian saw.
    opened_at = forms.IntegerField(widget=forms.HiddenInput, required=False)
    # Set by the admin, and called once each field is valid.
    check_content: Callable[["RecordForm"], None]
    user: Any

    def full_clean(self) -> None:
        super().full_clean()
        if self.is_bound and not self.errors:
            self.cleaned_data = {name: tidy(value) for name, value in self.cleaned_data.items()}
            self.rehearse(self)

    @staticmethod
    def rehearse(form: "RecordForm") -> None:
        """Call `check_content`. Admins written for 0.1.0 call or replace it under this name."""
        type(form).check_content(form)


def dress(form: type[RecordForm], field: Field) -> None:
    """Give a form's field the label, help and box that its declaration asks for.

    What the form's own `Meta` gives is kept.
    """
    name, own = field.attribute, form._meta
    box = form.base_fields[name]
    box.label = (own.labels or {}).get(name, label_of(field))
    box.help_text = (own.help_texts or {}).get(name, translated(field.help))
    if name in {*form.declared_fields, *(own.widgets or ())} or not isinstance(
        box, forms.CharField
    ):
        return
    if field.repeats:
        box.help_text = f"{_('One a line.')} {box.help_text}".strip()
    size = {"size": field.size} if field.size else {"class": "wide"}
    is_area = field.repeats or field.lines
    box.widget = forms.Textarea(size | {"rows": field.lines or 2}) if is_area else OneLine(size)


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

    has_add_permission = has_change_permission = has_delete_permission = has_view_permission


def filled_forms(formset: Any) -> list[Any]:
    """List an inline's rows that are filled in and not marked for deletion."""
    return [f for f in formset.forms if f.cleaned_data and not f.cleaned_data.get("DELETE")]


def rows_of(formsets: Sequence[Any]) -> Rows:
    """Return the cleaned rows of the inlines, by table."""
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
    """Show a problem beside its field or row; failing that, above the form."""
    for inline, formset in inlines:
        rows, position = formset.filled, problem.position or 0
        if problem.field in inline.problem_fields and 0 <= position < len(rows):
            rows[position].add_error(inline.problem_fields[problem.field], problem.message)
            return
    form.add_error(field if field in form.fields else None, problem.message)
