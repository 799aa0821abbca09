"""What a file's name says of it."""

import re

from catalog.formats.attachments import ANNEX, TEXT
from catalog.formats.text import fold

SHEET_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".json")
DOCUMENT_SUFFIXES = (".pdf", ".docx", ".doc", ".odt", ".rtf", ".epub", ".html", ".htm")
PICTURE_SUFFIXES = (".jpg", ".jpeg", ".png", ".webp", ".gif", ".avif", ".tif", ".tiff")
_ANNEX = re.compile(r"(?<![a-z])(?:anexo|annex|apendice|appendix)(?:e?s|[ivx]+)?(?![a-z])")
# `tese-com-anexos.pdf` is the thesis.
_WITH_ANNEXES = re.compile(
    r"(?<![a-z])(?:(?:com|sem|with|without)[\W_]*(?:anex|annex|apend|append)"
    r"|(?:e|and)[\W_]+(?:anexos|annexes|apendices))"
)
_ADDRESS = re.compile(r"(?!file:)[a-z][a-z0-9+.-]+://|www\.|(?:urn|doi|hdl|mailto):", re.IGNORECASE)
_SUFFIX = re.compile(r"[^\s.]\s?\.(?:[a-z][a-z0-9]{1,4}|7z)\Z", re.IGNORECASE)


def role_named(name: str) -> str:
    """Return the role of a document: `lei-12-anexo-1.pdf` is an annex, and any other a text."""
    return ANNEX if _ANNEX.search(fold(name)) and not _WITH_ANNEXES.search(fold(name)) else TEXT


def is_address(text: str) -> bool:
    """Tell whether a text is meant as a link, be it well formed or not."""
    return bool(_ADDRESS.match(text))


def is_path(text: str) -> bool:
    """Tell whether a text ends as a file's name does, and is no link."""
    return bool(_SUFFIX.search(text[-10:])) and not is_address(text)
