"""The home page, which shows what the catalog holds."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from catalog.search.results import search
from catalog.search.schema import COLLECTION, KIND, YEAR
from catalog.search.url_state import SearchState
from resolver.pages.browse import sections
from resolver.pages.histogram import histogram
from resolver.pages.listing import listed

_RECENT = 5


def home_page(request: HttpRequest) -> HttpResponse:
    results = search(SearchState(sort="changed", size=_RECENT), [KIND, YEAR, COLLECTION])
    counted = {facet.name: values for facet, values in results.facets}
    context = {
        "results": results,
        "sections": sections(counted[KIND]),
        "histogram": histogram(counted[YEAR], SearchState()),
        "collections": counted[COLLECTION],
        "rows": listed(results.hits),
    }
    return render(request, "pages/home.html", context)
