"""Collectors, and what each holds."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from catalog.comics import collectors
from catalog.comics.formats import numbers
from catalog.comics.formats.identity import publisher_key
from catalog.comics.models import Comic
from catalog.comics.views.copies import Copy, holder_address, published, shown_contacts
from catalog.comics.views.shelf import issues_of, tiles_of, with_covers, with_thumbnails
from catalog.formats import xml
from catalog.records.models import Collection, Shelf

_A_PAGE = 200
_COVERS_A_PAGE = 60


def _runs(comics: QuerySet[Comic]) -> list[list[Copy]]:
    """Group copies by series and publisher."""
    runs: dict[tuple[str, str], list[Copy]] = {}
    for copy in Copy.among(comics.order_by("series", "pk")):
        runs.setdefault((copy.series, publisher_key(copy.publisher)), []).append(copy)
    return list(runs.values())


def _holdings(runs: list[list[Copy]]) -> list[dict[str, Any]]:
    return [
        {"first": run[0], "count": len(run), "ranges": numbers.ranges(c.place for c in run)}
        for run in runs
    ]


def _shelf(runs: list[list[Copy]], covered: set[int], number: str | None) -> dict[str, Any]:
    """Make a page of the grid, of the series that have any cover."""
    illustrated = [run for run in runs if any(copy.pk in covered for copy in run)]
    tiles = [each for run in illustrated for each in tiles_of(issues_of(run), covered)]
    page = Paginator(tiles, _COVERS_A_PAGE).get_page(number)
    return {"covers": page, "tiles": with_thumbnails(page, covered)}


@require_safe
def collector_page(request: HttpRequest, code: str) -> HttpResponse:
    """Show a collector's contacts and holdings, or a harvested collection's holders."""
    collection = get_object_or_404(collectors.with_comics(Collection.objects.all()), slug=code)
    comics = published().filter(collection=collection)
    holder, holders = collectors.public_holder(collection), []
    name = xml.without_forbidden(request.GET.get("holder", ""))
    if collection.mirrored and name:
        comics = comics.filter(holder=name)
        holder = get_object_or_404(comics.order_by("-sequence")[:1]).data.holder
    elif collection.mirrored:
        named = comics.exclude(holder="").values_list("holder").annotate(Count("pk"))
        holders = [(each, holder_address(code, each), n) for each, n in named.order_by("holder")]
        comics = comics.filter(holder="")
    series = comics.values_list("series", flat=True).distinct().order_by("series")
    page = Paginator(series, _A_PAGE).get_page(request.GET.get("page"))
    comics = comics.filter(series__in=list(page))
    runs = _runs(comics)
    context = _shelf(runs, with_covers(comics), request.GET.get("covers")) | {
        "collection": collection,
        "holder": holder.name,
        "contacts": shown_contacts(holder),
        "holders": holders,
        "page": page,
        "holdings": _holdings(runs),
    }
    return render(request, "comics/collector.html", context)


@require_safe
def collectors_page(request: HttpRequest) -> HttpResponse:
    """List the collections that have published comics."""
    shelves = Shelf.objects.filter(kind="comic", live__gt=0).select_related("collection")
    paginator = Paginator(shelves.order_by("collection__name", "pk"), _A_PAGE)
    page = paginator.get_page(request.GET.get("page"))
    return render(request, "comics/collectors.html", {"page": page})
