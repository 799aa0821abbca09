"""Undoes what printing does to a text: running heads, page numbers, wrapped lines, hyphens."""

import re
from collections import Counter
from itertools import pairwise

from catalog.formats.acts import landmarks
from catalog.formats.acts.labels import Label, read_label
from catalog.formats.acts.lines import DOTS, DOUBLE_MARKS, cleaned
from catalog.formats.acts.model import HEADINGS
from catalog.formats.acts.notes import BARE_NOTES
from catalog.formats.acts.tables import Piece

# How many lines at each end of a page may be a running head or foot.
_MARGIN = 5
_WIDEST_PRINT = 180
_PAGE_NUMBER = re.compile(
    r"(?i)[-– ]*(?:(?:p[áa]g(?:ina)?|fls?|folha|p)\.? ?)?\d{1,4}(?: ?(?:/|de) ?\d{1,4})?[-– ]*"
)
# What a browser prints at the edges of a page.
_BROWSER = re.compile(
    r"\d\d?/\d\d?/\d{2,4},? \d\d?:\d\d .{0,200}|(?:https?|file)://\S+(?: \d+/\d+)?"
)
_UNFINISHED = re.compile(
    r"(?:,|(?<![;,]) (?:e|ou)|(?:^| )(?:[dn]?[oa]s?|aos?|às?|de|em|pel[oa]s?|por|com|para|que|seu"
    r"|n[.º°]{1,2}|[Aa]rts?\.|§|DE|D[AO]S?))$"
)
_FINISHED = re.compile(r"[.;:!?][\"”)]?$|\(NR\)$|; (?:e|ou)$")
# `aplica-se`, `fazê-lo`, `far-se-á`, `vice-prefeito`, but not `hipóte-se` or `deta-lhe`.
_KEEPS_HYPHEN = re.compile(
    r"(?:\w{3,}[ae](?<![óí]te)(?<!ínte)|\w+(?:m|ndo|r|[áêíô]))-(?:se|lhes?)(?<!deta-lhe)(?:-\w+)?"
    r"|\w+[áêíô]-l[oa]s?(?:-\w+)?|\w+-(?:se|lhes?|l[oa]s?)-(?:á|ão|ia)|(?:vice|recém|pós)-\w+"
)
_WORD = re.compile(r"[^\W\d]+(?:-[^\W\d]+)*")


def without_margins(pages: list[str]) -> list[str]:
    """Return the lines of pages, without their running heads, feet and numbers."""
    sheets = [[*filter(None, map(cleaned, page.splitlines()))] for page in pages]
    counts = Counter(key for lines in sheets for key in {*_margin_keys(lines).values()})
    # Facing pages may have different heads.
    often = max(2, len(sheets) * 0.4)
    kept: list[str] = []
    for number, lines in enumerate(sheets):
        keys, dropped = _margin_keys(lines), set()
        for edge in (range(len(lines))[:_MARGIN], range(len(lines))[::-1][:_MARGIN]):
            for at in edge:
                line = lines[at]
                is_running = at in keys and counts[keys[at]] >= often
                if _PAGE_NUMBER.fullmatch(line) or _BROWSER.fullmatch(line):
                    dropped.add(at)
                elif not is_running:
                    break
                # The first page's head is the letterhead, or the epígrafe.
                elif number or edge.step < 0:
                    dropped.add(at)
        kept += [line for at, line in enumerate(lines) if at not in dropped]
    return kept


def _margin_keys(lines: list[str]) -> dict[int, str]:
    """Give the lines at a page's edges a key that ignores the page's number."""
    edges = {*range(len(lines))[:_MARGIN], *range(len(lines))[-_MARGIN:]}
    return {
        at: re.sub(r"(?<![\d.,/])\d{1,4}(?:/\d{1,4})?(?![\d.,/])", "0", lines[at])
        for at in edges
        if (lines[at][0] not in '(.“"' and not lines[at][0].islower() and not read_label(lines[at]))
        or "www." in lines[at]
    }


def looks_wrapped(pieces: list[Piece]) -> bool:
    """Tell whether lines end where the page did, and not where their paragraphs do."""
    lines = [line for piece in pieces if isinstance(piece, str) and (line := piece.strip())]
    if sum(len(line) > _WIDEST_PRINT for line in lines) * 20 > len(lines):
        return False
    breaks = sum(
        len(above) > 30 and above[-1] not in ".;:" and below[:2].islower() and below[1:2] != ")"
        for above, below in pairwise(lines)
    )
    return breaks * 12 >= len(lines) and breaks > 0


