"""A series: its numbers in order, who holds each, and the gaps."""

from collections import Counter

from django.core.paginator import Paginator
from django.db.models import Count, Max, Min
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from catalog.comics.formats import numbers
from catalog.comics.formats.identity import publisher_key
from catalog.comics.views.copies import Copy, published
from catalog.comics.views.shelf import issues_of, tiles_of, with_covers, with_thumbnails
from catalog.formats.text import words

_A_PAGE = 200


@require_safe
def series_page(request: HttpRequest, slug: str) -> HttpResponse:
    """Show a series' numbers, who holds each, and the gaps."""
    comics = published().filter(series=slug)
    copies = Copy.among(comics)
    if not copies:
        raise Http404
    publishers = {publisher_key(copy.publisher): copy.publisher for copy in reversed(copies)}
    chosen = request.GET.get("publisher", "")
    if chosen in publishers:
        copies = [copy for copy in copies if publisher_key(copy.publisher) == chosen]
    places = {copy.place for copy in copies}
    issues, covered = issues_of(copies), with_covers(comics)
    rows = [{"first": each[0], "copies": each} for each in issues]
    page = Paginator(rows, _A_PAGE).get_page(request.GET.get("page"))
    tiles = list(tiles_of(issues, covered)) if covered else []
    context = {
        "title": Counter(copy.series_title for copy in copies).most_common(1)[0][0],
        "held": numbers.ranges(places),
        "gaps": numbers.gaps(places),
        "publishers": sorted(publishers.items()) if len(publishers) > 1 else (),
        "chosen": chosen if chosen in publishers else "",
        "page": page,
        "tiles": with_thumbnails(tiles[page.start_index() - 1 : page.end_index()], covered),
    }
    return render(request, "comics/series.html", context)


@require_safe
def series_list(request: HttpRequest) -> HttpResponse:
    """List series from a point of the alphabet, which reads only that part of the index."""
    start = "/".join("-".join(words(part)) for part in request.GET.get("from", "")[:400].split("/"))
    numbered = published().filter(series__gte=start).exclude(number="", volume="")
    rows = numbered.values("series").annotate(
        name=Min("title"),
        run=Min("volume"),
        copies=Count("pk"),
        first=Min("year"),
        last=Max("year"),
    )
    found = list(rows.order_by("series")[: _A_PAGE + 1])
    context = {
        "all_series": found[:_A_PAGE],
        "next": found[-1]["series"] if len(found) > _A_PAGE else "",
        "letters": "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
    }
    return render(request, "comics/series_list.html", context)
