"""Prepares each line for splitting: its label, notes, quotation marks and struck-out words."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

import msgspec

from catalog.formats.acts import strikes
from catalog.formats.acts.labels import Label, read_label
from catalog.formats.acts.landmarks import read_dateline
from catalog.formats.acts.model import ARTICLE, PARAGRAPH, Block, Note, Table
from catalog.formats.acts.notes import take_notes
from catalog.formats.acts.tables import Piece
from catalog.formats.text import collapse

DOUBLE_MARKS, SINGLE_MARKS = '"“”«»„', "'‘’`´"
DOTS = re.compile(
    r"[(\[]? ?(?:[.…_] ?){3,}+[)\]]?[ .;:,]*|[(\[]?…[)\]]?[.;:]?|\(?(?i:omissis)\)?[.;]?"
)
_INVISIBLE = re.compile("[\x00-\x08\x10-\x1b\x7f\xad\u200b\u2060\ud800-\udfff\ufeff-\uffff]")
# Windows' dashes and quotation marks, after a wrong conversion from Latin-1.
_MISLABELLED = re.compile("[\x91-\x97]")
_MARK = re.compile(r"(?:\( ?(N\.?R|A\.?C)\.? ?\)|(?<=[\"”] )(NR|AC))([ .;,\"”]*)$")
_QUOTE_AFTER_COLON = re.compile(
    r"(?<=:) ?(?=[\"“] ?(?:Art|ART|§|Par[áa]grafo|[IVX]+ ?[-–]|[a-z]\)))"
)
_LAST_SENTENCE = re.compile(
    r"(?<=ção|rio)\. (?=[A-Z])(?!(?i:cap[íi]t|se[çc][ãa]|t[íi]tu))"
    r"|\. (?=(?P<heading>(?:CAPÍTULO|Capítulo|SEÇÃO|Seção|TÍTULO) [IVXL]+$))"
)
_NEXT_ARTICLE = re.compile(
    r"(?<=[a-zà-ú)\"”][.)]) (?=Art\. ?\d{1,4}[º°.]? (?:- )?[A-ZÀ-Ú][a-zà-ú ])"
)


class Line(msgspec.Struct):
    # With its notes and quotation marks, for a place where those mean nothing.
    whole: str
    # Without its notes.
    text: str
    notes: list[Note] = []
    # All of it is struck out.
    is_struck: bool = False
    # The words struck out of a line that stands.
    cut: str = ""
    table: Table | None = None
    # The quotation mark that starts it, and stands before its label.
    opening: str = ""
    label: Label | None = None

    @property
    def block(self) -> Block:
        return self.table or self.whole

    @property
    def article(self) -> Label | None:
        """Return its label, if it is an article outside quotation marks."""
        label = self.label
        return label if label and label.sort == ARTICLE and not self.opening else None


def _as_windows(found: re.Match[str]) -> str:
    return found[0].encode("latin-1").decode("cp1252", "ignore")


def cleaned(text: str) -> str:
    """Return a line in composed form, with single spaces and nothing invisible."""
    if not text.isprintable():
        text = collapse(_INVISIBLE.sub("", _MISLABELLED.sub(_as_windows, text)))
    return unicodedata.normalize("NFC", collapse(text) if "  " in text else text.strip())


def prepare(pieces: Iterable[Piece]) -> list[Line]:
    """Read each piece as a Line. A note that stands alone joins the line above it."""
    lines: list[Line] = []
    last_numbers: dict[str, int] = {}
    for piece in pieces:
        if isinstance(piece, Table):
            lines.append(Line("", "", table=piece))
            continue
        for line in _lines_in(cleaned(piece)):
            above = lines[-1] if lines else None
            if not line.text and above and above.label and len(above.notes) < 50:
                above.notes = above.notes + line.notes
                above.whole += f" {line.whole}"
                continue
            if (label := line.label) and label.sort in (ARTICLE, PARAGRAPH):
                is_new = line.opening or (above and above.text.endswith(":"))
                if label.otherwise and last_numbers.get(label.sort) != label.base and not is_new:
                    line.label = label.otherwise
                last_numbers[label.sort] = label.base
            lines.append(line)
    return lines


def _lines_in(text: str) -> Iterator[Line]:
    if strikes.START in text or strikes.END in text:
        yield from _partly_struck(strikes.tidy_marks(text))
        return
    for part in _run_on_parts(text):
        if part:
            yield _line(part)


def _run_on_parts(text: str) -> list[str]:
    """Part what a clerk typed as one paragraph: a quote, an article, a heading or a dateline."""
    if ":" in text and len(parts := _QUOTE_AFTER_COLON.split(text, 1)) > 1:
        return parts
    may_run_on = ". Art." in text or ") Art." in text
    if may_run_on and not any(mark in text for mark in DOUBLE_MARKS):
        return _NEXT_ARTICLE.split(text)
    if ". " in text[12:] and (text[-1] in "IVXL" or text[-2].isdigit()):
        found = _LAST_SENTENCE.search(text, max(len(text) - 200, 0))
        if found and (found["heading"] or read_dateline(text[found.end() :])):
            return [text[: found.end() - 1], text[found.end() :]]
    return [text]


def _line(whole: str, is_struck: bool = False) -> Line:
    text, notes = take_notes(whole)
    opening = text[0] if text and text[0] in DOUBLE_MARKS + SINGLE_MARKS else ""
    words = text.lstrip(DOUBLE_MARKS + SINGLE_MARKS + " ") if opening else text
    return Line(whole, text, notes, is_struck, "", None, opening, read_label(words))


def _partly_struck(text: str) -> Iterator[Line]:
    live, cut = strikes.split_struck(text)
    whole = collapse(strikes.unmarked(text))
    if not whole:
        return
    standing, struck = _line(collapse(live)), _line(cut, is_struck=True)
    if not any(map(str.isalnum, struck.text)):
        yield _line(whole)
    elif not any(map(str.isalnum, standing.label.rest if standing.label else standing.text)):
        yield _line(whole, is_struck=True)
    elif text[0] == strikes.START and (
        struck.label or (text.count(strikes.START) == 1 and cut[-1] in ".;)")
    ):
        # The old wording, then the new, which may not repeat the label.
        if struck.label and not standing.label:
            standing = _line(f"{struck.label.written} {standing.whole}")
        yield from (struck, standing)
    else:
        standing.cut = cut
        yield standing


def without_closing(text: str, marks: str) -> tuple[str, bool, str]:
    """Take the end of a quote off a line that has lost its opening mark.

    Returns the words, whether the quote closes there, and its `NR` or `AC`.
    """
    note = ""
    if found := _MARK.search(text, max(len(text) - 20, 0)):
        note = (found[1] or found[2]).replace(".", "")
        text = text[: found.start()].rstrip() + found[3].strip(" .;,")
    words = text.rstrip(" .;,")
    if not words or words[-1] not in marks:
        return text, False, note
    inner = words.rstrip(marks)
    # An even number of marks only closes a name: `a Rua "A".`
    if not note and sum(map(words.count, marks)) % 2 == 0 and words[-2:] not in ("''", "´´"):
        return text, False, note
    words = (words[:-1] if sum(map(inner.count, marks)) % 2 else inner).rstrip()
    stop = text.rstrip()[-1]
    return words + (stop if stop in ".;" and words[-1:] not in ".;:" else ""), True, note
