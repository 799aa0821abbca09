"""The advanced form. It writes a search in the box's own language, which people can then edit."""

import re
from collections.abc import Iterator
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from catalog.records.kinds import all_kinds
from catalog.search.analysis import SMALL_WORDS, terms
from catalog.search.schema import KIND, facets, search_fields
from catalog.search.url_state import LONGEST_QUERY, SORTS, SearchState
from resolver.pages.facets import chips

_FIELD_LABELS = {
    "title": _("Title or nickname"),
    "summary": _("Ementa or abstract"),
    "number": _("Number"),
    "keywords": _("Keywords"),
    "author": _("Author"),
    "publisher": _("Publisher"),
    "collector": _("Collector"),
    "committee": _("Committee"),
    "abstract": _("Abstract"),
    "urn": "URN",
    "isbn": "ISBN",
    "issn": "ISSN",
}
_FOR_ALL_KINDS = ("title", "summary", "number", "author", "keywords")
_PIECE = re.compile(r'["“”]([^"“”]+)["“”]?|([^\s"“”]+)')


def _text(label: Any) -> forms.CharField:
    return forms.CharField(label=label, required=False, max_length=LONGEST_QUERY)


def _year(label: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, required=False, min_value=0, max_value=9999)


def _pieces(text: str) -> list[str]:
    """Split a text into words and quoted phrases, dropping small words if others remain."""
    pieces = [f'"{phrase}"' if phrase else word for phrase, word in _PIECE.findall(text)]
    return [each for each in pieces if not SMALL_WORDS.issuperset(terms(each))] or pieces


class AdvancedForm(forms.Form):
    q = _text(_("All of these words"))
    phrase = _text(_("This exact phrase"))
    any = _text(_("Any of these words"))
    none = _text(_("None of these words"))
    year_from = _year(_("From the year"))
    year_to = _year(_("To the year"))
    sort = forms.ChoiceField(label=_("Sort by"), choices=SORTS.items(), required=False)

    def __init__(self, data: Any) -> None:
        super().__init__(data, label_suffix="", auto_id="advanced-%s")
        kinds = [(kind.name, capfirst(kind.plural)) for kind in all_kinds()]
        self.fields[KIND] = forms.MultipleChoiceField(
            label=_("Kind"), choices=kinds, required=False, widget=forms.CheckboxSelectMultiple
        )
        self.searched = list(dict.fromkeys([*_FOR_ALL_KINDS, *search_fields()]))
        for name in self.searched:
            label = facets()[name].label if name in facets() else capfirst(name.replace("_", " "))
            self.fields[f"in_{name}"] = _text(_FIELD_LABELS.get(name, label))

    @property
    def groups(self) -> list[tuple[Any, list[forms.BoundField]]]:
        names = [
            (_("Words"), ["q", "phrase", "any", "none"]),
            (_("Fields"), [f"in_{name}" for name in _FOR_ALL_KINDS]),
            (_("Years and order"), ["year_from", "year_to", "sort"]),
        ]
        return [(legend, [self[name] for name in each]) for legend, each in names]

    @property
    def kinds_fields(self) -> Iterator[tuple[str, list[forms.BoundField], bool]]:
        """Each kind's name, its fields, and whether to show them.

        A shared field goes with the first.
        """
        shown = set(_FOR_ALL_KINDS)
        for kind in all_kinds():
            if own := [self[f"in_{name}"] for name in kind.search.fields if name not in shown]:
                is_chosen = kind.name in (self[KIND].value() or ())
                yield kind.plural, own, is_chosen or any(field.value() for field in own)
            shown.update(kind.search.fields)

    @property
    def text(self) -> str:
        given = self.cleaned_data
        phrase = re.sub('["“”]', "", given["phrase"])
        parts = [
            given["q"] + '"' * (given["q"].count('"') % 2),
            phrase and f'"{phrase}"',
            " OR ".join(_pieces(given["any"])),
            *(f"-{piece.lstrip('-')}" for piece in _pieces(given["none"])),
            *(f"{name}:{p}" for name in self.searched for p in _pieces(given[f"in_{name}"])),
        ]
        return " ".join(filter(None, parts))


def advanced_page(request: HttpRequest) -> HttpResponse:
    state, form = SearchState.from_query(request.GET), AdvancedForm(request.GET)
    if "go" in request.GET and form.is_valid():
        return redirect(reverse("search") + state.saying(form.text).query_string)
    others = tuple(each for each in state.filters if each[0] != KIND)
    kept = SearchState(filters=others, excluded=state.excluded)
    context = {"form": form, "kept": kept, "chips": list(chips(kept))}
    return render(request, "pages/advanced.html", context)
