"""A search as a spreadsheet and as a feed."""

from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.urls import reverse
from django.utils.feedgenerator import Atom1Feed
from django.utils.html import escape
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from catalog.formats.tables.writers import delimited_lines
from catalog.formats.xml import without_forbidden
from catalog.records.addresses import absolute
from catalog.records.models import Site
from catalog.search.results import every_hit
from catalog.search.url_state import SearchState
from resolver.pages.facets import chips

MOST_ROWS = 50_000
_FEED_ENTRIES = 50
_COLUMNS = ("identifier", "kind", "title", "date", "summary", "collection", "url", "force")


def results_csv(request: HttpRequest) -> StreamingHttpResponse:
    site = absolute(request, "")
    rows = (
        (
            hit.record.identifier,
            hit.record.kind,
            hit.record.label,
            hit.document.date,
            hit.document.summary,
            "; ".join(copy.collection.name for copy in hit.holdings),
            site + hit.record.get_absolute_url(),
            hit.force or "",
        )
        for hit in every_hit(SearchState.from_query(request.GET), MOST_ROWS)
    )
    return StreamingHttpResponse(
        delimited_lines(_COLUMNS, rows),
        content_type="text/csv; charset=utf-8",
        headers={"Content-Disposition": 'attachment; filename="results.csv"'},
    )


def results_feed(request: HttpRequest) -> HttpResponse:
    """Answer with an Atom feed of the results that were added or changed last."""
    state, site = SearchState.from_query(request.GET).sorted_by("changed"), Site.load()
    labels = [("−" if chip.is_exclusion else "") + chip.label for chip in chips(state)]
    subject = ", ".join(filter(None, [state.text, *labels])) or _("All records")
    address = absolute(request, reverse("search-feed") + state.query_string)
    feed = Atom1Feed(
        title=without_forbidden(f"{site.name}: {subject}"),
        link=absolute(request, reverse("search") + state.query_string),
        description="",
        language=get_language(),
        author_name=without_forbidden(site.name),
        feed_url=address,
        feed_guid=address,
    )
    for hit in every_hit(state, _FEED_ENTRIES):
        link = absolute(request, hit.record.get_absolute_url())
        feed.add_item(
            title=without_forbidden(hit.record.label),
            link=link,
            # Readers take a summary for HTML.
            description=escape(without_forbidden(hit.document.summary)),
            unique_id=link,
            updateddate=hit.record.datestamp,
            categories=[hit.record.kind],
        )
    return HttpResponse(feed.writeString("utf-8"), content_type=feed.content_type)
