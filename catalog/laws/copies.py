"""Where a law can be read: its open files and its Items, as a page or an answer shows them."""

import re
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from django.db.models import QuerySet

from catalog.db.prepared import prepared
from catalog.files.reading import HeldFile, documents_of
from catalog.formats.documents.media_types import type_name
from catalog.formats.lexml.record import Item
from catalog.formats.links import is_web_address, media_type
from catalog.formats.urn_suffixes import gazette_page
from catalog.laws import labels
from catalog.publishers.models import Publisher
from catalog.records.models import Record

# A gazette's address holds this where the page number goes (LexML Parte 4).
_PAGE = re.compile(r"(?:\$|%24)(?:\{|%7B)pagina(?:\}|%7D)", re.IGNORECASE)


class _HeldItem(Item, frozen=True, kw_only=True):
    """The Item that stands for one of the law's own files."""

    file: HeldFile


class Copy(NamedTuple):
    """One Item of a law, ready to be shown."""

    record: Record
    item: Item
    # A held file's path on this site, or an Item's address if that is http or https.
    url: str
    publisher: str

    @property
    def held(self) -> HeldFile | None:
        return self.item.file if isinstance(self.item, _HeldItem) else None

    @property
    def is_annex(self) -> bool:
        return bool(self.held and not self.held.is_text)

    @property
    def details(self) -> list[str]:
        """The site that a link leads to, its format and its note."""
        site = self.url.partition("://")[2].partition("/")[0]
        return [each for each in (site, self.item.format, self.item.note) if each]

    @property
    def format_name(self) -> str:
        """The format as a reader knows it, such as PDF."""
        return type_name(self.item.format or "") or self.item.format or ""

    @property
    def leads_to(self) -> Any:
        return labels.ITEM_TYPES[self.item.type or "conteudo"]

    def has_format(self, wanted: str) -> bool:
        """Tell whether the copy is in a format, given as `application/pdf` or just `pdf`."""
        actual = self.item.format or media_type(self.url) or ""
        short = self.held and self.held.format.lower()
        return wanted in (actual, actual.rpartition("/")[2], short)


def at_page(url: str, page: int) -> str:
    """Put a page number into a gazette's address."""
    return _PAGE.sub(str(page), url)


def _has_page(item: Item, page: int | None) -> bool:
    return bool(page and _PAGE.search(item.url) and page <= (item.pages or page))


def has_page(record: Record, fragment: str) -> bool:
    """Tell whether some Item can open the gazette at the page that a fragment names."""
    return any(_has_page(item, gazette_page(fragment)) for item in record.data.items)


@prepared
def _publishers(numbers: Collection[int]) -> QuerySet[Any, Any]:
    return Publisher.objects.filter(number__in=numbers).values_list("number", "name")


def _held_copies(record: Record) -> list[Copy]:
    owner = record.collection.name
    files = (file for file in documents_of(record) if file.is_public)
    items = (_HeldItem(file.path, format=file.attachment.media_type, file=file) for file in files)
    return [Copy(record, item, item.url, owner) for item in items]


def copies_of(records: Sequence[Record], fragment: str = "") -> list[Copy]:
    """List the records' Items. A fragment such as `pag16` opens a gazette at that page."""
    names = dict(_publishers({item.publisher or 0 for r in records for item in r.data.items}))
    page = gazette_page(fragment)
    copies = []
    for record in records:
        paged = [item for item in record.data.items if _has_page(item, page)]
        copies += [] if paged else _held_copies(record)
        for item in paged or record.data.items:
            url = at_page(item.url, page if paged and page else 1)
            publisher = names.get(item.publisher or 0, record.collection.name)
            copies.append(Copy(record, item, url if is_web_address(url) else "", publisher))
    return copies
