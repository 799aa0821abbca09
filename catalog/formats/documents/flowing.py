"""Reads the text of files that have no fixed pages, one paragraph a line."""

import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from lxml import etree
from striprtf.striprtf import rtf_to_text

from catalog.formats.decoding import decode, detect_unicode
from catalog.formats.documents.causes import DAMAGED, ENCRYPTED, UnreadableError
from catalog.formats.documents.signatures import COMPOUND, DOCX, HTML, ODT, PLAIN, RTF, XML, sniff

# Of plain text, which needs no end to be read. More than is kept of any file.
_MOST_BYTES = 50_000_000
_CHARSET = re.compile(rb"""(?i)<(?:meta[^>]+charset|\?xml[^>]+encoding)\s*=\s*["']?([\w-]+)""")
_WORD_PARTS = re.compile(r"word/(document\d*|footnotes|endnotes)\.xml")

# What stands before and after an element's text, by its local name. None leaves it out.
Layout = dict[str, str | None]
_WORD: Layout = {
    **dict.fromkeys(["p", "br", "cr"], "\n"),
    **dict.fromkeys(["tab", "ptab"], " "),
    "noBreakHyphen": "-",
    # Tracked deletions, properties, and the second copy of a text box.
    **dict.fromkeys(["del", "moveFrom", "pPr", "rPr", "Fallback"]),
}
_OPEN_DOCUMENT: Layout = {
    **dict.fromkeys(["p", "h", "line-break"], "\n"),
    **dict.fromkeys(["s", "tab"], " "),
    **dict.fromkeys(["annotation", "tracked-changes", "note-citation", "binary-data"]),
}
_BLOCKS = """address article aside blockquote br caption center dd div dl dt figcaption footer
h1 h2 h3 h4 h5 h6 header hr li main nav ol option p pre section table tr ul"""
_BREAK = "\N{LINE SEPARATOR}"
_HTML: Layout = {
    **dict.fromkeys(_BLOCKS.split(), "\n"),
    **dict.fromkeys(["td", "th"], " "),
    **dict.fromkeys(["title", "script", "style", "template", "xml"]),
}


class _Collector:
    """A parser's target that keeps only the text, so that no tree is built, however deep."""

    def __init__(self, layout: Layout, only_in: str = "", between: str = "") -> None:
        self._layout, self._only_in, self._between = layout, only_in, between
        self._parts: list[str] = []
        self._open: list[str] = []
        self._left_out = self._preformatted = 0

    def start(self, tag: str, attributes: object) -> None:
        self._open.append(tag.rpartition("}")[2])
        self._pass(self._open[-1], 1)

    def end(self, tag: str) -> None:
        self._pass(self._open.pop(), -1)

    def _pass(self, name: str, step: int) -> None:
        mark = self._layout.get(name, self._between)
        self._preformatted += step * (name == "pre")
        if mark is None:
            self._left_out += step
        elif not self._left_out and (step > 0 or mark.isspace()):
            self._parts.append(mark)

    def data(self, text: str) -> None:
        if not self._left_out and (not self._only_in or self._open[-1] == self._only_in):
            keep = self._preformatted
            self._parts.append(text if keep else text.replace("\n", " ").replace("\r", " "))

    def close(self) -> str:
        return "".join(self._parts)


def _parts(path: Path, is_wanted: Callable[[str], object]) -> Iterator[bytes]:
    """Yield members of an office file, the main one first."""
    with path.open("rb") as file:
        if sniff(file.read(8)) == COMPOUND:
            raise UnreadableError(ENCRYPTED)
    with zipfile.ZipFile(path) as archive:
        names = archive.namelist()
        manifest = "META-INF/manifest.xml"
        if manifest in names and b"encryption-data" in archive.read(manifest):
            raise UnreadableError(ENCRYPTED)
        if not (wanted := sorted(filter(is_wanted, names))):
            raise UnreadableError(DAMAGED)
        yield from map(archive.read, wanted)


def _from_xml(markup: bytes, collector: _Collector) -> str:
    parser = etree.XMLParser(target=collector, resolve_entities=False, huge_tree=True)  # type: ignore[call-overload]
    return str(etree.fromstring(markup, parser))


def _docx(path: Path) -> str:
    parts = _parts(path, _WORD_PARTS.fullmatch)
    return "".join(_from_xml(part, _Collector(_WORD, only_in="t")) for part in parts)


def _odt(path: Path) -> str:
    [content] = _parts(path, "content.xml".__eq__)
    return _from_xml(content, _Collector(_OPEN_DOCUMENT))


def decode_markup(data: bytes) -> str:
    """Decode a web page. A saved one often keeps a label that its bytes no longer obey."""
    label = found[1].decode() if (found := _CHARSET.search(data[:4096])) else ""
    if not label or label.lower().startswith("utf"):
        # Valid UTF-8 needs no detecting, unless its zeros show it to be UTF-16.
        if b"\0" not in data:
            with suppress(UnicodeDecodeError):
                return data.decode().lstrip("\ufeff")
        return decode(data)
    return decode(data, detect_unicode(data) or label)


def _from_markup(path: Path, collector: _Collector) -> str:
    parser = etree.HTMLParser(target=collector, encoding="utf-8", huge_tree=True)  # type: ignore[call-overload]
    text = re.sub(r"<!\[CDATA\[|\]\]>", "", decode_markup(path.read_bytes()))
    # Some pages are mostly line breaks, and each tag costs two calls.
    text = text.replace("<br>", _BREAK).replace("<br />", _BREAK)
    found = etree.fromstring(text.encode(errors="replace") or b" ", parser)
    return str(found).replace(_BREAK, "\n")


def _rtf(path: Path) -> str:
    text = rtf_to_text(decode(path.read_bytes()), errors="replace").replace("|", " ")
    # RTF writes a character beyond the first plane as its two surrogates.
    return str(text.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))


def _plain(path: Path) -> str:
    with path.open("rb") as file:
        return decode(file.read(_MOST_BYTES))


READERS: dict[str, Callable[[Path], str]] = {
    DOCX: _docx,
    ODT: _odt,
    RTF: _rtf,
    HTML: lambda path: _from_markup(path, _Collector(_HTML)),
    XML: lambda path: _from_markup(path, _Collector({}, between=" ")),
    **dict.fromkeys([PLAIN, "text/csv", "text/markdown", "text/tab-separated-values"], _plain),
}
