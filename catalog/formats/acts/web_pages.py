"""Reads the lines and tables of a saved web page, without the site's menus and scripts."""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache, partial

from lxml import etree

from catalog.formats.acts import strikes
from catalog.formats.acts.labels import read_label
from catalog.formats.acts.landmarks import ANNEX, EMENTA, ENACTS, EPIGRAFE, read_dateline
from catalog.formats.acts.numerals import numeral
from catalog.formats.acts.tables import Box, Piece, is_article, span, table_or_lines
from catalog.formats.documents.causes import TOO_COSTLY, UnreadableError
from catalog.formats.documents.flowing import decode_markup
from catalog.formats.text import collapse

_BLOCK_NAMES = """address article aside blockquote body br caption center dd details div dl dt
fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr li main menu nav ol p pre
section summary table td th tr ul"""
_BLOCKS = frozenset(_BLOCK_NAMES.split())
_UNSEEN = frozenset(
    ["script", "style", "title", "template", "xml", "select", "button", "svg", "iframe", "textarea"]
)
_AROUND_TAGS = frozenset(["nav", "aside", "footer", "header", "menu"])
_AROUND = re.compile(
    r"(?i)(?<![a-z])(?:menu|nav(?:bar|igation)?|breadcrumbs?|cookies?|modal|sidebar|footer|rodape"
    r"|banner|contentinfo|toolbar|share|social|btn|sr-only|dropdown|tooltip-inner)(?![a-z])"
)
_HIDDEN = re.compile(r"(?i)display\s*:\s*none")
_STRUCK_CLASS = re.compile(
    r"(?i)(?<![\w-])(?:desativado|riscado|tachado|strike|(?:text-)?line-through)\b"
)
# A browser carries these across paragraphs, and the parser would not, so they become text.
_STRIKE_TAG = re.compile(r"(?i)<(/?)s(?:trike)?(?:\s[^<>]{0,500})?>")
_ON, _OFF = "\ufdd0", "\ufdd1"
# So does the commonest tag, `<br>`, which saves the parser three calls each time.
_BREAK = "\ufdd2"
_LIST_FORMATS = {"I": "upperRoman", "i": "lowerRoman", "a": "lowerLetter", "A": "upperLetter"}
_DEEPEST_TABLE = 12
# The parser searches every open element for each stray end tag.
_DEEPEST = 20_000


def page_pieces(data: bytes) -> list[Piece]:
    """Return a page's lines and tables, with struck-out words marked."""
    text = _STRIKE_TAG.sub(lambda found: _OFF if found[1] else _ON, decode_markup(data))
    text = text.replace("<br>", _BREAK)
    collector = _Collector()
    parser = etree.HTMLParser(target=collector, encoding="utf-8", huge_tree=True)  # type: ignore[call-overload]
    # The parser would drop what follows a misplaced end of the page.
    text = re.sub(r"</(?:html|body|HTML|BODY)>", "", text)
    etree.fromstring(text.replace("\0", "").encode(errors="replace") or b" ", parser)
    return collector.pieces


@lru_cache(maxsize=32)
def _struck_classes(sheet: str) -> frozenset[str]:
    """Return the classes that a style sheet strikes out wherever they are."""
    rules = (rule.rpartition("{") for rule in sheet.split("}") if "line-through" in rule)
    selectors = (each.split() for names, _, _ in rules for each in names.split(","))
    last = (re.fullmatch(r"\w*\.([\w-]+)", each[-1]) for each in selectors if each)
    return frozenset(found[1] for found in last if found)


