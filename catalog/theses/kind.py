"""Theses, as the registry knows them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.utils.text import capfirst
from msgspec.structs import replace

from catalog.formats import xml
from catalog.formats.abnt import Reference
from catalog.formats.tables.sheet import Line
from catalog.formats.tables.table import Row, Table
from catalog.formats.text import match_key
from catalog.records.kinds import OAI_DC, Format, Kind, TypedRow
from catalog.records.models import Collection, Record
from catalog.records.search_documents import SearchDocument
from catalog.records.submissions import Origin, Submission
from catalog.theses import labels, page, readers, search
from catalog.theses.comparison import ThesisComparison
from catalog.theses.demo import demo_theses
from catalog.theses.formats import etdms, markup, merging, sheets
from catalog.theses.formats.columns import table_fit
from catalog.theses.formats.cpf import without_cpf
from catalog.theses.formats.mtd import MTD, MTD2
from catalog.theses.formats.people import name_key
from catalog.theses.formats.record import ThesisRecord
from catalog.theses.formats.reference import abnt_reference
from catalog.theses.libraries import thesis_libraries
from catalog.theses.models import Abstract, CommitteeMember, Thesis, ThesisFile
from catalog.theses.rows import thesis_rows
from catalog.theses.rules import ThesisCataloguer


class ThesisKind(Kind[ThesisRecord]):
    name = "thesis"
    content_type = ThesisRecord
    model = Thesis
    tables = (CommitteeMember, Abstract, ThesisFile)
    formats = (
        *(Format(each.prefix, each.namespace, each.schema) for each in (MTD2, MTD)),
        Format(etdms.PREFIX, etdms.NAMESPACE, etdms.SCHEMA),
        OAI_DC,
    )
    columns = sheets.COLUMNS
    comparison = ThesisComparison()
    field_labels = labels.COLUMNS
    file_readers = readers.READERS
    exporters = readers.EXPORTERS
    facets = search.FACETS
    browse_facets = ("institution", "programme", "degree", "advisor")
    search_fields = search.FIELDS
    template = "theses/thesis.html"
    urls = "catalog.theses.urls"
    viewsets = {"theses": "catalog.theses.api.ThesisViewSet"}

    def cataloguer(self, origin: Origin) -> ThesisCataloguer:
        return ThesisCataloguer(origin)

    def key(self, content: ThesisRecord) -> str:
        """With the degree, since a doctorate may keep the title of its author's dissertation."""
        title = match_key(content.title)
        return title and "|".join([title, *map(name_key, content.authors[:1]), content.degree])

    def title(self, content: ThesisRecord) -> str:
        return content.title

    def rows(self, content: ThesisRecord) -> Iterable[TypedRow]:
        return thesis_rows(content)

    def search_documents(self, records: Sequence[Record]) -> Iterable[SearchDocument]:
        return (search.search_document(record.data) for record in records)

    def is_public(self, content: ThesisRecord) -> bool:
        return content.visibility == "shown"

    def merge(
        self, stored: ThesisRecord, new: ThesisRecord, given: frozenset[str] | None
    ) -> ThesisRecord:
        return merging.merge(stored, new, given)

    def redact(self, text: str) -> str:
        return without_cpf(text)

    def table_fit(self, table: Table, sample: Sequence[Line]) -> float:
        return table_fit(table, sample)

    def read_row(self, row: Row) -> Submission:
        submission = readers.submission_of(sheets.read_row(row))
        if submission.content and submission.content.degree:
            # The degree's column, or its wording, may have been unknown.
            submission.former_keys = (self.key(replace(submission.content, degree="")),)
        return submission

    def to_row(self, record: Record) -> dict[str, str]:
        return sheets.to_row(record.data)

    def reads_element(self, node: xml.Element) -> bool:
        return markup.opens_thesis(node)

    def read_element(self, node: xml.Element, defaults: Mapping[str, str]) -> Submission:
        return readers.submission_of(markup.read_markup(node, defaults))

    def describe(self, content: ThesisRecord) -> Iterator[tuple[str, str]]:
        for table, values in thesis_rows(content):
            if table is Thesis:
                for name in filter(values.get, values):
                    label = self.field_label(name)
                    yield from ((label, line) for line in str(values[name]).split("\n"))
            else:
                label = str(capfirst(table._meta.verbose_name))
                yield label, " · ".join(filter(None, values.values()))
        yield from ((extra.name, extra.value) for extra in content.extras)
        if content.revised:
            yield "metadatalastupdate", content.revised

    def collections(self, among: QuerySet[Collection]) -> QuerySet[Collection]:
        return thesis_libraries(among)

    def records_showing(self, thing: Model | type[Model]) -> QuerySet[Any] | None:
        # mtd-br names the collection where a thesis names no institution.
        if isinstance(thing, Collection):
            return Thesis.objects.filter(collection=thing, institution="")
        return None

    def page_context(self, record: Record, request: HttpRequest) -> dict[str, Any]:
        return page.page_context(record, request)

    def reference(self, record: Record) -> Reference:
        return abnt_reference(record.data)

    def json_ld(self, record: Record) -> dict[str, Any]:
        return page.json_ld(record.data)

    def demo(self) -> Iterable[Submission]:
        return demo_theses()
