"""Looks ahead through an act's lines, for what decides where a quote or a part ends."""

from catalog.formats.acts.labels import Label
from catalog.formats.acts.landmarks import ANNEX, APPROVED, read_dateline
from catalog.formats.acts.lines import DOUBLE_MARKS, Line, without_closing
from catalog.formats.acts.model import DEPTHS, HEADINGS

_LONGEST_NAME = 250
# How many lines a heading's name may take.
_NAME_LINES = 3


class Outline:
    """An act's lines, and what lies ahead of each. It takes one pass, from the end."""

    def __init__(self, lines: list[Line]) -> None:
        self.lines = lines
        # The place and date of each line that could be a dateline.
        self.datelines: dict[int, tuple[str, str]] = {}
        self.annex_headings: set[int] = set()
        # The position of the first article after each line, or the count of lines.
        self.next_article = [len(lines)] * len(lines)
        self.next_annex = [len(lines)] * len(lines)
        # Whether a quote closes, here or below, before another opens.
        self.closes_ahead = [False] * len(lines)
        # Whether it does so before the next article, too.
        self.closes_soon = [False] * len(lines)
        # The articles whose number comes again before the next dateline or annex.
        self.repeated: set[int] = set()
        self._look_ahead()

    def _look_ahead(self) -> None:
        article = annex = len(self.lines)
        closes = soon = False
        numbers: set[str] = set()
        for at in range(len(self.lines) - 1, -1, -1):
            line = self.lines[at]
            self.next_article[at], self.next_annex[at] = article, annex
            if line.opening:
                closes = soon = False
            elif '"' in line.text or "”" in line.text or line.text.endswith("R)"):
                _, has_mark, note = without_closing(line.text, DOUBLE_MARKS)
                if has_mark or note:
                    closes = soon = True
            self.closes_ahead[at], self.closes_soon[at] = closes, soon
            if label := line.article:
                article, soon = at, False
                if label.number in numbers:
                    self.repeated.add(at)
                numbers.add(label.number)
            elif line.label is None or line.label.is_weak:
                if ANNEX.match(line.text) and len(line.text) < _LONGEST_NAME:
                    self.annex_headings.add(annex := at)
                    numbers = set()
                elif dateline := read_dateline(line.text):
                    self.datelines[at] = dateline
                    numbers, closes, soon = set(), False, False

    def article_after(self, at: int) -> Label | None:
        following = self.next_article[at]
        return self.lines[following].label if following < len(self.lines) else None

    def first_heading(self, article: int, floor: int) -> int:
        """Return where the headings just above an article start, no higher than `floor`.

        Each is wider than the one below it, which leaves out a table of contents.
        """
        start, below = article, self.lines[article].label
        for at in range(article - 1, floor - 1, -1):
            line = self.lines[at]
            label = line.label
            if label and below and label.sort in HEADINGS and not line.opening:
                if DEPTHS[label.sort] >= DEPTHS[below.sort] and label[:2] != below[:2]:
                    break
                start, below = at, label
            elif start - at > _NAME_LINES or not is_name(line):
                break
        return start

    def first_title(self, heading: int, floor: int) -> int:
        """Return where the name of an approved text starts, above its first heading or article."""
        start = heading
        for at in range(heading - 1, max(floor, heading - _NAME_LINES - 1) - 1, -1):
            if not is_name(self.lines[at]) or at in self.datelines:
                break
            if APPROVED.match(self.lines[at].text):
                start = at
        return start


def is_name(line: Line) -> bool:
    """Tell whether a line could name a heading or an article."""
    text = line.text
    if (line.label and not line.label.is_weak) or line.table or len(text) > _LONGEST_NAME:
        return False
    return not text.endswith((":", ";", ",")) and (
        not text.endswith(".") or text.isupper() or len(text) < 80
    )
