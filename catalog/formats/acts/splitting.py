"""Splits the lines of an act's text into its parts."""

from collections.abc import Iterable

from catalog.formats.acts import landmarks
from catalog.formats.acts.lines import Line, prepare
from catalog.formats.acts.model import HEADINGS, Act, Annex, Closing, Provision, Wording
from catalog.formats.acts.notes import says_changed
from catalog.formats.acts.opening import plain_blocks, read_opening
from catalog.formats.acts.outline import Outline, is_name
from catalog.formats.acts.quotes import is_title, read_quote, starts_quote
from catalog.formats.acts.tables import Piece, with_drawn_tables
from catalog.formats.acts.tree import Tree
from catalog.formats.acts.wrapping import looks_wrapped, unwrapped

_LONGEST_SIGNATURE = 150
_LONGEST_LIST = 15


def split_lines(lines: Iterable[Piece], is_printed: bool = False) -> Act:
    """Split lines of text, and any tables among them, into an act's parts.

    Wrapped lines are joined. Print does not show what was struck out, so with `is_printed` a
    repeated provision's last wording stands.

    >>> [each.id for each in split_lines(["Art. 1º Valem:", "I - o prazo."]).provisions]
    ['art1', 'art1_cpt', 'art1_cpt_inc1']
    """
    pieces = [*with_drawn_tables(lines)]
    if is_printed or looks_wrapped(pieces):
        pieces = unwrapped(pieces)
    return _Splitter(Outline(prepare(pieces)), is_printed).act()


