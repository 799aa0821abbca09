"""A hit as a list of results shows it."""

from typing import NamedTuple

from django.utils.safestring import SafeString

from catalog.search.hits import Hit
from catalog.search.snippets import Highlighter

_MOST_NAMES = 4


class Listed(NamedTuple):
    hit: Hit
    title: SafeString
    byline: SafeString
    snippet: SafeString
    elsewhere: SafeString | None


def listed(hits: list[Hit], query: str = "") -> list[Listed]:
    marker = Highlighter(query)
    rows = []
    for hit in hits:
        title, document = hit.record.label, hit.document
        said = f"{title} {document.summary}"
        names = [name for name in document.names if name not in said][:_MOST_NAMES]
        byline = " · ".join(filter(None, dict.fromkeys([*names, *document.byline])))
        shown = [title, byline, document.summary, document.date]
        rows.append(
            Listed(
                hit,
                marker.marked(title),
                marker.snippet(byline),
                marker.snippet(document.summary),
                marker.elsewhere(document, shown),
            )
        )
    return rows
