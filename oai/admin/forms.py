from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from catalog.formats.problems import InputError
from catalog.records.kinds import all_kinds
from oai.harvester.addresses import base_url
from oai.harvester.sources import examine
from oai.harvester.transport import BRIEF
from oai.models import Source

_WISHES = ("url", "kind", "prefix", "set_spec")


def kind_choices() -> list[tuple[str, Any]]:
    kinds = [(kind.name, capfirst(kind.plural)) for kind in all_kinds()]
    return [("", _("Told from the format")), *kinds]


class SourceForm(forms.ModelForm):
    """A source's form, which checks the provider before saving; `examined` holds the result."""

    examined: Any = None

    def clean_url(self) -> str:
        try:
            return base_url(self.cleaned_data["url"])
        except InputError as failure:
            raise forms.ValidationError(failure.problem.message) from None

    def clean(self) -> None:
        if self.errors or not set(_WISHES) & set(self.changed_data):
            return
        wishes = {name: self.cleaned_data[name] for name in _WISHES}
        if twin := Source.objects.filter(**wishes).exclude(pk=self.instance.pk).first():
            self.add_error("url", _("This is already the source “{name}”.").format(name=twin))
            return
        try:
            self.examined = examine(Source(**wishes), BRIEF)
        except InputError as failure:
            self.add_error("url", failure.problem.message)
