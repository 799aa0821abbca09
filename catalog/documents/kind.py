"""Documents, as the registry knows them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest

from catalog.documents import page, search
from catalog.documents.content import Description
from catalog.documents.labels import ELEMENTS
from catalog.documents.models import Document
from catalog.documents.readers import read_description
from catalog.formats import dublin_core, xml
from catalog.formats.abnt import Reference
from catalog.formats.problems import Problem, error
from catalog.formats.text import match_key
from catalog.records.kinds import Cataloguer, Envelope, Kind, TypedRow
from catalog.records.models import Collection, Record
from catalog.records.search_documents import SearchDocument
from catalog.records.submissions import Origin, Submission

GENERAL_COLLECTION = "documents"


class DocumentCataloguer(Cataloguer[Description]):
    _general: Collection | None = None

    def place(self, content: Description, problems: list[Problem]) -> Collection | None:
        if self._general is None and not self.origin.is_editor:
            self._general, _ = Collection.objects.get_or_create(
                slug=GENERAL_COLLECTION, defaults={"name": "Documentos"}
            )
        return self._general

    def check(self, content: Description, collection: Collection | None) -> Iterator[Problem]:
        if not content.title:
            yield error("record-empty", "", "The record has no Dublin Core value at all.")

    def render(self, content: Description, envelope: Envelope) -> dict[str, str]:
        return {dublin_core.PREFIX: dublin_core.write_dublin_core(content.statements)}


class DocumentKind(Kind[Description]):
    name = "document"
    content_type = Description
    model = Document
    is_fallback = True
    facets = search.FACETS
    search_fields = search.FIELDS
    browse_facets = ("genre", "subject")
    template = "documents/document.html"

    def cataloguer(self, origin: Origin) -> DocumentCataloguer:
        return DocumentCataloguer(origin)

    def key(self, content: Description) -> str:
        """An address names one document; other identifiers may be a whole journal's ISSN."""
        described = f"{content.title} {content.first('creator')} {content.first('date')}"
        return next(iter(content.addresses), "") or match_key(described)

    def title(self, content: Description) -> str:
        return content.title

    def rows(self, content: Description) -> Iterable[TypedRow]:
        return [(Document, {"creator": content.first("creator"), "date": content.date})]

    def search_documents(self, records: Sequence[Record]) -> Iterable[SearchDocument]:
        return (search.search_document(record.data) for record in records)

    def reads_element(self, node: xml.Element) -> bool:
        return xml.local_name(node) in ("dc", "qualifieddc")

    def read_element(self, node: xml.Element, defaults: Mapping[str, str]) -> Submission:
        return Submission(self.name, *read_description(node))

    def describe(self, content: Description) -> Iterator[tuple[str, str]]:
        for element, value, language in content.statements:
            yield f"{ELEMENTS[element]}{f' ({language})' if language else ''}", value

    def collections(self, among: QuerySet[Collection]) -> QuerySet[Collection]:
        return among.filter(shelves__kind=self.name)

    def page_context(self, record: Record, request: HttpRequest) -> dict[str, Any]:
        return page.page_context(record.data)

    def reference(self, record: Record) -> Reference:
        return page.reference(record.data)

    def json_ld(self, record: Record) -> dict[str, Any]:
        content = record.data
        return {
            "author": content.values("creator"),
            "keywords": content.values("subject"),
            "sameAs": content.addresses,
        }
