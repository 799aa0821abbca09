"""What a comic's page shows."""

from collections.abc import Iterable
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from catalog.comics import collectors, labels
from catalog.comics.fields import FIELDS
from catalog.comics.formats import codes, physical
from catalog.comics.formats.identity import series_slug
from catalog.comics.formats.names import in_reading_order
from catalog.comics.formats.record import ComicRecord
from catalog.comics.models.comic import LONGEST_NAME
from catalog.comics.views.copies import Copy, holder_address, published, shown_contacts
from catalog.records.display import date_label, language_label, search_link
from catalog.records.fields import page_rows
from catalog.records.models import Record

_OTHER_COPIES = 50
# In the heading, or with another field.
_SHOWN_ELSEWHERE = ("title", "subtitle", "volume", "number", "date_presumed", "height", "colour")
# Text, and where it leads.
Value = tuple[str, str]


def _plain(texts: Iterable[str]) -> list[Value]:
    return [(text, "") for text in texts if text]


def _searches(facet: str, values: Iterable[str], label: Any = str) -> list[Value]:
    linked = (value for value in values if value)
    return [(label(v), search_link(kind="comic", **{facet: v[:LONGEST_NAME]})) for v in linked]


def _fields(content: ComicRecord) -> list[tuple[Any, list[Value]]]:
    """List the page's rows in order, each with its label and values."""
    date = date_label(content.date)
    pages, height, colour = physical.formats(content)
    rows: dict[str, tuple[Any, list[Value]]] = {
        name: (label, _plain(texts))
        for name, (label, texts) in page_rows(FIELDS, content).items()
        if name not in _SHOWN_ELSEWHERE
    }
    shown = _("{date} (presumed)").format(date=date) if content.date_presumed else date
    rows |= {
        "character": (_("Characters"), _searches("character", content.characters)),
        "publisher": (labels.PUBLISHER, _searches("publisher", content.publishers)),
        "date": (_("Date"), _plain([shown])),
        "language": (_("Language"), _searches("language", content.languages, language_label)),
        "country": (_("Country"), _searches("country", [content.country], labels.country)),
        "pages": (_("Format"), _plain([pages, height, str(labels.COLOURS.get(colour, ""))])),
        "issn": ("ISSN", _plain(map(codes.hyphenated_issn, content.issns))),
    }
    credits = (
        (label, _searches("creator", (in_reading_order(c) for c in content.credits if c.role == r)))
        for r, label in labels.ROLES.items()
    )
    return [rows.pop("other_title"), *credits, rows.pop("character"), *rows.values()]


def _other_copies(record: Record) -> list[Copy]:
    """Find other published copies of the same publication."""
    isbns = record.data.isbns
    comics = published().exclude(pk=record.pk).order_by("pk")
    if not isbns:
        return Copy.among(comics.filter(key=record.key)[:_OTHER_COPIES])
    # Two queries, since a database uses neither index for an OR across two tables.
    same = Copy.among(comics.filter(isbn13=codes.isbn13(isbns[0]))[:_OTHER_COPIES])
    return same + Copy.among(comics.filter(key=record.key, isbn13="")[:_OTHER_COPIES])


def page_context(record: Record) -> dict[str, Any]:
    content: ComicRecord = record.data
    holder = content.holder or collectors.public_holder(record.collection)
    return {
        "comic": content,
        "fields": [(label, values) for label, values in _fields(content) if values],
        "series": series_slug(content) if content.number or content.volume else "",
        "holder": holder.name,
        "holder_address": holder_address(
            record.collection.slug, content.holder.name if content.holder else ""
        ),
        "contacts": shown_contacts(holder),
        "code": collectors.item_code(content, record.collection, record.serial),
        "copies": _other_copies(record),
    }


def browse_links() -> list[tuple[str, str]]:
    """List the comics' own list pages, as (label, path)."""
    return [
        (_("Series and their gaps"), reverse("comics-series-list")),
        (_("Collectors"), reverse("comics-collectors")),
    ]
