"""A document as others cite it."""

from typing import Any

from catalog.documents.content import Description
from catalog.formats.abnt import Reference, sentence, surname_in_capitals

# NBR 6023 allows "et al." from four authors on.
_AUTHORS_CITED = 3


def reference(content: Description) -> Reference:
    """Write a document's reference under ABNT NBR 6023."""
    authors = list(map(surname_in_capitals, content.values("creator")))
    names = f"{authors[0]} et al." if len(authors) > _AUTHORS_CITED else "; ".join(authors)
    publisher = content.first("publisher") or "[s. n.]"
    imprint = f". [S. l.]: {publisher}, {sentence(content.date[:4] or '[s. d.]')}"
    return Reference(f"{sentence(names)} " if names else "", content.title.rstrip("."), imprint)


def json_ld(content: Description) -> dict[str, Any]:
    """Describe a document in schema.org's terms."""
    return {
        "author": content.values("creator"),
        "keywords": content.values("subject"),
        "sameAs": content.addresses,
    }
