"""The form in which an editor corrects a suggested change."""

import re
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from msgspec.structs import replace

from catalog.formats.acts.amendments import changes
from catalog.formats.acts.amendments.ids import moved
from catalog.formats.acts.amendments.mentions import provisions_in
from catalog.formats.acts.amendments.wordings import wording_for
from catalog.formats.acts.model import provision_lines
from catalog.formats.citations.prose import Prose
from catalog.formats.dates import read_date
from catalog.formats.problems import InputError
from catalog.formats.urn import canonical
from catalog.laws.admin.targets import target_label
from catalog.laws.amending.consolidated import text_on
from catalog.laws.amending.history import amendment_of
from catalog.laws.amending.labels import ACTIONS, provision_label
from catalog.laws.amending.models import SuggestedChange
from catalog.laws.models import Law
from catalog.laws.text.fragments import Addresses
from catalog.laws.text.stored import sources_of
from catalog.laws.works import live_laws
from catalog.records.admin.widgets import RemoteSelect
from catalog.records.models import Collection

_ID = re.compile(r"[a-z]{3,4}[0-9u-]{0,20}(?:_[a-z]{3,4}[0-9u-]{0,20}){0,8}")


def _words_to_amend(row: SuggestedChange) -> str:
    """Return the words to start from, for a change that gives none to a provision with no parts."""
    change = row.change
    if change.action != changes.OTHER or not row.law or not change.provision:
        return ""
    text = text_on(row.law, amendment_of(row, True).when.day)
    named = Addresses(text.act).named(change.provision) if text else []
    worded = [each for each in named if each.text]
    return worded[0].text if len(worded) == 1 and not worded[0].blocks else ""


class ChangeForm(forms.Form):
    law = forms.CharField(
        label=_("Amended act"), widget=RemoteSelect("admin:laws_law_targets", target_label)
    )
    provision = forms.CharField(
        label=_("Provision"),
        help_text=_("As in “art. 5º, § 2º”, “arts. 5º a 9º” or “ementa”, or its id."),
        max_length=200,
        widget=forms.TextInput({"class": "vTextField"}),
    )
    action = forms.ChoiceField(
        label=_("Kind of change"), choices=[x for x in ACTIONS.items() if x[0] != changes.OTHER]
    )
    wording = forms.CharField(
        label=_("New wording"),
        help_text=_("One provision a line, with its label. A row of dots keeps the old words."),
        required=False,
        max_length=200_000,
        widget=forms.Textarea({"rows": 8, "class": "vLargeTextField", "lang": "pt-br"}),
    )
    drops_the_rest = forms.BooleanField(
        label=_("The parts that this wording leaves out are repealed"), required=False
    )
    day = forms.CharField(
        label=_("Takes effect on"),
        help_text=_("As 11/09/1990. Leave it empty to follow the amending act."),
        required=False,
        max_length=40,
    )

    def __init__(self, data: Any, row: SuggestedChange, user: Any) -> None:
        self.row, self.user, change = row, user, row.change
        day = row.decision and row.decision.day
        initial = {
            "law": row.law.work if row.law else "",
            "provision": provision_label(change.provision),
            "action": changes.AMEND if change.action == changes.OTHER else change.action,
            "wording": "\n".join(provision_lines(change.wording)) or _words_to_amend(row),
            "drops_the_rest": change.extent == changes.WHOLE,
            "day": f"{day:%d/%m/%Y}" if day else "",
        }
        super().__init__(data, initial=initial)

    def clean_law(self) -> Law:
        urn = canonical(self.cleaned_data["law"])
        own = live_laws().filter(collection__in=Collection.objects.editable_by(self.user))
        laws = list(own.filter(work=str(urn.work)).exclude(pk=self.row.source_id)) if urn else []
        with_text = sources_of(laws)
        if not with_text:
            raise forms.ValidationError(_("Choose another of your laws that has an open text."))
        return min((x for x in laws if x.pk in with_text), key=lambda x: x.pk != self.row.law_id)

    def clean_provision(self) -> str:
        typed: str = self.cleaned_data["provision"]
        if typed == self.initial["provision"]:
            return self.row.change.provision
        if typed.lower() == changes.EMENTA:
            return changes.EMENTA
        if _ID.fullmatch(typed):
            return typed
        found = provisions_in(Prose(typed))
        if len(found) != 1 or not found[0].fragment:
            raise forms.ValidationError(_("Name one provision, with its article: art. 5º, § 2º."))
        return found[0].fragment

    def clean_day(self) -> date | None:
        try:
            typed = self.cleaned_data["day"]
            return date.fromisoformat(read_date(typed, [])) if typed else None
        except InputError as failure:
            raise forms.ValidationError(failure.problem.message) from None
        except ValueError:
            raise forms.ValidationError(_("Give the day, the month and the year.")) from None

    def clean(self) -> dict[str, Any]:
        data, change = self.cleaned_data, self.row.change
        if self.errors:
            return data
        name, action, wording = data["provision"], data["action"], []
        if action != changes.REPEAL:
            if name.startswith("["):
                raise forms.ValidationError({"provision": _("Only a repeal may name a range.")})
            # Words left as they were keep their tables.
            is_kept = data["wording"].split() == self.initial["wording"].split()
            if is_kept and change.wording and changes.EMENTA not in (name, change.provision):
                wording = moved(change.wording, name)
            elif is_kept and data["wording"] and not change.wording:
                complaint = _("These are the words before the change. Edit them.")
                raise forms.ValidationError({"wording": complaint})
            else:
                wording = wording_for(name, data["wording"])
            if not wording:
                complaint = _("Write the wording of that one provision, with any parts under it.")
                raise forms.ValidationError({"wording": complaint})
        extent = changes.WHOLE if data["drops_the_rest"] else changes.PARTS
        data["change"] = replace(
            change, action=action, provision=name, wording=wording, extent=extent
        )
        return data
