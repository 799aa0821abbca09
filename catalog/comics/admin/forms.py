"""The fields of a comic's form that the field table cannot derive."""

import re
from typing import Any

from django import forms

from catalog.comics import labels
from catalog.comics.models import Comic, Credit
from catalog.formats.countries import country_codes
from catalog.formats.languages import language_code
from catalog.formats.text import fold
from catalog.records.admin.forms import RecordForm
from catalog.records.admin.widgets import OneLine
from catalog.records.display import language_label


def _countries() -> list[tuple[str, str]]:
    named = [(code, labels.country(code)) for code in country_codes()]
    return [("", "---------"), *sorted(named, key=lambda choice: fold(choice[1]))]


class LanguagesField(forms.CharField):
    """A comic's languages: stored as codes, one a line, and shown as names."""

    def prepare_value(self, value: Any) -> str:
        def shown(code: str) -> str:
            name = language_label(code)
            return name if language_code(name) == code else code

        return "; ".join(map(shown, (value or "").splitlines()))

    def to_python(self, value: Any) -> str:
        text = super().to_python(value) or ""
        return "\n".join(re.split(r"\s*;\s*" if ";" in text else r"\s*,\s*", text))


class ComicForm(RecordForm):
    languages = LanguagesField(widget=forms.TextInput(attrs={"class": "vTextField"}))
    country = forms.ChoiceField(choices=_countries, required=False)

    # For subclasses to extend. The admin adds the other fields, from the table.
    class Meta:
        model = Comic
        fields = ["collection"]
        widgets: dict[str, Any] = {}
        help_texts: dict[str, Any] = {}


class CreditForm(forms.ModelForm):
    class Meta:
        model = Credit
        fields = ["role", "name", "forename", "surname"]
        widgets = dict.fromkeys(("name", "forename", "surname"), OneLine)
