"""CSV and TSV, with any usual delimiter, encoding and line end."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TextIO

from catalog.formats.decoding import detect_encoding, doubts, open_text
from catalog.formats.problems import InputError, error
from catalog.formats.tables.sheet import Line, Sheet, cell_text

_DELIMITERS = ",;\t|"
_SAMPLE = 1 << 16
_LONGEST_CELL = 1 << 20
_LONGEST_LINE = 10_000_000
_SEPARATOR_HINT = re.compile(r'"?sep=(.)"?\s*$', re.IGNORECASE)
# Around a table that was pasted from a chat or a Markdown page.
_CODE_FENCE = re.compile(r"```\w*\s*$")
_CLOSED_QUOTE = r'"(?:[^"]|"")*+"[ \t]*(?:{}|\r|\n|\Z)'

csv.field_size_limit(_LONGEST_CELL)


def read_delimited(path: Path) -> Sheet:
    """Open a CSV or TSV file as a sheet, detecting its encoding and delimiter."""
    encoding = detect_encoding(path)
    with open_text(path, encoding) as file:
        sample = file.read(_SAMPLE)
    if sample.count("\0") * 100 > len(sample) + 1000:
        raise InputError("file-unknown", "This is not a kind of file that can be imported.")
    return Sheet("", partial(_lines, path, encoding, _delimiter(sample)), doubts(encoding))


def _delimiter(sample: str) -> str:
    """Pick the delimiter that gives the most rows the same width.

    csv.Sniffer is fooled by titles above the table.
    """
    if hint := _SEPARATOR_HINT.match(re.split(r"[\r\n]", sample)[0]):
        return hint[1]

    def score(delimiter: str) -> tuple[float, int]:
        rows = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter)
        widths = [len(row) for row in itertools.islice(rows, 200) if row]
        split = Counter(width for width in widths if width > 1)
        if not split:
            return 0, 0
        width, alike = split.most_common(1)[0]
        # URNs hold `;` and prose holds `,`, but only the true delimiter splits the header too.
        return (split.total() + alike) / len(widths), width

    best = max(_DELIMITERS, key=score)
    lines = [line for line in sample.splitlines()[:200] if line.strip()]
    only_urns = all(re.fullmatch(r'\s*"?\S*urn:lex:[^\s"]+"?\s*', line) for line in lines[1:])
    # A bare list of URNs, unless its first line shows columns.
    if lines and only_urns and ("urn:lex:" in lines[0] or best not in lines[0]):
        return "\t"
    return best


def _bounded_lines(file: TextIO) -> Iterator[str]:
    for number, line in enumerate(iter(partial(file.readline, _LONGEST_LINE + 1), ""), 1):
        if len(line) > _LONGEST_LINE:
            raise InputError(
                "line-too-long",
                "Line {line} is longer than {longest} characters. Put each row on its own line.",
                line=number,
                longest=_LONGEST_LINE,
            )
        yield line


def _lines(path: Path, encoding: str, delimiter: str) -> Iterator[Line]:
    raw: list[str] = []

    def remembered(file: Iterator[str]) -> Iterator[str]:
        for line in file:
            raw.append(line)
            yield line

    with open_text(path, encoding) as file:
        source = _bounded_lines(file)
        # Lines that an unclosed quote swallowed, to be read again; the next one is last.
        again: list[str] = []
        number = 0
        while True:
            lines = itertools.chain(iter(lambda: again.pop() if again else "", ""), source)
            rows = csv.reader(remembered(lines), delimiter=delimiter, skipinitialspace=True)
            try:
                for row in rows:
                    if _swallows(raw, delimiter):
                        raise csv.Error
                    number += 1
                    is_hint = number == 1 and _SEPARATOR_HINT.match(raw[0])
                    if not (is_hint or _CODE_FENCE.match(raw[0])):
                        yield Line(number, [cell_text(cell) for cell in row])
                    raw.clear()
            except csv.Error:
                number += 1
                yield _broken_line(number, raw[0], delimiter)
                again.extend(reversed(raw[1:]))
                raw.clear()
            else:
                return


def _swallows(lines: list[str], delimiter: str) -> bool:
    """Tell whether a row holds a quotation mark that opens a cell and is never closed."""
    text, mark = "".join(lines), re.escape(delimiter)
    if len(lines) == 1:
        left_open = rf'(?:\A|{mark}) *"(?:[^"]|"")*+\Z'
        return text.count('"') % 2 == 1 and bool(re.search(left_open, text))
    cell = rf' *+(?:{_CLOSED_QUOTE.format(mark)}|(?!")[^{mark}\r\n]*+(?:{mark}|\r|\n|\Z))'
    return not re.fullmatch(rf"(?:{cell})*+", text)


def _broken_line(number: int, text: str, delimiter: str) -> Line:
    problem = error(
        "row-unreadable",
        "",
        "A quotation mark in this row is never closed, or a cell is longer than {longest} "
        "characters. Mend the row and import the file again.",
        longest=_LONGEST_CELL,
    )
    return Line(number, [cell_text(cell) for cell in text.split(delimiter)], problem)
