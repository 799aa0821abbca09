"""Picking a locality, an authority or a type by name, in the admin."""

from typing import Any

from django import forms
from django.http import HttpRequest, JsonResponse

from catalog.formats.lexml.naming import keys_for, nonsense
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, TYPE
from catalog.formats.urn import canonical
from catalog.profiles.models import ProfileRule
from catalog.profiles.terms import current_vocabulary
from catalog.records.admin.widgets import RemoteSelect
from catalog.records.models import Collection

SCHEMES = (LOCALITY, AUTHORITY, TYPE)
_SHOWN = 40


class TermField(forms.CharField):
    def __init__(self, scheme: str, **options: Any) -> None:
        def label(key: str) -> str:
            return current_vocabulary().label(scheme, key)

        widget = RemoteSelect("admin:profiles_term_choices", label, [scheme])
        super().__init__(widget=widget, max_length=500, **options)


def term_choices(request: HttpRequest, scheme: str) -> JsonResponse:
    """Answer an autocomplete request for vocabulary terms.

    An editor gets the terms of their profile; a superuser gets those first, then any.
    """
    typed = request.GET.get("term", "").strip()[:200]
    vocabulary = current_vocabulary()
    own = Collection.objects.editable_by(request.user)
    rules = ProfileRule.objects.filter(publisher__collection__in=own).exclude(scope="R")
    keys = vocabulary.suggest(scheme, typed, set(rules.values_list(scheme, flat=True)))
    if request.user.is_superuser:
        keys += vocabulary.suggest(scheme, typed)
        if typed:
            made = keys_for(scheme, typed, vocabulary)
            keys += [
                key
                for key in made
                if canonical(f"urn:lex:{key}:{key}:{key}") and not nonsense(scheme, key, vocabulary)
            ]
    shown = list(dict.fromkeys(keys))[:_SHOWN]
    return RemoteSelect.answer((key, vocabulary.label(scheme, key)) for key in shown)
