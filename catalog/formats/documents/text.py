"""Reads a document's text, page by page.

These functions set no limit on time or memory: give users' files to them in a `LimitedProcess`.
"""

import re
import time
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from catalog.formats.documents import ocr
from catalog.formats.documents.causes import UNSUPPORTED, UnreadableError, blaming_the_file
from catalog.formats.documents.flowing import READERS
from catalog.formats.documents.paged import open_paged
from catalog.formats.documents.signatures import PAGED
from catalog.formats.text import collapse

# A file with no pages of its own is cut, between lines, into parts of about this length.
_PART = 4000
# An A4 page at 250 dots an inch, either way up.
_OCR_SIZE = (2900, 2900)
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\xad\ud800-\udfff\ufeff\ufffe\uffff]")
_LIGATURES = {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"}
# TeX's older fonts set an accent as a character of its own, before its letter.
_LOOSE_ACCENTS = {"´": "\u0301", "ˆ": "\u0302", "˜": "\u0303", "¨": "\u0308", "`": "\u0300"}
_LOOSE_ACCENT = re.compile("([´ˆ˜¨])([aeiouıAEIOU])|(`)([aA])(?=s?\\b)")


class Page(NamedTuple):
    # From 1.
    number: int
    # Of pages in the whole file.
    total: int
    text: str
    # A picture of text, which only OCR can read.
    is_scan: bool = False


def pages_of(path: Path, media_type: str, with_ocr: bool = False) -> list[str]:
    """Return a file's text, page by page. Joined by line breaks, the pages give the whole.

    A line is a paragraph, except in PDFs and scans. Raises UnreadableError.
    """
    pages = {page.number: page for page in read_pages(path, media_type)}
    if with_ocr and (scans := [number for number, page in pages.items() if page.is_scan]):
        pages |= {page.number: page for page in read_scans(path, media_type, scans)}
    return [page.text for page in pages.values()]


def read_pages(
    path: Path, media_type: str, first: int = 1, seconds: float = float("inf")
) -> Iterator[Page]:
    """Yield the pages from `first` on, without OCR. A PDF's stop once `seconds` have passed."""
    deadline = time.monotonic() + seconds
    with blaming_the_file():
        if media_type in READERS:
            parts = [*_parts(_tidied(READERS[media_type](path)))]
            yield from (Page(n, len(parts), parts[n - 1]) for n in range(first, len(parts) + 1))
            return
        if media_type not in PAGED:
            raise UnreadableError(UNSUPPORTED)
        with closing(open_paged(path, media_type)) as document:
            for number in range(first, (total := len(document)) + 1):
                text, is_scan = document.read(number)
                yield Page(number, total, tidy_page(text), is_scan)
                if time.monotonic() > deadline:
                    return


def read_scans(
    path: Path, media_type: str, numbers: Iterable[int], seconds: float = float("inf")
) -> Iterator[Page]:
    """Yield these pages as OCR reads them, until `seconds` have passed."""
    deadline = time.monotonic() + seconds
    with blaming_the_file(), closing(open_paged(path, media_type)) as document:
        for number in numbers:
            own, seen = document.read(number)[0], ocr.recognise(document.image(number, _OCR_SIZE))
            yield Page(number, len(document), max(_tidied(own), _tidied(seen), key=len))
            if time.monotonic() > deadline:
                return


def tidy_page(text: str) -> str:
    """Mend the ligatures, loose accents and spacing in the text of a PDF's page."""
    return _tidied(_with_accents_joined(text))


def _with_accents_joined(text: str) -> str:
    def joined(found: re.Match[str]) -> str:
        accent, letter = found[0][0], found[0][1]
        return letter.replace("ı", "i") + _LOOSE_ACCENTS[accent]

    return re.sub("c¸ ?|¸c", "ç", _LOOSE_ACCENT.sub(joined, text))


def _tidied(text: str) -> str:
    text = unicodedata.normalize("NFC", _UNPRINTABLE.sub("", text))
    # Many times faster than `translate`, on a text that is not ASCII.
    for ligature, letters in _LIGATURES.items():
        text = text.replace(ligature, letters)
    return "\n".join(filter(None, map(collapse, text.splitlines())))


def _parts(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PART, start + 10 * _PART)
        if end < 0:
            # Only a line of many pages is broken.
            end = text.find(" ", start + 10 * _PART)
        end = len(text) if end < 0 else end
        yield text[start:end]
        start = end + 1
