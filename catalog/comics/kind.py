"""Comics, as the registry knows them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from catalog.comics import bibliography, collectors, labels, readers, search
from catalog.comics.comparison import ComicComparison
from catalog.comics.demo import demo_comics
from catalog.comics.exporting import write_marcxml
from catalog.comics.formats import merging, papuq, pre_papuq, runs, sheets
from catalog.comics.formats.columns import COLUMNS
from catalog.comics.formats.identity import publication_key
from catalog.comics.formats.names import heading
from catalog.comics.formats.record import ComicRecord
from catalog.comics.formats.titles import full_title
from catalog.comics.models import Collector, Comic, Contact, Credit, Name
from catalog.comics.page import page_context
from catalog.comics.rows import REPEATED, SINGLE, comic_rows
from catalog.comics.rules import SCHEMA_PATH, ComicCataloguer
from catalog.formats import xml
from catalog.formats.abnt import Reference
from catalog.formats.marc import marcxml
from catalog.formats.tables.table import Row
from catalog.records.kinds import OAI_DC, Format, Kind, TypedRow
from catalog.records.models import Collection, Record
from catalog.records.search_documents import SearchDocument
from catalog.records.submissions import Origin, Submission


class ComicKind(Kind[ComicRecord]):
    name = readers.KIND
    content_type = ComicRecord
    model = Comic
    tables = (Credit, Name)
    formats = (
        Format(pre_papuq.PREFIX, pre_papuq.NAMESPACE, SCHEMA_PATH),
        Format(marcxml.PREFIX, marcxml.NAMESPACE, marcxml.SCHEMA),
        OAI_DC,
    )
    viewsets = {
        "comics": "catalog.comics.api.comics.ComicViewSet",
        "collectors": "catalog.comics.api.collectors.CollectorViewSet",
    }
    repeats_are_copies = True
    columns = COLUMNS
    file_readers = readers.FILE_READERS
    exporters = {"marcxml": write_marcxml}
    facets = search.FACETS
    search_fields = search.FIELDS
    comparison = ComicComparison()
    field_labels = labels.COLUMNS
    template = "comics/comic.html"
    urls = "catalog.comics.urls"

    def cataloguer(self, origin: Origin) -> ComicCataloguer:
        return ComicCataloguer(origin)

    def key(self, content: ComicRecord) -> str:
        return publication_key(content)

    def title(self, content: ComicRecord) -> str:
        return full_title(content)

    def rows(self, content: ComicRecord) -> Iterable[TypedRow]:
        return comic_rows(content)

    def search_documents(self, records: Sequence[Record]) -> Iterable[SearchDocument]:
        return search.search_documents(records)

    def merge(
        self, stored: ComicRecord, new: ComicRecord, given: frozenset[str] | None
    ) -> ComicRecord:
        return new if given is None else merging.merge(stored, new, given)

    def split_row(self, row: Row) -> Sequence[Row]:
        return runs.split_row(row)

    def read_row(self, row: Row) -> Submission:
        return readers.read_row(row)

    def to_row(self, record: Record) -> dict[str, str]:
        holder = record.data.holder or record.collection
        return sheets.to_cells(record.data) | {"collector": holder.name}

    def reads_element(self, node: xml.Element) -> bool:
        return readers.reads_element(node)

    def claims_element(self, node: xml.Element) -> bool:
        return papuq.is_papuq(node)

    def read_element(self, node: xml.Element, defaults: Mapping[str, str]) -> Submission:
        return readers.read_element(node, defaults)

    def describe(self, content: ComicRecord) -> Iterator[tuple[str, str]]:
        for field in Comic._meta.local_fields:
            value = getattr(content, field.name) if field.name in SINGLE + REPEATED else None
            for each in value if isinstance(value, tuple) else filter(None, [value]):
                yield str(capfirst(field.verbose_name)), "✓" if each is True else str(each)
        for credit in content.credits:
            yield str(labels.ROLES.get(credit.role, credit.role)), heading(credit)

    def collections(self, among: QuerySet[Collection]) -> QuerySet[Collection]:
        return collectors.with_comics(among)

    def records_showing(self, thing: Model | type[Model]) -> QuerySet[Any] | None:
        if isinstance(thing, Contact):
            thing = thing.collector
        if isinstance(thing, Collector):
            return Comic.objects.filter(collection=thing.collection_id)
        return Comic.objects.filter(collection=thing.pk) if isinstance(thing, Collection) else None

    def page_context(self, record: Record, request: HttpRequest) -> dict[str, Any]:
        return page_context(record)

    def reference(self, record: Record) -> Reference:
        return bibliography.reference(record.data)

    def json_ld(self, record: Record) -> dict[str, Any]:
        return bibliography.json_ld(record.data)

    def browse_links(self) -> Sequence[tuple[str, str]]:
        return [
            (_("Series and their gaps"), reverse("comics-series-list")),
            (_("Collectors"), reverse("comics-collectors")),
        ]

    def demo(self) -> Iterable[Submission]:
        return demo_comics()