def unwrapped(pieces: list[Piece]) -> list[Piece]:
    """Join the lines of each paragraph."""
    pieces = [cleaned(piece) if isinstance(piece, str) else piece for piece in pieces]
    lines = [piece for piece in pieces if isinstance(piece, str) and piece]
    width = sorted(map(len, lines))[len(lines) * 4 // 5] if lines else 0
    known = {word.lower() for line in lines for word in _WORD.findall(line)}
    # Some files have an empty line after every line.
    gaps_count = len(pieces) - len(lines) < len(lines) * 0.8
    joined: list[Piece] = []
    parts: list[str] = []
    above, is_after_gap = "", False
    for piece in pieces:
        if piece == "":
            is_after_gap = gaps_count
            continue
        if isinstance(piece, str) and parts and _runs_on(above, piece, width, is_after_gap):
            parts[-1] = _ready_to_join(above, piece, known)
        elif parts:
            joined.append("".join(parts))
            parts = []
        if isinstance(piece, str):
            parts.append(above := piece)
        else:
            joined.append(piece)
        is_after_gap = False
    return [*joined, "".join(parts)] if parts else joined


def _runs_on(above: str, line: str, width: int, is_after_gap: bool) -> bool:
    end = above[-40:]
    label = read_label(line.lstrip(DOUBLE_MARKS + "‘ "))
    is_cut = bool(_UNFINISHED.search(end)) or (end[-1] == "-" and end[-2:-1].isalnum())
    heading = read_label(above.lstrip(DOUBLE_MARKS))
    if heading and heading.sort in HEADINGS and not heading.rest:
        return False
    if label and not (label.is_weak and _is_mid_sentence(above, label, width)):
        # `…nos termos do` and `§ 2º.` are one sentence; `…a saúde,` and `b) a escola` are not.
        is_entry = label.written[-1] in ")-–" and label.rest
        return (
            is_cut
            and not is_entry
            and end[-1] != ","
            and not (label.rest[:1].isupper() and end[-2:] == " e")
        )
    if DOTS.match(line) or DOTS.fullmatch(above):
        return False
    if is_cut or line[0].islower() or line[0] in "(,;)" or BARE_NOTES.fullmatch(line):
        return line[0].islower() or not BARE_NOTES.fullmatch(line) or end[-1] in ").;"
    if (
        is_after_gap
        or _stands_apart(line)
        or (landmarks.EPIGRAFE.match(above) and above[:3].isupper())
    ):
        return False
    if end.rfind("(") > end.rfind(")"):
        return True
    if _FINISHED.search(end):
        return (
            len(above) >= width * 0.95
            and end[-1] == "."
            and line[0] not in DOUBLE_MARKS
            and not line.isupper()
            and not landmarks.read_dateline(above)
        )
    return len(above) >= width * 0.7 or (line[0].isdigit() and len(above) >= width * 0.4)


def _is_mid_sentence(above: str, label: Label, width: int) -> bool:
    """Tell whether a doubtful label, such as `5.`, more likely goes on from the line above."""
    is_full = len(above) >= width * 0.7 or not label.rest or label.written[-1].isalnum()
    return is_full and not _FINISHED.search(above[-40:])


def _stands_apart(line: str) -> bool:
    if (
        landmarks.ANNEX.match(line)
        or landmarks.read_dateline(line)
        or (landmarks.SEAT.match(line) and line.isupper())
    ):
        return True
    is_epigrafe = landmarks.EPIGRAFE.match(line) and line[:3].isupper()
    is_afterword = line[0] != "*" and landmarks.AFTERWORD.match(line)
    return bool(is_epigrafe or is_afterword or landmarks.PREAMBLE.match(line))


def _ready_to_join(above: str, below: str, known: set[str]) -> str:
    """End a line with a space, with its hyphen, or with neither if that only split a word."""
    if above[-1] != "-" or not above[-2:-1].isalnum():
        return f"{above} "
    start, end = _WORD.findall(above[-40:]), _WORD.match(below[:40])
    if not (start and end and above[-2].isalpha()) or above[-2].islower() != below[0].islower():
        return above
    first, second = start[-1].lower(), end[0].lower()
    if first + second in known:
        return above[:-1]
    is_compound = f"{first}-{second}" in known or _KEEPS_HYPHEN.fullmatch(f"{first}-{second}")
    return above if is_compound else above[:-1]
