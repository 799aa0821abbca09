"""How an act was split, as editors are shown it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from catalog.formats.acts.model import (
    ARTICLE,
    HEADINGS,
    Act,
    Closing,
    Provision,
    Quote,
    block_lines,
    with_quoted,
)
from catalog.laws.text.editable import as_text

_DEEPEST = 5


class Part(NamedTuple):
    # A provision's id, or the name of another part.
    name: str
    text: str
    provision: Provision | None = None
    depth: int = 0
    is_changed: bool = False


def _wordings(act: Act | None) -> dict[str, str]:
    return {each.id: each.text for each in with_quoted(list(act.all_provisions()))} if act else {}


def changes(before: Act, after: Act) -> dict[str, Any]:
    """Say which addresses an edit gives and takes away, and how many words it drops."""
    old, new = _wordings(before), _wordings(after)
    dropped = Counter(as_text(before).split()) - Counter(as_text(after).split())
    return {
        "added": [name for name in new if name not in old],
        "removed": [name for name in old if name not in new],
        "dropped_words": dropped.total(),
    }


def outline(act: Act, before: Act | None) -> list[Part]:
    """List an act's parts in order, marking the provisions that read otherwise `before`."""
    old = _wordings(before)
    parts = [
        _part(_("Letterhead"), block_lines(act.letterhead)),
        Part("Epígrafe", act.epigrafe),
        Part("Ementa", act.ementa),
        _part(_("Preamble"), block_lines(act.preamble)),
        *_provisions(act.provisions, old),
        _closing(act.closing),
    ]
    for annex in act.annexes:
        parts.append(_part(annex.id, [annex.label, *block_lines(annex.blocks)]))
        parts += [*_provisions(annex.provisions, old), _closing(annex.closing)]
    return [part for part in parts if part.text or part.provision]


def _part(name: str, lines: Iterable[str]) -> Part:
    return Part(name, "\n".join(filter(None, lines)))


def _closing(closing: Closing) -> Part:
    lines = [closing.dateline, *closing.signatures, *block_lines(closing.blocks)]
    return _part(_("Closing"), lines)


def _provisions(provisions: list[Provision], old: Mapping[str, str]) -> Iterator[Part]:
    depths: dict[str, int] = {}
    for each in with_quoted(provisions):
        is_top = each.sort in (ARTICLE, *HEADINGS) and "_alt" not in each.id
        depths[each.id] = 0 if is_top else min(depths.get(each.parent, 0) + 1, _DEEPEST)
        loose = block_lines([block for block in each.blocks if not isinstance(block, Quote)])
        text = _part(each.id, [each.title, each.text, *loose]).text
        yield Part(each.id, text, each, depths[each.id], old.get(each.id) != each.text)
