"""Reads an act from its file."""

import tempfile
from contextlib import closing
from pathlib import Path

from catalog.formats.acts.lexml_reading import is_lexml, read_lexml
from catalog.formats.acts.model import Act
from catalog.formats.acts.splitting import split_lines
from catalog.formats.acts.web_pages import page_pieces
from catalog.formats.acts.word import word_pieces
from catalog.formats.acts.wrapping import without_margins
from catalog.formats.decoding import decode
from catalog.formats.documents.causes import UNSUPPORTED, UnreadableError, blaming_the_file
from catalog.formats.documents.flowing import READERS
from catalog.formats.documents.signatures import DOCX, HTML, ODT, PDF, PLAIN, RTF, XML
from catalog.formats.documents.text import tidy_page

_PAGES = (HTML, "application/xhtml+xml")
_XML = (XML, "text/xml")
_PLAIN = (PLAIN, "text/markdown")
# The media types that `read_act` reads.
MEDIA_TYPES = frozenset([*_PAGES, *_XML, *_PLAIN, DOCX, ODT, RTF, PDF])


def read_act(data: bytes, media_type: str) -> Act:
    """Split a file into an act's parts. Raises UnreadableError.

    A scan gives an empty act: hand what OCR reads to `read_printed`. No limit is set on time or
    memory, so give users' PDFs to it in a `LimitedProcess`.
    """
    if media_type not in MEDIA_TYPES:
        raise UnreadableError(UNSUPPORTED)
    with blaming_the_file():
        if media_type in _XML + _PLAIN and is_lexml(data):
            return read_lexml(data)
        if media_type == PDF:
            return read_printed(_pdf_pages(data))
        if media_type in _PAGES + _XML:
            return split_lines(page_pieces(data))
        if media_type == DOCX:
            return split_lines(word_pieces(data))
        if media_type not in _PLAIN:
            return split_lines(filter(None, _office_text(data, media_type).splitlines()))
        text = decode(data)
    # A form feed parts the pages of a text that was taken from print.
    return read_printed(text.split("\f")) if "\f" in text else split_lines(text.splitlines())


def read_printed(pages: list[str]) -> Act:
    """Split the text of printed pages, as a PDF or OCR gives it, into an act's parts."""
    return split_lines(without_margins(pages), is_printed=True)


def _pdf_pages(data: bytes) -> list[str]:
    # Imported here, so that only the processes that read a PDF load PDFium.
    from catalog.formats.documents.pdf import Pdf

    with closing(Pdf(data)) as document:
        return [tidy_page(document.as_printed(n + 1)) for n in range(len(document))]


def _office_text(data: bytes, media_type: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "act")
        path.write_bytes(data)
        return READERS[media_type](path)
