"""Tells tables of data from those that lay out a page, and reads tables drawn with `|`."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from catalog.formats.acts.labels import read_label
from catalog.formats.acts.landmarks import ENACTS, EPIGRAFE, read_dateline
from catalog.formats.acts.model import ARTICLE, Cell, Table
from catalog.formats.acts.strikes import START, marked, split_struck, unmarked
from catalog.formats.text import collapse

# What a reader gives: a line of text, or a table.
Piece = str | Table
_ARTICLE_WITH_WORDS = re.compile(r"(?is)\s*art(?:igo)?[\s.,]*(?:\d|[úu]nico|primeiro)\S*\s.{16}")
_WIDEST_SPAN = 1000
# A rule may cross only some of the columns.
_CROSSING_RULE = re.compile(r"\|[-=_]{3,}+(?=\|)")
_RULE = re.compile(r"[-=_+|: ]*")


class Box(NamedTuple):
    """A cell as its file has it."""

    pieces: list[Piece]
    columns: int = 1
    rows: int = 1


def span(written: str | None) -> int:
    """Read how many columns or rows a cell takes."""
    digits = (written or "").strip()[:4]
    return min(max(int(digits), 1), _WIDEST_SPAN) if digits.isdecimal() else 1


def is_article(line: str) -> bool:
    """Tell whether a line is an article with its words, and no mere entry in a list."""
    return bool(_ARTICLE_WITH_WORDS.match(unmarked(line[:200])))


def table_or_lines(rows: list[list[Box]], after_an_article: bool) -> list[Piece]:
    """Return a table of data as a Table, and any other as the lines in its cells."""
    rows = [row for row in rows if any(box.pieces for box in row)]
    pieces = [piece for row in rows for box in row for piece in box.pieces]
    lines = [piece for piece in pieces if isinstance(piece, str)]
    if len(lines) < len(pieces) or _lays_out(rows, lines, after_an_article):
        return pieces
    table, struck = Table([]), []
    for row in rows:
        parts = [split_struck("\n".join(map(str, box.pieces))) for box in row]
        if any(cut for _, cut in parts):
            struck.append(marked(" | ".join(cut for _, cut in parts if cut)))
        if any(live.strip() for live, _ in parts):
            cells = zip(parts, row, strict=True)
            table.rows.append([Cell(collapse(p[0]), box.columns, box.rows) for p, box in cells])
    return [table, *struck] if table.rows else [*struck]


def _lays_out(rows: list[list[Box]], lines: list[str], after_an_article: bool) -> bool:
    if all(sum(bool(box.pieces) for box in row) < 2 for row in rows):
        return True
    plain = [collapse(unmarked(line)) for line in lines]
    if not after_an_article:
        opens_act = any(EPIGRAFE.match(line) or ENACTS.search(line) for line in plain)
        labels = map(read_label, plain)
        return len(rows) < 3 or opens_act or any(x and x.sort == ARTICLE for x in labels)
    if len(rows) < 3 and any(map(read_dateline, plain)):
        return True
    # A table of fines names articles in its cells, but a page's frame has one long column of them.
    return any(
        sum(is_article(str(piece)) for piece in box.pieces) > 1 for row in rows for box in row
    )


def with_drawn_tables(pieces: Iterable[Piece]) -> Iterator[Piece]:
    """Replace each run of lines like `| 12 | Obras |` by a Table."""
    for is_drawn, run in groupby(pieces, _is_drawn):
        if not is_drawn:
            yield from run
            continue
        lines = [str(line).strip() for line in run]
        if table := _drawn_table(lines):
            yield table
        else:
            yield from lines


def _is_drawn(piece: Piece) -> bool:
    if not isinstance(piece, str):
        return False
    line = piece.strip()
    if line[:1] == "|":
        return line[-1] == "|" and START not in line
    return line[:3] in ("___", "+--", "+==") and bool(_RULE.fullmatch(line))


def _drawn_table(lines: list[str]) -> Table | None:
    bands = [[*band] for is_rule, band in groupby(lines, _is_rule) if not is_rule]
    if len(lines) < 2 or not bands:
        return None
    edges = _edges(max((line for band in bands for line in band), key=lambda x: x.count("|")))
    rows = []
    for band in bands:
        # Where rules part the rows, the lines between two rules are one row.
        is_one_row = len(bands) > 2 or (len(bands) == 2 and band is bands[0])
        for _, alike in groupby(band, lambda line: line.count("|")):
            group = [*alike]
            rows += [_row(group, edges)] if is_one_row else [_row([x], edges) for x in group]
    rows = [row for row in rows if any(cell.text for cell in row)]
    return Table(rows) if rows else None


def _is_rule(line: str) -> bool:
    return bool(_RULE.fullmatch(line)) and ("--" in line or "==" in line or "__" in line)


def _edges(line: str) -> list[int]:
    return [found.start() for found in re.finditer(r"\|", line)]


def _row(lines: list[str], edges: list[int]) -> list[Cell]:
    columns = zip(*(_CROSSING_RULE.sub("|", line).split("|")[1:-1] for line in lines), strict=True)
    texts = [" ".join(" ".join(column).split()) for column in columns]
    if len(texts) == len(edges) - 1:
        return [*map(Cell, texts)]
    spans = (bisect_right(edges, b) - bisect_right(edges, a) for a, b in pairwise(_edges(lines[0])))
    return [Cell(text, max(width, 1)) for text, width in zip(texts, spans, strict=True)]
