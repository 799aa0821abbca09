"""A record's revisions, each with what it changed."""

import difflib
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.utils.html import format_html, format_html_join

from catalog.records.kinds import Kind
from catalog.records.models import Revision
from catalog.records.write.merging import contrast

# Comparing word by word takes quadratic time.
_MOST_WORDS = 3000
# The parts of a URN count as words.
_WORD = re.compile(r"[^\s:;]+[:;]?\s*|[:;]\s*")


class Difference(NamedTuple):
    label: str
    # HTML, with `del` and `ins`.
    marked: str


def differences(kind: Kind[Any], before: str, after: str) -> list[Difference]:
    """Compare two contents, given as JSON, field by field."""
    contents = (kind.decode(text) if text else None for text in (before, after))
    return [Difference(label, marked(old, new)) for label, old, new in contrast(kind, *contents)]


def marked(before: str, after: str, shows_removed: bool = True) -> str:
    """Merge two texts into HTML that marks the words taken out and put in."""
    old, new = _WORD.findall(before), _WORD.findall(after)
    if len(old) + len(new) > _MOST_WORDS:
        old, new = [before], [after]
    pieces = []
    for change, a, b, c, d in difflib.SequenceMatcher(None, old, new).get_opcodes():
        if change != "equal" and b > a and shows_removed:
            pieces.append(format_html("<del>{}</del>", "".join(old[a:b])))
        if d > c:
            html = "{}" if change == "equal" else "<ins>{}</ins>"
            pieces.append(format_html(html, "".join(new[c:d])))
    return format_html_join("", "{}", ([piece] for piece in pieces))


def with_differences(
    kind: Kind[Any], newest_first: Sequence[Revision], earlier: str
) -> Iterator[tuple[Revision, list[Difference]]]:
    """Pair each revision with what it changed. `earlier` is the content before them all."""
    contents = [*(revision.content for revision in newest_first), earlier]
    for revision, before in zip(newest_first, contents[1:], strict=True):
        yield revision, differences(kind, before, revision.content)
