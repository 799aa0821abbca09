"""The page where one pastes a text and gets it back with links."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.csrf import csrf_exempt

from catalog.formats.citations.finding import Citation, find_citations
from catalog.formats.problems import InputError
from catalog.formats.urn import Urn
from catalog.laws.force.marks import Force, force_of_works
from catalog.laws.works import Works
from resolver.resolution.lookup import look_up

LONGEST_TEXT = 500_000
# Acts cited without a number cost a query each.
_MOST_UNNUMBERED = 50
# So do those that are looked for in every state and city.
_MOST_SOUGHT_WIDELY = 200


class TextForm(forms.Form):
    text = forms.CharField(
        label=_("Text"), max_length=LONGEST_TEXT, widget=forms.Textarea({"rows": 10, "cols": None})
    )
    context = forms.CharField(
        label=_("The act that the text comes from (optional)"),
        help_text=_(
            "Its URN or a citation. “Art. 7º desta Lei” then means that act, "
            "and “Lei 2135/00” a law of the same city or state."
        ),
        required=False,
        max_length=1000,
    )

    def clean_context(self) -> Urn | None:
        text = self.cleaned_data["context"]
        if not text:
            return None
        try:
            return Urn.read(text)[0]
        except InputError as failure:
            found = look_up(text)
            works = {law.work for law in found.laws}
            if len(works) == 1:
                return Urn.read(works.pop())[0]
            if works or found.urn is None:
                raise forms.ValidationError(found.notices or failure.problem.message) from None
            return found.urn


@dataclass
class Piece:
    text: str
    urn: Urn | None = None
    is_here: bool = False
    force: Force | None = None

    @property
    def path(self) -> str:
        return reverse("urn", args=[self.urn])


def linked(text: str, context: Urn | None) -> list[Piece]:
    """Split a text into plain pieces and citations with their URNs."""
    works = Works()
    citations = find_citations(text, context, works.vocabulary)
    works.expect(reading for each in citations for reading in each.readings)
    unnumbered = list(dict.fromkeys(c.urn.work for c in citations if not c.urn.numbers))
    skipped = set(unnumbered[_MOST_UNNUMBERED:])
    sought = set(list(dict.fromkeys(c.urn.work for c in citations))[:_MOST_SOUGHT_WIDELY])
    pieces, position = [], 0
    for citation in citations:
        pieces.append(Piece(text[position : citation.start]))
        if citation.urn.work in skipped:
            pieces.append(Piece(citation.text, citation.urn))
        elif citation.urn.work in sought:
            pieces.append(_link(citation, *works.cited_anywhere(citation, bool(context))))
        else:
            pieces.append(_link(citation, *works.cited_by(citation)))
        position = citation.end
    found = [(piece, str(piece.urn.work)) for piece in pieces if piece.urn and piece.is_here]
    forces = force_of_works({work for _piece, work in found})
    for piece, work in found:
        piece.force = forces.get(work)
    return [*pieces, Piece(text[position:])]


def _link(citation: Citation, reading: Urn, named: list[Urn]) -> Piece:
    return Piece(
        citation.text, reading.within(named[0]) if len(named) == 1 else reading, bool(named)
    )


# It changes nothing, so a form on any site may post here.
@csrf_exempt
def linker_page(request: HttpRequest) -> HttpResponse:
    given = request.POST if request.method == "POST" else request.GET
    form = TextForm(given if "text" in given else None, initial={"context": given.get("context")})
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        pieces = linked(form.cleaned_data["text"], form.cleaned_data["context"])
        context |= {"pieces": pieces, "count": sum(1 for piece in pieces if piece.urn)}
    return render(request, "resolution/linker.html", context)
