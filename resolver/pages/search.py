from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from catalog.search.results import search
from catalog.search.state import SearchState


def results_page(request: HttpRequest) -> HttpResponse:
    results = search(SearchState.from_query(request.GET))
    return render(request, "pages/search.html", {"results": results, "query": results.state.text})
