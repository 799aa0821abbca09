"""Tells a file's media type by its first bytes."""

import re

from catalog.formats.attachments import PICTURES
from catalog.formats.decoding import decode

PDF, ZIP, RTF = "application/pdf", "application/zip", "application/rtf"
PLAIN, HTML, XML, SVG = "text/plain", "text/html", "application/xml", "image/svg+xml"
DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
PPTX = "application/vnd.openxmlformats-officedocument.presentationml.presentation"
ODT = "application/vnd.oasis.opendocument.text"
# The container of old Office files, and of new ones that have a password.
COMPOUND = "application/x-ole-storage"
UNKNOWN = "application/octet-stream"
# The types that have pages to look at.
PAGED = (PDF, *PICTURES)

_BINARY = {
    PDF: rb"(?:\xef\xbb\xbf)?\s*%PDF-",
    ZIP: rb"PK(?:\x03\x04|\x05\x06)",
    RTF: rb"(?:\xef\xbb\xbf)?\s*\{\\rtf",
    COMPOUND: rb"\xd0\xcf\x11\xe0",
    "image/jpeg": rb"\xff\xd8\xff",
    "image/png": rb"\x89PNG\r\n\x1a\n",
    "image/gif": rb"GIF8[79]a",
    "image/webp": rb"RIFF....WEBP",
    "image/tiff": rb"II[*+]\x00|MM\x00[*+]",
    "image/avif": rb"....ftypavi[fs]",
    "image/heic": rb"....ftyphei[cx]",
    "application/vnd.rar": rb"Rar!\x1a\x07",
    "application/x-7z-compressed": rb"7z\xbc\xaf\x27\x1c",
    "application/gzip": rb"\x1f\x8b\x08",
    "application/x-executable": rb"\x7fELF|MZ.\x00",
}
# Some servers send a few lines of their own before a PDF, and readers allow it.
_LATE_PDF = re.compile(rb"(?m)^%PDF-[12]\.\d\s+(?:%|\d+ \d+ obj)")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_PREAMBLE = re.compile(r"(?s)(?:\s|<\?.*?\?>|<!--.*?-->)*")
_HTML = re.compile(
    r"(?i)<(?:!doctype\s+html|html|head|body|meta|title|script|style|link|div|p|h[1-6]|table"
    r"|font|center|span|br|a|b|iframe)[\s>/]"
)


def sniff(head: bytes) -> str:
    """Return the type that a file's first few thousand bytes show. Any archive is just ZIP."""
    for media_type, signature in _BINARY.items():
        if re.match(signature, head, re.DOTALL):
            return media_type
    if _LATE_PDF.search(head[:1100]):
        return PDF
    text = decode(head)
    # A stray control character, or a few in a long text, make no binary file.
    if len(_CONTROL.findall(text)) > max(len(text) / 100, 1):
        return UNKNOWN
    start = found.end() if (found := _PREAMBLE.match(text)) else 0
    if re.match(r"(?i)<(?:!doctype\s+)?svg[\s>]", text[start:]):
        return SVG
    if _HTML.match(text, start):
        return HTML
    return XML if text.lstrip().startswith("<?xml") else PLAIN