class _Splitter:
    """Reads the parts in turn. Each step starts where the last one stopped."""

    def __init__(self, outline: Outline, is_printed: bool) -> None:
        self._outline, self._lines, self._is_printed = outline, outline.lines, is_printed
        self._at = 0
        # For each Art. 1, by the line where its title or headings start.
        self._fresh_starts = {
            outline.first_title(outline.first_heading(at, 0), 0): at
            for at, line in enumerate(self._lines)
            if (label := line.article) and label.number in ("1", "1u")
        }

    def act(self) -> Act:
        self._at = self._end_of_opening()
        act = read_opening(self._lines[: self._at])
        act.provisions = self._provisions("")
        act.closing = self._closing(act.former)
        while self._at < len(self._lines):
            act.annexes.append(self._annex(f"anx{len(act.annexes) + 1}"))
        return act

    def _end_of_opening(self) -> int:
        outline, end = self._outline, len(self._lines)
        if not end:
            return 0
        article = 0 if self._lines[0].article else outline.next_article[0]
        # A page may bear a date above the act's name, or list its annexes there.
        dateline = min((at for at in outline.datelines if at > 1), default=end)
        if article == end:
            return min(dateline, outline.next_annex[0])
        if dateline < article and outline.next_annex[dateline] < article:
            return dateline
        return outline.first_heading(article, 0)

    def _provisions(self, prefix: str) -> list[Provision]:
        outline, tree = self._outline, Tree(prefix, last_stands=self._is_printed)
        first = self._lines[self._at].label if self._at < len(self._lines) else None
        if first is None or not (self._lines[self._at].article or first.sort in HEADINGS):
            return []
        title = ""
        while (at := self._at) < len(self._lines):
            line = self._lines[at]
            if not title and starts_quote(outline, at, tree):
                self._at = read_quote(outline, at, tree)
                continue
            if not title and tree.last_article and self._ends_provisions(tree):
                break
            if not line.opening and (label := tree.accepted(line)):
                tree.add(label, line, title)
                title = ""
            elif (
                not title
                and is_title(outline, at, tree, line.text)
                and not self._lines[at + 1].opening
            ):
                title = line.text
            else:
                tree.add_words(f"{title} {line.text}".strip(), line)
                title = ""
            self._at += 1
        return tree.provisions()

    def _ends_provisions(self, tree: Tree) -> bool:
        outline, at = self._outline, self._at
        line = self._lines[at]
        if at in self._fresh_starts and self._starts_again(self._fresh_starts[at], tree):
            return True
        if line.table or (line.label and at not in outline.datelines):
            return False
        following = outline.article_after(at)
        step = following.base - tree.last_article if following else -1
        if at in outline.annex_headings:
            return step != 1 and not self._lists_annexes(tree)
        if following and outline.next_article[at] < outline.next_annex[at] and following.base > 1:
            # The articles go on, though their numbers may slip.
            return at in outline.datelines and not -2 <= step <= 3
        if tree.awaits_words and tree.sort in HEADINGS:
            return False
        return at in outline.datelines or self._starts_closing(tree)

    def _lists_annexes(self, tree: Tree) -> bool:
        """Tell a list of the act's annexes, in its last article, from the first of them."""
        near = range(self._at + 1, self._at + _LONGEST_LIST)
        is_signed_below = any(at in self._outline.datelines for at in near)
        is_entry = tree.last_words.endswith((":", ";")) or bool(
            landmarks.ANNEX.match(tree.last_words)
        )
        return is_entry or (is_signed_below and self._at + 1 in self._outline.annex_headings)

    def _starts_again(self, article: int, tree: Tree) -> bool:
        """Tell an annex's Art. 1 from a clerk's slip, and from a new wording of the act's own."""
        line = self._lines[article]
        if line.label is None or not tree.repeats(line.label, Line("", "")):
            return tree.last_article > 1 and self._at < article
        if tree.last_article == 1 and (says_changed(line.notes) or self._at == article):
            return False
        following = self._outline.article_after(article)
        return self._at < article or (following is not None and following.base == 2)

    def _starts_closing(self, tree: Tree) -> bool:
        """Tell whether a line below the last article starts a closing that has no dateline yet."""
        line = self._lines[self._at]
        text = line.text
        if landmarks.ORDER_TO_PUBLISH.match(text):
            return True
        if landmarks.AFTERWORD.match(text) and text[0] != "*":
            return True
        if not self._lines[self._at - 1].text.endswith((".", '"', "”", ")")):
            return False
        if landmarks.FINAL_CLAUSE.match(tree.last_words) and text[:1].isupper() and is_name(line):
            return not line.is_struck
        below = self._lines[self._at + 1].text if self._at + 1 < len(self._lines) else ""
        is_signed = is_name(line) and len(below) < 80 and landmarks.OFFICE.match(below)
        return len(text) < _LONGEST_SIGNATURE and bool(landmarks.SEAT.match(text) or is_signed)

    def _end_of_part(self) -> int:
        """Return where the next annex starts."""
        ahead = range(self._at, len(self._lines))
        starts = (n for n in ahead if n in self._outline.annex_headings or n in self._fresh_starts)
        return next(starts, len(self._lines))

    def _closing(self, former: list[Wording]) -> Closing:
        start, self._at = self._at, self._end_of_part()
        lines, closing = self._lines[start : self._at], Closing()
        dated = next((n for n in range(start, self._at)[:12] if n in self._outline.datelines), None)
        taken = 0
        if dated is not None:
            closing.place, closing.date = self._outline.datelines[dated]
            if dated - start < 3 and not any(x.table or x.cut for x in lines[: dated - start + 1]):
                taken = dated - start + 1
                closing.dateline = "\n".join(line.whole for line in lines[:taken])
        for line in lines[taken:]:
            is_short = 0 < len(line.text) < _LONGEST_SIGNATURE and not line.cut
            if (
                not is_short
                or landmarks.AFTERWORD.match(line.text)
                or landmarks.EPIGRAFE.match(line.text)
            ):
                break
            closing.signatures.append(line.whole)
            taken += 1
        closing.blocks = plain_blocks(lines[taken:], former)
        return closing

    def _annex(self, name: str) -> Annex:
        outline, start = self._outline, self._at
        annex, first = Annex(name), self._lines[start]
        article = start if first.article else outline.next_article[start]
        has_articles = article < outline.next_annex[start]
        is_named = start in outline.annex_headings or not (first.label or first.table)
        if is_named and not first.cut:
            annex.label = first.whole
            start += 1
        self._at = (
            outline.first_heading(article, start) if has_articles else outline.next_annex[self._at]
        )
        annex.blocks = plain_blocks(self._lines[start : self._at], annex.former)
        if has_articles:
            annex.provisions = self._provisions(f"{name}_")
            annex.closing = self._closing(annex.former)
        return annex