class _Collector:
    """A parser's target. It builds no tree, whose depth the parser would limit."""

    def __init__(self) -> None:
        self.pieces: list[Piece] = []
        self._parts: list[str] = []
        # For each open element: its tag, and what to do at its end.
        self._open: list[tuple[str, list[Callable[[], None]]]] = []
        # How many open elements are of each kind.
        self._within = dict.fromkeys(["unseen", "struck", "a", "pre", "sup", "li"], 0)
        self._strike_tags = self._articles = self._names = 0
        self._has_own_words = False
        self._classes: set[str] = set()
        self._tables: list[list[list[Box]]] = []
        self._lists: list[tuple[str, list[int]]] = []
        self._number = ""
        # The positions of lines that are only a link, since the last article.
        self._links: list[int] = []

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        endings: list[Callable[[], None]] = []
        self._open.append((tag, endings))
        if len(self._open) > _DEEPEST:
            raise UnreadableError(TOO_COSTLY)
        if tag in _BLOCKS and self._parts:
            self._end_line()
        if tag in ("br", "img"):
            return
        if not attributes:
            # The parser's own empty mapping is slow.
            attributes = {}
        if tag in _UNSEEN:
            self._enter("unseen", endings)
        elif tag in ("pre", "sup", "li") or (tag == "a" and "href" in attributes):
            self._enter(tag, endings)
        style, names = attributes.get("style", ""), attributes.get("class", "")
        is_struck, is_hidden, is_around = _looks(
            style, names, attributes.get("id", "") + " " + attributes.get("role", "")
        )
        if is_struck or tag == "del" or (names and not self._classes.isdisjoint(names.split())):
            self._enter("struck", endings)
        if is_around or is_hidden or tag in _AROUND_TAGS or "hidden" in attributes:
            if tag in _BLOCKS:
                state = len(self.pieces), self._articles, self._names
                endings.append(partial(self._end_around, tag, *state))
            elif tag == "a" or is_hidden:
                self._enter("unseen", endings)
        if tag in ("table", "tr", "td", "th"):
            self._start_in_table(tag, attributes, endings)
        elif tag in ("ol", "ul", "li"):
            self._start_in_list(tag, attributes, endings)

    def end(self, _tag: str) -> None:
        tag, endings = self._open.pop()
        if tag in _BLOCKS and self._parts:
            self._end_line()
        for ending in reversed(endings):
            ending()

    def data(self, text: str) -> None:
        within = self._within
        if within["unseen"]:
            if self._open[-1][0] == "style" and "line-through" in text:
                self._classes |= _struck_classes(text)
        elif _BREAK in text or (within["pre"] and "\n" in text):
            first, *others = (text.replace("\n", _BREAK) if within["pre"] else text).split(_BREAK)
            if first:
                self.data(first)
            for line in others:
                if self._parts:
                    self._end_line()
                if line:
                    self.data(line)
        elif _ON in text or _OFF in text:
            for part in re.split(f"([{_ON}{_OFF}])", text):
                if part in (_ON, _OFF):
                    self._strike_tags = max(self._strike_tags + (1 if part == _ON else -1), 0)
                else:
                    self.data(part)
        elif text.isspace() or not text:
            if self._parts:
                self._parts.append(text)
        else:
            if within["sup"] and text.strip() in ("o", "a"):
                text = text.replace("o", "º").replace("a", "ª").lstrip()
            self._has_own_words = self._has_own_words or (
                not within["a"] and text.strip() not in "|>»/-"
            )
            self._parts.append(
                strikes.marked(text) if within["struck"] or self._strike_tags else text
            )

    def close(self) -> None:
        self._end_line()
        self._drop_links()

    def _enter(self, kind: str, endings: list[Callable[[], None]]) -> None:
        self._within[kind] += 1
        endings.append(partial(self._leave, kind))

    def _leave(self, kind: str) -> None:
        self._within[kind] -= 1

    def _end_line(self) -> None:
        if not self._parts:
            return
        line, is_link = "".join(self._parts), not self._has_own_words
        self._parts, self._has_own_words = [], False
        if not self._within["pre"]:
            line = collapse(line) if "\n" in line else line
        elif line[:1] == "|":
            self.pieces.append(line)
            return
        start = strikes.unmarked(line[:200]).strip()
        if "  " in start or "\xa0" in start:
            start = collapse(start)
        if self._number and not read_label(start):
            line = f"{self._number} {line}"
        self._number = ""
        is_name = not self._articles and bool(EPIGRAFE.match(start) or EMENTA.match(start))
        if is_link and self._within["li"] and (not self._articles or not read_label(start)):
            return
        if start[:3] in ("Art", "ART") and not is_link and is_article(start):
            self._articles += 1
            self._links = []
        elif is_name:
            if not self._names:
                self._drop_links()
            self._names += 1
        elif is_link and not self._tables and not _belongs_to_act(start):
            self._links.append(len(self.pieces))
        self.pieces.append(line)

    def _drop_links(self) -> None:
        """Blank the bare links above an act's name or below its last article: they are menus."""
        for at in self._links:
            self.pieces[at] = ""
        self._links = []

    def _cut(self, start: int) -> list[Piece]:
        taken = self.pieces[start:]
        del self.pieces[start:]
        while self._links and self._links[-1] >= start:
            self._links.pop()
        return taken

    def _end_around(self, tag: str, start: int, articles: int, names: int) -> None:
        """Drop what looks like part of the site, unless the act turned out to be inside it."""
        if self._articles > articles or tag == "body" or (tag == "header" and self._names > names):
            return
        lines = [piece for piece in self.pieces[start : start + 40] if isinstance(piece, str)]
        if tag in _AROUND_TAGS or not any(ENACTS.search(x) or read_dateline(x) for x in lines):
            self._cut(start)

    def _start_in_table(
        self, tag: str, attributes: Mapping[str, str], endings: list[Callable[[], None]]
    ) -> None:
        if tag == "table":
            if len(self._tables) < _DEEPEST_TABLE:
                self._tables.append([[]])
                endings.append(partial(self._end_table, self._articles > 0))
        elif not self._tables:
            return
        elif tag == "tr":
            self._tables[-1].append([])
        elif len(self._tables) < _DEEPEST_TABLE:
            box = Box([], span(attributes.get("colspan")), span(attributes.get("rowspan")))
            self._tables[-1][-1].append(box)
            endings.append(partial(self._end_cell, box, len(self.pieces), self._strike_tags))

    def _end_cell(self, box: Box, start: int, strike_tags: int) -> None:
        box.pieces.extend(self._cut(start))
        self._strike_tags = min(self._strike_tags, strike_tags)

    def _end_table(self, after_an_article: bool) -> None:
        self.pieces += table_or_lines(self._tables.pop(), after_an_article)

    def _start_in_list(
        self, tag: str, attributes: Mapping[str, str], endings: list[Callable[[], None]]
    ) -> None:
        if tag != "li":
            is_numbered = tag == "ol" and "none" not in attributes.get("style", "")
            form = _LIST_FORMATS.get(attributes.get("type", ""), "decimal") if is_numbered else ""
            self._lists.append((form, [span(attributes.get("start"))]))
            endings.append(self._end_list)
        elif self._lists and self._lists[-1][0]:
            form, count = self._lists[-1]
            sign = " -" if form == "upperRoman" else "." if form == "decimal" else ")"
            self._number = numeral(count[0], form) + sign
            count[0] += 1

    def _end_list(self) -> None:
        self._lists.pop()
        self._number = ""


def _belongs_to_act(link: str) -> bool:
    return bool(read_label(link.lstrip('"“')) or ANNEX.match(link) or link[:1] in '("“.')


@lru_cache(maxsize=1024)
def _looks(style: str, classes: str, other_names: str) -> tuple[bool, bool, bool]:
    """Tell whether an element is struck out, is hidden, and is named as a part of the site."""
    return (
        "line-through" in style.lower() or bool(_STRUCK_CLASS.search(classes)),
        bool(_HIDDEN.search(style)),
        bool(_AROUND.search(f"{classes} {other_names}")),
    )
