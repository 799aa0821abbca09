"""Sitemaps lead crawlers to each record; robots.txt keeps them out of facet combinations.

Django's sitemaps page by offset, so each withdrawal would move records between pages.
"""

from collections.abc import Iterable, Iterator

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse

from catalog.formats import xml
from catalog.records.addresses import absolute
from catalog.records.models import Record, Status

# A block is a range of ids, so a record never moves to another. The protocol allows 50,000.
BLOCK = 50_000
_NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"
_CLOSED = (
    "/search",
    "/browse/*?",
    "/resolve?",
    "/language/",
    "/admin/",
    "/api/v1/",
    "/sru?",
    "/busca/",
)
_LIVE = Record.objects.filter(status=Status.LIVE).order_by("pk")


def robots(request: HttpRequest) -> HttpResponse:
    lines = [
        "User-agent: *",
        *(f"Disallow: {path}" for path in _CLOSED),
        f"Sitemap: {absolute(request, reverse('sitemap-index'))}\n",
    ]
    return HttpResponse("\n".join(lines), content_type="text/plain; charset=utf-8")


def _document(root: str, entries: Iterable[str]) -> HttpResponse:
    body = f'{xml.DECLARATION}<{root} xmlns="{_NAMESPACE}">'
    return HttpResponse(f"{body}{''.join(entries)}</{root}>", content_type="application/xml")


def _blocks() -> Iterator[int]:
    """Yield the blocks that hold a public record, with one look-up by primary key for each."""
    start = 0
    while pk := _LIVE.filter(pk__gte=start).values_list("pk", flat=True).first():
        yield pk // BLOCK
        start = (pk // BLOCK + 1) * BLOCK


def sitemap_index(request: HttpRequest) -> HttpResponse:
    paths = [reverse("sitemap-pages"), *(reverse("sitemap", args=[block]) for block in _blocks())]
    places = (xml.element("loc", absolute(request, path)) for path in paths)
    return _document("sitemapindex", (f"<sitemap>{place}</sitemap>" for place in places))


def sitemap_of_pages(request: HttpRequest) -> HttpResponse:
    places = (xml.element("loc", absolute(request, reverse(name))) for name in ("home", "browse"))
    return _document("urlset", (f"<url>{place}</url>" for place in places))


def sitemap(request: HttpRequest, block: str) -> HttpResponse:
    start = int(block) * BLOCK
    records = _LIVE.filter(pk__gte=start, pk__lt=start + BLOCK).values_list("pk", "datestamp")
    if not records:
        raise Http404
    stem = xml.escape(absolute(request, reverse("record", args=[0]).removesuffix("0")))
    entries = (
        f"<url><loc>{stem}{pk}</loc><lastmod>{changed.isoformat()}</lastmod></url>"
        for pk, changed in records
    )
    return _document("urlset", entries)
