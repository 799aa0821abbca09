"""An Act as the bytes that the database holds. No Django: the reading process runs this too."""

import hashlib
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import msgspec

from catalog.formats.acts.model import ARTICLE, Act
from catalog.formats.acts.reading import read_act, read_printed
from catalog.formats.documents.causes import blaming_the_file
from catalog.formats.documents.signatures import PDF
from catalog.formats.documents.text import read_pages


class Packed(NamedTuple):
    act: bytes = b""
    digest: str = ""


def digest_of(data: bytes) -> str:
    return hashlib.blake2b(data, digest_size=16).hexdigest()


def count_articles(act: Act | None) -> int:
    return sum(each.sort == ARTICLE for each in act.all_provisions()) if act else 0


def pack(act: Act) -> Packed:
    """Compress an act. One without articles gives nothing, and its file stays a plain file."""
    if not count_articles(act):
        return Packed()
    data = msgspec.json.encode(act)
    return Packed(zlib.compress(data, 1), digest_of(data))


def unpack(data: bytes | memoryview) -> Act | None:
    """Return the act; None if there is none, or if the bytes are damaged."""
    try:
        return msgspec.json.decode(zlib.decompress(data), type=Act)
    except (zlib.error, msgspec.DecodeError):
        return None


def pack_file(path: Path, media_type: str) -> Iterator[Packed]:
    with blaming_the_file():
        yield pack(read_act(path.read_bytes(), media_type))


def find_scans(path: Path) -> Iterator[bool]:
    """Yield whether a PDF has a page that only OCR can read."""
    yield any(page.is_scan for page in read_pages(path, PDF))


def pack_pages(pages: list[str]) -> Iterator[Packed]:
    """Yield the act in the pages that OCR has read."""
    with blaming_the_file():
        yield pack(read_printed(pages))
