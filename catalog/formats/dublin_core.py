"""Simple Dublin Core, as OAI-PMH's `oai_dc`."""

from collections.abc import Iterable
from typing import NamedTuple

from catalog.formats import xml

__all__ = ["PREFIX", "Statement", "write_dublin_core"]

PREFIX = "oai_dc"
NAMESPACE = "http://www.openarchives.org/OAI/2.0/oai_dc/"
SCHEMA = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"
ELEMENTS_NAMESPACE = "http://purl.org/dc/elements/1.1/"
ELEMENTS = (
    "title", "creator", "subject", "description", "publisher", "contributor", "date", "type",
    "format", "identifier", "source", "language", "relation", "coverage", "rights",
)  # fmt: skip

_OPENING = (
    f'<oai_dc:dc xmlns:oai_dc="{NAMESPACE}" xmlns:dc="{ELEMENTS_NAMESPACE}" '
    f"{xml.schema_location(NAMESPACE, SCHEMA)}>"
)


class Statement(NamedTuple):
    element: str
    value: str
    language: str | None = None


def write_dublin_core(statements: Iterable[Statement]) -> str:
    """Write an `oai_dc` document, leaving out empty and repeated statements."""
    parts = [_OPENING]
    for name, value, language in dict.fromkeys(statements):
        if value:
            tagged = language and xml.LANGUAGE_TAG.fullmatch(language)
            attribute = f' xml:lang="{language}"' if tagged else ""
            parts.append(f"<dc:{name}{attribute}>{xml.escape(value)}</dc:{name}>")
    parts.append("</oai_dc:dc>")
    return "".join(parts)
