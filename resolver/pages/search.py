"""The results page, and the suggestions under the search box."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.text import Truncator

from catalog.search.analysis import SMALL_WORDS, terms
from catalog.search.expressions import Words
from catalog.search.query_language import parsed
from catalog.search.results import search
from catalog.search.schema import YEAR
from catalog.search.suggestions import suggest
from catalog.search.url_state import SORTS, SearchState, printable
from resolver.pages.downloads import MOST_ROWS
from resolver.pages.facets import chips, panels
from resolver.pages.histogram import histogram
from resolver.pages.listing import listed

_LONGEST_TYPED = 200
_NEIGHBOURING_PAGES = 2


def results_page(request: HttpRequest) -> HttpResponse:
    state = SearchState.from_query(request.GET)
    results = search(state)
    years = next(values for facet, values in results.facets if facet.name == YEAR)
    # With no words there is nothing to rank by, and the newest come first.
    sorts = {sort: label for sort, label in SORTS.items() if state.text or sort != "relevance"}
    current = "newest" if state.sort == "relevance" and not state.text else state.sort
    context = {
        "results": results,
        "state": state,
        "query": state.text,
        "rows": listed(results.hits, state.text, results.passages),
        "chips": list(chips(state)),
        "panels": panels(results),
        "histogram": histogram(years, state),
        "without_years": state.between(None, None),
        "without_words": state.saying(""),
        "sorts": [(label, state.sorted_by(s), s == current) for s, label in sorts.items()],
        "pages": _pages(state, results.pages),
        "whole": state.at_page(1),
        "most_rows": MOST_ROWS,
        "any_word": None if results.count else _any_word(state),
    }
    return render(request, "pages/search.html", context)


def _pages(state: SearchState, last: int) -> list[SearchState | None]:
    """List the pages to link to: the first, the last and those nearby. None is a gap."""
    near = range(state.page - _NEIGHBOURING_PAGES, state.page + _NEIGHBOURING_PAGES + 1)
    pages: list[SearchState | None] = []
    numbers = sorted(n for n in {1, *near, last} if 1 <= n <= last)
    for before, number in zip([0, *numbers], numbers, strict=False):
        pages += [None] * (number > before + 1) + [state.at_page(number)]
    return pages


def _any_word(state: SearchState) -> SearchState | None:
    words = [word for word in state.text.split() if not SMALL_WORDS.issuperset(terms(word))]
    if len(words) > 1 and parsed(state.text) == Words(state.text):
        return state.saying(" OR ".join(words))
    return None


def suggestions(request: HttpRequest) -> JsonResponse:
    found = suggest(printable(request.GET.get("q"))[:_LONGEST_TYPED].lstrip())
    searches = [
        {"text": text, "detail": "", "url": reverse("search") + SearchState(text).query_string}
        for text in found.searches
    ]
    records = [
        {
            "text": hit.record.label,
            "detail": Truncator(hit.document.summary or " · ".join(hit.document.byline)).chars(120),
            "url": hit.record.get_absolute_url(),
        }
        for hit in found.hits
    ]
    return JsonResponse({"suggestions": searches + records})
