"""Reads the lines and tables of a DOCX file, with the numbers that Word adds by itself."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import NamedTuple

from lxml import etree

from catalog.formats.acts import strikes
from catalog.formats.acts.numerals import numeral
from catalog.formats.acts.tables import Box, Piece, is_article, span, table_or_lines
from catalog.formats.archives import unpacking_limit
from catalog.formats.documents.causes import DAMAGED, ENCRYPTED, TOO_COSTLY, UnreadableError
from catalog.formats.xml import PARSER_OPTIONS, Element, local_name

_SIGNS = {"tab": " ", "ptab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# Tracked deletions, properties, and the second copy of a text box.
_SKIPPED = frozenset(["del", "moveFrom", "pPr", "rPr", "Fallback", "sdtPr", "instrText"])
_DEEPEST_STYLE = 20


def word_pieces(data: bytes) -> list[Piece]:
    """Return a document's lines and tables, then its footnotes. Raises UnreadableError."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise UnreadableError(ENCRYPTED)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(each.file_size for each in archive.infolist()) > unpacking_limit(len(data)):
            raise UnreadableError(TOO_COSTLY)
        names = "document|numbering|styles|footnotes|endnotes"
        parts = {
            found[1]: etree.fromstring(archive.read(name), etree.XMLParser(**PARSER_OPTIONS))
            for name in archive.namelist()
            if (found := re.fullmatch(rf"word/({names})\d*\.xml", name))
        }
    if "document" not in parts:
        raise UnreadableError(DAMAGED)
    reader = _Reader(parts.get("styles"), parts.get("numbering"))
    wanted = (parts[name] for name in ("document", "footnotes", "endnotes") if name in parts)
    return [piece for part in wanted for piece in reader.pieces(part)]


def _attribute(node: Element, name: str) -> str:
    tag = str(node.tag)
    return node.get(tag[: tag.rfind("}") + 1] + name) or ""


def _value(node: Element | None, *path: str) -> str | None:
    """Return the `val` of a descendant: empty if it has none, None if there is no such element."""
    found = None if node is None else node.find("/".join(f"{{*}}{name}" for name in path))
    return None if found is None else _attribute(found, "val")


def _whole_number(written: str | None, default: int) -> int:
    return int(written) if written and written.isdecimal() and len(written) < 6 else default


class _Level(NamedTuple):
    form: str
    # `Art. %1º`
    pattern: str
    start: int
    # It starts again after a level above this one, counted from 1. Zero is never.
    restart: int
    style: str | None


class _Numbering:
    """Counts the entries of a document's lists."""

    def __init__(self, root: Element | None) -> None:
        self._lists: dict[str, tuple[str, dict[int, _Level]]] = {}
        self._restarts: dict[tuple[str, int], int] = {}
        self._counts: dict[str, dict[int, int]] = {}
        if root is None:
            return
        shared = {
            _attribute(each, "abstractNumId"): _levels(each) for each in root.iter("{*}abstractNum")
        }
        for each in root.iterfind("{*}num"):
            name, base = _attribute(each, "numId"), _value(each, "abstractNumId") or ""
            self._lists[name] = base, shared.get(base, {}) | _levels(each)
            for change in each.iterfind("{*}lvlOverride"):
                if start := _value(change, "startOverride"):
                    depth = _whole_number(_attribute(change, "ilvl"), 0)
                    self._restarts[name, depth] = _whole_number(start, 1)

    def next_label(self, name: str, written_depth: str | None, style: str | None) -> str:
        base, levels = self._lists.get(name, ("", {}))
        of_style = next((n for n, each in levels.items() if style and each.style == style), 0)
        depth = _whole_number(written_depth, of_style)
        if depth not in levels:
            return ""
        counts = self._counts.setdefault(base, {})
        following = counts.get(depth, levels[depth].start - 1) + 1
        counts[depth] = self._restarts.pop((name, depth), following)
        for deeper, level in levels.items():
            if deeper > depth and depth < level.restart:
                counts.pop(deeper, None)

        def number(found: re.Match[str]) -> str:
            level = levels.get(at := int(found[1]) - 1)
            return numeral(counts.get(at, level.start), level.form) if level else ""

        level = levels[depth]
        return "" if level.form == "bullet" else re.sub("%([1-9])", number, level.pattern[:100])


