"""What a document's public page shows."""

from typing import Any, NamedTuple

from catalog.documents.content import Description
from catalog.documents.fields import ELEMENTS
from catalog.documents.search import search_document
from catalog.formats.dublin_core import Statement
from catalog.formats.languages import language_code
from catalog.formats.links import is_web_address
from catalog.formats.text import collapse
from catalog.records.display import language_label, search_link

_FACET_OF = {"creator": "author", "subject": "subject"}


class Shown(NamedTuple):
    text: str
    language: str | None
    link: str


def page_context(content: Description) -> dict[str, Any]:
    facets = search_document(content).facets

    def shown(statement: Statement) -> Shown:
        element, value, language = statement
        facet = _FACET_OF.get(element, "")
        if collapse(value) in facets.get(facet, ()):
            return Shown(value, language, search_link(**{facet: collapse(value)}))
        if element == "language" and (code := language_code(value)):
            return Shown(language_label(code), None, "")
        return Shown(value, language, value if is_web_address(value) else "")

    lead = next((s for s in content.statements if s.element == "description"), None)
    above = {("title", content.first("title")), ("description", content.first("description"))}
    above |= {("identifier", address) for address in content.addresses}
    listed = [s for s in content.statements if s[:2] not in above]
    fields = (
        (label, [shown(s) for s in listed if s.element == element])
        for element, label in ELEMENTS.items()
    )
    return {
        "lead": lead,
        "addresses": content.addresses,
        "fields": [(label, values) for label, values in fields if values],
    }
