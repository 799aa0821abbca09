"""A hit as a list of results shows it."""

from collections.abc import Mapping
from typing import NamedTuple

from django.utils.safestring import SafeString

from catalog.files.thumbnails import thumbnail_paths
from catalog.laws.force import Force, force_of
from catalog.laws.text.matching import Place, places_of
from catalog.search.hits import Hit
from catalog.search.passages import Passage
from catalog.search.snippets import Highlighter

_MOST_NAMES = 4


class Listed(NamedTuple):
    hit: Hit
    title: SafeString
    byline: SafeString
    snippet: SafeString
    elsewhere: SafeString | None


class ListedWithFiles(Listed):
    """Adds a hit's files and legal force, as attributes: programs unpack the tuple by position."""

    thumbnail: str = ""
    passage: Passage | None = None
    marked_passage: str = ""
    passage_path: str = ""
    force: Force | None = None
    # The provision that holds the passage.
    place: Place | None = None


def _thumbnails(hits: list[Hit]) -> dict[int, str]:
    """Find each hit's picture: its record's, or else that of another copy."""
    paths = thumbnail_paths([copy for hit in hits for copy in hit.copies or [hit.record]])
    return {
        hit.record.pk: path
        for hit in hits
        for copy in (*reversed(hit.copies), hit.record)
        if (path := paths.get(copy.pk))
    }


def listed(
    hits: list[Hit], query: str = "", passages: Mapping[int, Passage] | None = None
) -> list[ListedWithFiles]:
    marker = Highlighter(query)
    thumbnails = _thumbnails(hits)
    forces = force_of([hit.record for hit in hits])
    matches = {
        pk: (
            each.record,
            each.text[: each.match].lstrip("… "),
            each.text[each.match :].rstrip("… "),
        )
        for pk, each in (passages or {}).items()
    }
    places = places_of(matches)
    rows = []
    for hit in hits:
        title, document = hit.record.label, hit.document
        said = f"{title} {document.summary}"
        names = [name for name in document.names if name not in said][:_MOST_NAMES]
        byline = " · ".join(filter(None, dict.fromkeys([*names, *document.byline])))
        shown = [title, byline, document.summary, document.date]
        row = ListedWithFiles(
            hit,
            marker.marked(title),
            marker.snippet(byline),
            marker.snippet(document.summary),
            marker.elsewhere(document, shown),
        )
        row.thumbnail = thumbnails.get(hit.record.pk, "")
        row.force, row.place = forces[hit.record.pk], places.get(hit.record.pk)
        if passages and (passage := passages.get(hit.record.pk)):
            row.passage, row.marked_passage = passage, marker.marked(passage.text)
            row.passage_path = passage.path_marking(query)
        rows.append(row)
    return rows
