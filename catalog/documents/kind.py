"""Documents, as the registry knows them."""

from collections.abc import Iterable, Iterator

from catalog.documents import bibliography, page, search
from catalog.documents.content import Description
from catalog.documents.fields import ELEMENTS
from catalog.documents.models import Document
from catalog.documents.readers import read_description
from catalog.documents.rules import DocumentCataloguer, with_links, without_links
from catalog.documents.search import search_document
from catalog.formats import xml
from catalog.formats.text import match_key
from catalog.records.kind_parts import Curation, Files, Pages, Search
from catalog.records.kinds import Kind, TypedRow
from catalog.records.submissions import Submission


def _describe(content: Description) -> Iterator[tuple[str, str]]:
    for element, value, language in content.statements:
        yield f"{ELEMENTS[element]}{f' ({language})' if language else ''}", value


class DocumentKind(Kind[Description]):
    name = "document"
    content_type = Description
    model = Document
    cataloguer = staticmethod(DocumentCataloguer)

    files = Files(
        reads_element=lambda node: xml.local_name(node) in ("dc", "qualifieddc"),
        read_element=lambda node, defaults: Submission("document", *read_description(node)),
        is_fallback=True,
        with_links=with_links,
        without_links=without_links,
    )
    search = Search(
        lambda records: (search_document(record.data) for record in records),
        search.FACETS,
        search.FIELDS,
        browse_facets=("genre", "subject"),
    )
    pages = Pages(
        "documents/document.html",
        context=lambda record, request: page.page_context(record.data),
        reference=lambda record: bibliography.reference(record.data),
        json_ld=lambda record: bibliography.json_ld(record.data),
    )
    curation = Curation(_describe, lambda among: among.filter(shelves__kind="document"))

    def key(self, content: Description) -> str:
        """Make the natural key: a web address, or else the title, author and date.

        Any other identifier may be a whole journal's ISSN.
        """
        described = f"{content.title} {content.first('creator')} {content.first('date')}"
        return next(iter(content.addresses), "") or match_key(described)

    def title(self, content: Description) -> str:
        return content.title

    def rows(self, content: Description) -> Iterable[TypedRow]:
        return [(Document, {"creator": content.first("creator"), "date": content.date})]
