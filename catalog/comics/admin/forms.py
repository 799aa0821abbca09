import re
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from catalog.comics import labels
from catalog.comics.models import Comic, Credit
from catalog.formats.countries import country_codes
from catalog.formats.languages import language_code
from catalog.formats.text import fold
from catalog.records.admin.forms import RecordForm
from catalog.records.admin.widgets import OneLine

_WIDE = {"class": "vLargeTextField"}
_ONE_A_LINE = _("One a line.")


def _countries() -> list[tuple[str, str]]:
    named = [(code, labels.country(code)) for code in country_codes()]
    return [("", "---------"), *sorted(named, key=lambda choice: fold(choice[1]))]


class LanguagesField(forms.CharField):
    """Stored as codes, one a line; shown as names."""

    def prepare_value(self, value: Any) -> str:
        def shown(code: str) -> str:
            name = labels.language(code)
            return name if language_code(name) == code else code

        return "; ".join(map(shown, (value or "").splitlines()))

    def to_python(self, value: Any) -> str:
        text = super().to_python(value) or ""
        return "\n".join(re.split(r"\s*;\s*" if ";" in text else r"\s*,\s*", text))


class ComicForm(RecordForm):
    languages = LanguagesField(
        label=_("Languages"),
        widget=forms.TextInput(attrs={"class": "vTextField"}),
        help_text=_("Names or codes, such as Português; en."),
    )
    country = forms.ChoiceField(label=_("Country"), choices=_countries, required=False)

    class Meta:
        model = Comic
        fields = ["collection"]
        widgets = {
            **dict.fromkeys(("title", "subtitle"), OneLine(attrs=_WIDE)),
            **dict.fromkeys(("volume", "number", "date"), OneLine(attrs={"size": 14})),
            **dict.fromkeys(
                ("other_titles", "publishers", "isbns", "issns", "characters", "rights", "notes"),
                forms.Textarea(attrs={"rows": 2} | _WIDE),
            ),
        }
        help_texts = {
            "title": _("As printed, without the volume or the number."),
            "volume": _("The run of a magazine, or the tome of a book."),
            "number": _("As printed: 12, ½, 23.1A."),
            "publishers": _("One a line. Write [s.n.] if it is unknown."),
            "date": _("As much as is known: 1986, 07/1986 or 21/07/1986."),
            "isbns": _("For a book. One a line, with or without hyphens."),
            "issns": _("For a magazine. A comic has an ISBN or an ISSN, not both."),
            "rights": _("The copyright statements as printed, one a line."),
            "notes": _("One a line. Notes are public: leave out prices and storage places."),
            "other_titles": _ONE_A_LINE,
            "characters": _ONE_A_LINE,
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in self.fields.keys() & {"title", "publishers", "date"}:
            self.fields[name].required = True


class CreditForm(forms.ModelForm):
    class Meta:
        model = Credit
        fields = ["role", "name", "forename", "surname"]
        widgets = dict.fromkeys(("name", "forename", "surname"), OneLine)