def _levels(definition: Element) -> dict[int, _Level]:
    return {
        depth: _Level(
            _value(each, "numFmt") or "decimal",
            _value(each, "lvlText") or "",
            _whole_number(_value(each, "start"), 1),
            _whole_number(_value(each, "lvlRestart"), depth),
            _value(each, "pStyle"),
        )
        for each in definition.iter("{*}lvl")
        if (depth := _whole_number(_attribute(each, "ilvl"), 0)) < 9
    }


class _Reader:
    def __init__(self, styles: Element | None, numbering: Element | None) -> None:
        found = [] if styles is None else styles.findall("{*}style")
        self._styles = {_attribute(each, "styleId"): each for each in found}
        self._inherited: dict[tuple[str | None, ...], str | None] = {}
        self._numbering = _Numbering(numbering)
        self._has_article = False

    def pieces(self, parent: Element) -> Iterator[Piece]:
        for node in parent.iterchildren("{*}*"):
            name = local_name(node)
            if name == "p":
                yield from self._paragraph(node)
            elif name == "tbl":
                after_an_article = self._has_article
                yield from table_or_lines(self._rows(node), after_an_article)
            elif name not in _SKIPPED:
                yield from self.pieces(node)

    def _of_style(self, name: str | None, *path: str) -> str | None:
        """Return a property of a style, or of the one that it is based on."""
        key = (name, *path)
        if key not in self._inherited:
            value = None
            for _ in range(_DEEPEST_STYLE):
                style = self._styles.get(name or "")
                if style is None or (value := _value(style, *path)) is not None:
                    break
                name = _value(style, "basedOn")
            self._inherited[key] = value
        return self._inherited[key]

    def _paragraph(self, node: Element) -> Iterator[Piece]:
        style = _value(node, "pPr", "pStyle")
        boxes: list[Piece] = []
        text = "".join(self._words(node, style, boxes))
        series = _value(node, "pPr", "numPr", "numId") or self._of_style(
            style, "pPr", "numPr", "numId"
        )
        if series and _value(node, "pPr", "rPr", "del") is None:
            depth = _value(node, "pPr", "numPr", "ilvl") or self._of_style(
                style, "pPr", "numPr", "ilvl"
            )
            text = f"{self._numbering.next_label(series, depth, style)} {text}"
        yield from boxes
        for line in text.split("\n"):
            self._has_article = self._has_article or is_article(line)
            if line.strip():
                yield line

    def _words(self, parent: Element, style: str | None, boxes: list[Piece]) -> Iterator[str]:
        for node in parent.iterchildren("{*}*"):
            name = local_name(node)
            if name == "t":
                yield (node.text or "").replace("\n", " ")
            elif name in _SIGNS:
                yield _SIGNS[name]
            elif name == "txbxContent":
                boxes += self.pieces(node)
            elif name == "r":
                yield self._run(node, style, boxes)
            elif name not in _SKIPPED:
                yield from self._words(node, style, boxes)

    def _run(self, run: Element, style: str | None, boxes: list[Piece]) -> str:
        text = "".join(self._words(run, style, boxes))
        properties = run.find("{*}rPr")
        own = {} if properties is None else {
            local_name(each): _attribute(each, "val") for each in properties.iterchildren("{*}*")
        }  # fmt: skip

        def is_on(name: str) -> bool:
            inherited = (self._of_style(each, "rPr", name) for each in (own.get("rStyle"), style))
            value = next((each for each in (own.get(name), *inherited) if each is not None), "0")
            return value not in ("0", "false", "off")

        if is_on("vanish"):
            return ""
        if text.strip() == "o" and own.get("vertAlign") == "superscript":
            text = text.replace("o", "º")
        if is_on("strike") or is_on("dstrike"):
            return "\n".join(map(strikes.marked, text.split("\n")))
        return text

    def _rows(self, table: Element) -> list[list[Box]]:
        return [
            [
                Box([*self.pieces(cell)], span(_value(cell, "tcPr", "gridSpan")))
                for cell in _nearest(row, "tc")
            ]
            for row in _nearest(table, "tr")
        ]


def _nearest(parent: Element, name: str) -> Iterator[Element]:
    """Yield the children of a name, also from inside content controls."""
    for node in parent.iterchildren("{*}*"):
        if local_name(node) == name:
            yield node
        elif local_name(node) in ("sdt", "sdtContent", "customXml"):
            yield from _nearest(node, name)
