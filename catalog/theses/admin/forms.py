"""The form of a thesis, and the forms of its committee, abstracts and files."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from catalog.formats.problems import has_errors
from catalog.records.admin.forms import RecordForm
from catalog.records.admin.widgets import line_field
from catalog.theses import labels
from catalog.theses.formats.record import ADVISOR
from catalog.theses.formats.texts import short_code
from catalog.theses.formats.values import Values


class LanguageField(forms.CharField):
    def to_python(self, value: Any) -> str:
        text = super().to_python(value)
        if text and not short_code(text):
            raise forms.ValidationError(_("Write a language's name, or a code such as pt."))
        return short_code(text or "")


class OpenSelect(forms.Select):
    """A list that also offers the stored value, which a source may have worded its own way."""

    def optgroups(self, name: str, value: list[str], attrs: Any = None) -> list[Any]:
        choices: list[Any] = list(self.choices)
        self.choices = choices + [(v, v) for v in value if v not in dict(choices)]
        return super().optgroups(name, value, attrs)


class ThesisForm(RecordForm):
    language = LanguageField(required=False)

    def clean_date(self) -> str:
        values = Values()
        date = values.date(self.cleaned_data["date"])
        if has_errors(values.problems):
            raise forms.ValidationError(values.problems[0].message)
        return date


class MemberForm(forms.ModelForm):
    name = line_field(_("Name"), _("As Surname, Forename."), required=True, size=34)
    role = forms.CharField(
        label=_("Role"),
        required=False,
        initial=ADVISOR,
        widget=OpenSelect(choices=list(labels.ROLES.items())),
    )
    lattes = line_field(_("Lattes CV"), size=30, placeholder="http://lattes.cnpq.br/")


class AbstractForm(forms.ModelForm):
    value = forms.CharField(label=_("Text"), widget=forms.Textarea({"rows": 6, "cols": 80}))
    language = LanguageField(
        label=_("Language"),
        required=False,
        widget=forms.TextInput({"size": 8, "placeholder": "pt"}),
    )


class FileForm(forms.ModelForm):
    url = line_field(_("Address"), required=True, size=50, placeholder="https://")
    format = line_field(_("Format"), size=8, placeholder="PDF")
    access = forms.CharField(
        label=_("Access"),
        required=False,
        widget=OpenSelect(choices=[("", "—"), *labels.ACCESS.items()]),
    )
