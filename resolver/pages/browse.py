"""Ways into the catalog without typing, and every value of one facet."""

from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from catalog.formats.text import natural_key
from catalog.records.kinds import kind_named
from catalog.records.search_documents import Facet
from catalog.search.facet_counts import MOST_LISTED, FacetValue
from catalog.search.results import facet_values, search
from catalog.search.schema import KIND, YEAR, facets
from catalog.search.url_state import SearchState, printable
from resolver.pages.facets import chips

_VALUES_A_PAGE = 120
_SAMPLE = 6


class Section(NamedTuple):
    kind: FacetValue
    facets: list[Facet]
    links: Sequence[tuple[str, str]]

    @property
    def state(self) -> SearchState:
        return SearchState(filters=((KIND, self.kind.value),))

    @property
    def samples(self) -> list[tuple[Facet, list[FacetValue]]]:
        found = search(self.state, [facet.name for facet in self.facets]).facets
        return [(facet, values[:_SAMPLE]) for facet, values in found if values]


def sections(kinds: Sequence[FacetValue]) -> list[Section]:
    made = []
    for each in kinds:
        kind = kind_named(each.value)
        wanted = kind.search.browse_facets
        browsed = [facet for facet in kind.search.facets if wanted is None or facet.name in wanted]
        made.append(Section(each, browsed, kind.pages.browse_links()))
    return made


def browse_page(request: HttpRequest) -> HttpResponse:
    kinds = facet_values(SearchState(), KIND)
    return render(request, "pages/browse.html", {"sections": sections(kinds)})


def facet_page(request: HttpRequest, name: str) -> HttpResponse:
    if name not in facets():
        raise Http404
    state = SearchState.from_query(request.GET).at_page(1)
    typed = printable(request.GET.get("contains")).strip()
    values = facet_values(state, name, typed)
    order = request.GET.get("order")
    if order not in ("count", "name"):
        order = "name" if name == YEAR else "count"
    if order == "name":
        values.sort(key=lambda each: natural_key(each.label))
    kept = [*state.parameters, *([("contains", typed)] if typed else [])]
    context = {
        "facet": facets()[name],
        "state": state,
        "query": state.text,
        "chips": list(chips(state)),
        "typed": typed,
        "order": order,
        "here": f"?{urlencode(kept)}&" if kept else "?",
        "page": Paginator(values, _VALUES_A_PAGE).get_page(request.GET.get("page")),
        "is_cut": len(values) >= MOST_LISTED,
    }
    return render(request, "pages/facet.html", context)
