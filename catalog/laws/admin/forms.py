"""The form of a law, and the forms of its Items, texts and relationships."""

from django import forms
from django.utils.translation import gettext_lazy as _

from catalog.formats.lexml.naming import nonsense, read_number
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, TYPE
from catalog.formats.problems import InputError, Problem, has_errors
from catalog.formats.urn import canonical
from catalog.laws.admin.naming import clean_date
from catalog.laws.admin.targets import target_label
from catalog.profiles.models import ProfileRule
from catalog.profiles.term_fields import TermField
from catalog.profiles.terms import current_vocabulary
from catalog.records.admin.forms import RecordForm
from catalog.records.admin.widgets import RemoteSelect, line_field


class LawForm(RecordForm):
    locality = TermField(LOCALITY)
    authority = TermField(AUTHORITY)
    type = TermField(TYPE)
    extend_profile = forms.BooleanField(
        label=_("Extend the publisher's profile if this record needs it"), required=False
    )

    def _is_as_stored(self, name: str) -> bool:
        """Tell whether a field is untouched, and so exempt from the form's checks.

        Providers' URNs may lack a date or a number; editing the ementa must not change them.
        """
        return bool(self.instance.pk) and self.cleaned_data[name] == getattr(self.instance, name)

    def _sensible(self, scheme: str) -> str:
        """Return a part of the URN, or refuse one that makes no sense as a name.

        A rejected row brings its names to the form as they were typed.
        """
        name: str = self.cleaned_data[scheme]
        if self._is_as_stored(scheme) or ProfileRule.objects.filter(**{scheme: name}).exists():
            return name
        urn = canonical(f"urn:lex:{name}:{name}:{name}")
        if urn and (problem := nonsense(scheme, getattr(urn, scheme), current_vocabulary(), name)):
            raise forms.ValidationError(problem.message)
        return name

    def clean_locality(self) -> str:
        return self._sensible(LOCALITY)

    def clean_authority(self) -> str:
        return self._sensible(AUTHORITY)

    def clean_type(self) -> str:
        return self._sensible(TYPE)

    def clean_date(self) -> str:
        text = self.cleaned_data["date"]
        if self._is_as_stored("date"):
            return text
        if not text:
            raise forms.ValidationError(_("Give the date, or at least the year."))
        try:
            return clean_date(text)
        except InputError as failure:
            raise forms.ValidationError(failure.problem.message) from None

    def clean_number(self) -> str:
        text = self.cleaned_data["number"]
        if self._is_as_stored("number"):
            return text
        problems: list[Problem] = []
        number = read_number(text, self.cleaned_data.get("date", ""), problems)
        if has_errors(problems):
            raise forms.ValidationError(problems[0].message)
        if not number and not self.cleaned_data.get("type", "").startswith("publicacao.oficial"):
            raise forms.ValidationError(_("Give the number."))
        return number


class ItemForm(forms.ModelForm):
    url = line_field(_("Address"), "", required=False, placeholder="https://", **{"class": "wide"})
    note = line_field(_("Note"), size=30)
    pages = forms.IntegerField(
        label=_("Pages"), required=False, widget=forms.TextInput({"size": 3})
    )


class TextForm(forms.ModelForm):
    value = forms.CharField(label=_("Text"), required=False, widget=forms.Textarea({"rows": 2}))
    language = line_field(_("Language"), size=6, placeholder="pt-BR")


class RelationshipForm(forms.ModelForm):
    target = forms.CharField(
        label=_("Document"),
        help_text=_("Search the catalog, or write it out: Lei 2.135, de 10/04/2000."),
        widget=RemoteSelect("admin:laws_law_targets", target_label),
    )
