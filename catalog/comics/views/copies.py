"""Published copies, with just what lists of them show."""

from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.db.models import QuerySet
from django.urls import reverse

from catalog.comics.formats.contacts import written
from catalog.comics.formats.record import EMAIL, PHONE, WEBSITE, Holder
from catalog.comics.models import Comic
from catalog.formats.links import is_web_address
from catalog.records.models import Status


def published() -> QuerySet[Comic]:
    return Comic.objects.filter(status=Status.LIVE)


def holder_address(code: str, holder: str = "") -> str:
    """Return the address of a collector's page, or of a harvested collection's holder."""
    query = f"?{urlencode({'holder': holder})}" if holder else ""
    return reverse("comics-collector", args=[code]) + query


class Copy(NamedTuple):
    """One published copy, with the columns that lists show."""

    pk: int
    series: str
    title: str
    volume: str
    number: str
    publishers: str
    date: str
    holder: str
    collection: str
    code: str

    @classmethod
    def among(cls, comics: QuerySet[Comic]) -> list["Copy"]:
        """Load the comics of a query as copies."""
        columns = (*cls._fields[:-2], "collection__name", "collection__slug")
        return [cls(*row) for row in comics.values_list(*columns)]

    @property
    def place(self) -> str:
        """The number in the series. Manga and albums are counted by volume."""
        return self.number or self.volume

    @property
    def series_title(self) -> str:
        return f"{self.title} ({self.volume})" if self.number and self.volume else self.title

    @property
    def publisher(self) -> str:
        return self.publishers.partition("\n")[0]

    @property
    def holder_name(self) -> str:
        return self.holder or self.collection

    @property
    def holder_address(self) -> str:
        return holder_address(self.code, self.holder)


def shown_contacts(holder: Holder) -> list[dict[str, Any]]:
    """List a holder's contacts, each with its link if it has one."""
    shown = []
    for contact in holder.contacts:
        address = written(contact) if contact.type in (PHONE, EMAIL) else ""
        if contact.type == WEBSITE and is_web_address(contact.value):
            address = contact.value
        shown.append({"text": contact.value, "address": address})
    return shown
