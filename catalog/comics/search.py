"""What the search index holds of a comic."""

from collections.abc import Iterator, Sequence

from django.db.models import Min
from django.utils.translation import gettext_lazy as _

from catalog.comics import labels
from catalog.comics.formats.codes import isbn13, isbn_forms
from catalog.comics.formats.record import ComicRecord
from catalog.comics.models import Comic
from catalog.comics.rows import names_in
from catalog.formats.countries import country_name
from catalog.formats.languages import language_name
from catalog.records.display import language_label
from catalog.records.models import Record
from catalog.records.search_documents import Facet, SearchDocument, each_label

FIELDS = ("series", "creator", "character", "publisher", "collector", "isbn", "issn")


FACETS = (
    *(Facet(name, labels.NAMES[name]) for name in ("series", "character", "creator", "publisher")),
    Facet("country", _("Country"), each_label(labels.country)),
    Facet("language", _("Language"), each_label(language_label)),
    Facet("decade", _("Decade"), each_label(labels.decade)),
)


def _groups_by_isbn(records: Sequence[Record]) -> dict[str, str]:
    """Choose the group of results for each ISBN: the key of its first copy.

    A copy with no ISBN thus joins the group. An ISBN whose key belongs to an earlier ISBN is
    another edition, and a group of its own.
    """
    isbns = {isbn13(record.data.isbns[0]) for record in records if record.data.isbns}
    if not isbns:
        return {}
    firsts = Comic.objects.filter(isbn13__in=isbns).values("isbn13").annotate(first=Min("pk"))
    found = Comic.objects.filter(pk__in=[each["first"] for each in firsts])
    keys = dict(found.values_list("isbn13", "key"))
    numbered = Comic.objects.filter(key__in=set(keys.values())).exclude(isbn13="")
    owners = dict(numbered.order_by("-pk").values_list("key", "isbn13"))
    return {isbn: key if owners.get(key) == isbn else isbn for isbn, key in keys.items()}


def search_documents(records: Sequence[Record]) -> Iterator[SearchDocument]:
    groups = _groups_by_isbn(records)
    for record in records:
        isbn = isbn13(record.data.isbns[0]) if record.data.isbns else ""
        yield _document(record, groups.get(isbn, isbn) or record.key)


def _document(record: Record, group: str) -> SearchDocument:
    content: ComicRecord = record.data
    names = names_in(content)
    isbns = [form for code in content.isbns for form in isbn_forms(code)]
    country = [content.country] if content.country else []
    places = [country_name(code, locale) for code in country for locale in ("en", "pt")]
    tongues = [language_name(code, "pt") for code in content.languages]
    return SearchDocument(
        title=record.label,
        names=[*content.other_titles, *names["creator"], *content.characters],
        summary=f"{', '.join(content.publishers)}, {content.date[:4]}",
        text=[*content.notes, *content.rights, *places, *tongues],
        numbers=[content.number or content.volume] if content.number or content.volume else [],
        short_title=f"{content.title} {content.number or content.volume}",
        date=content.date,
        facets={
            **names,
            "country": country,
            "language": content.languages,
            "decade": [f"{content.date[:3]}0"],
        },
        fields={
            **names,
            "collector": [content.holder.name if content.holder else record.collection.name],
            "isbn": isbns,
            "issn": content.issns,
        },
        exact=[*isbns, *content.issns],
        group=f"comic {group}",
    )
