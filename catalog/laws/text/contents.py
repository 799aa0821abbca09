"""An act's table of contents: its headings and annexes, each with its articles' numbers."""

import re
from collections.abc import Iterator
from html import escape

from catalog.formats.acts.model import ARTICLE, HEADINGS, Act, Provision

_WORD_AND_SIGNS = re.compile(r"(?i)^art(?:igo)?[.\s]*|[\s.:–-]+$")
_DEEPEST = 2


def contents_html(act: Act, annex_word: str) -> str:
    """Return the items of a list."""
    items = [*_items(act.provisions, 0)]
    for annex in act.annexes:
        items += [_part(annex.id, annex.label or annex_word, 0), *_items(annex.provisions, 1)]
    return "".join(items)


def _part(name: str, words: str, depth: int) -> str:
    link = f'<a class="part" href="#{escape(name)}">{escape(words)}</a>'
    return f'<li class="depth-{min(depth, _DEEPEST)}">{link}</li>'


def _items(provisions: list[Provision], top: int) -> Iterator[str]:
    depths, depth = {"": top - 1}, top
    links: list[str] = []

    def articles() -> str:
        html = f'<li class="articles depth-{min(depth, _DEEPEST)}">Art. {" ".join(links)}</li>'
        return html if links else ""

    for each in provisions:
        if each.sort == ARTICLE:
            number = escape(_WORD_AND_SIGNS.sub("", each.label) or each.id)
            links.append(f'<a href="#{escape(each.id)}" aria-label="Art. {number}">{number}</a>')
        elif each.sort in HEADINGS:
            yield articles()
            links.clear()
            depth = depths[each.id] = depths.get(each.parent, top - 1) + 1
            yield _part(each.id, " – ".join(filter(None, [each.label, each.text])), depth)
    yield articles()
