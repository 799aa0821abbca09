"""An ementa's markup: escaped text with nested `p b i u s sup sub`, safe in XML and in HTML."""

import html
import re

from catalog.formats import xml
from catalog.formats.text import collapse

TAGS = ("p", "b", "i", "u", "s", "sup", "sub")
_DEEPEST = 50
_TAG = re.compile(rf'<(/?)({"|".join(TAGS)})( xml:lang="{xml.LANGUAGE_TAG.pattern}")?>')
_UNESCAPED = re.compile(r"[<>\r]|&(?!amp;|lt;|gt;|#13;)")
_ENTITY = re.compile(r"&(?:amp|lt|gt|#13);")


def from_plain(text: str) -> str:
    return xml.escape(text)


def to_plain(markup: str) -> str:
    if "<" in markup:
        markup = _TAG.sub(lambda tag: " " if tag[2] == "p" else "", markup)
    return collapse(html.unescape(markup))


def is_valid(markup: str) -> bool:
    """Tell whether the permitted tags pair up and all else is escaped."""
    if "<" not in markup:
        return not _UNESCAPED.search(markup)
    open_tags: list[str] = []
    for tag in _TAG.finditer(markup):
        if not tag[1]:
            open_tags.append(tag[2])
        elif tag[3] or not open_tags or open_tags.pop() != tag[2]:
            return False
        if len(open_tags) > _DEEPEST:
            return False
    return not open_tags and not _UNESCAPED.search(_TAG.sub(" ", markup))


def from_typed(text: str) -> str:
    """Turn typed text into markup. The permitted tags count if they pair up; all else is text."""

    def escaped(piece: str) -> str:
        return xml.escape(_ENTITY.sub(lambda entity: html.unescape(entity[0]), piece))

    parts, position = [], 0
    for tag in _TAG.finditer(text):
        parts += [escaped(text[position : tag.start()]), tag[0]]
        position = tag.end()
    markup = "".join([*parts, escaped(text[position:])])
    return markup if is_valid(markup) else escaped(text)


def to_typed(markup: str) -> str:
    """Return the easiest text to edit that `from_typed` turns back into this markup."""
    plain = html.unescape(markup)
    return plain if "<" not in markup and from_typed(plain) == markup else markup
