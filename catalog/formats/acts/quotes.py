"""Reads the provisions that an amending act quotes, with quotation marks or without."""

import re

from catalog.formats.acts.labels import read_label
from catalog.formats.acts.landmarks import FINAL_CLAUSE, SEAT
from catalog.formats.acts.lines import DOTS, DOUBLE_MARKS, SINGLE_MARKS, Line, without_closing
from catalog.formats.acts.model import ARTICLE, HEADINGS, PARAGRAPH
from catalog.formats.acts.outline import Outline, is_name
from catalog.formats.acts.tree import Tree

_AMENDS = re.compile(
    r"(?i)reda[çc](?:[ãa]o|[õo]es)|\bvig(?:orar|er|ir)\b|acres[cç]|\balterad|\baltera[çr-]"
    r"|\bpassa(?:m|r[áã]o?|ndo)? a (?:ter|ser|conter|constar)|\binclu[ía]|\bmodifica|leia-se"
    r"|\binser[ie]|\binsira|\badicion[ae]"
)
_GIVES_WORDS = re.compile(
    r"(?i)(?:reda[çc](?:[ãa]o|[õo]es)|\bteor|\bvig(?:orar|er)\b[^:]{0,60}"
    r"|seguintes? (?:§|par[áa]grafo|inciso|al[íi]nea|ite[mn]|art|dispositivo)[^:]{0,80})"
    r"(?: abaixo| seguinte| a seguir)? ?[:.]$"
)
_NAMES_A_PROVISION = re.compile(r"(?i)\bart(?:igo)?s?\b|§|par[áa]grafo|inciso|al[íi]nea|ementa")
_NAMES_A_TARGET = re.compile(rf"{_NAMES_A_PROVISION.pattern}|\blei\b|decreto|resolu|item|cap[íi]t")


def starts_quote(outline: Outline, at: int, host: Tree) -> bool:
    """Tell whether a line starts words that the provision being read gives to another act."""
    line, said = outline.lines[at], host.last_words[-400:]
    if host.sort in ("", *HEADINGS):
        return False
    if line.opening:
        if line.label and not line.label.is_weak:
            return True
        if DOTS.match(line.text[1:].lstrip()):
            return True
        is_announced = said.endswith(":") and bool(_AMENDS.search(said))
        return is_announced or (not said and not host.awaits_words)
    may_announce = said.endswith(":") or (line.article and _skips(line, host))
    if not may_announce or not _AMENDS.search(said):
        return False
    gives_words = bool(_GIVES_WORDS.search(said[-120:]) and _NAMES_A_TARGET.search(said))
    if line.article:
        is_announced = said[-1] == ":" or gives_words
        return is_announced and not _resumes(outline, at, host, None)
    if said[-1] != ":" or line.table or _instructs(outline, at):
        return False
    if line.label is None:
        is_landmark = at in outline.datelines or at in outline.annex_headings
        return bool(DOTS.match(line.text)) or (gives_words and not is_landmark)
    if line.label.sort in HEADINGS:
        return True
    if line.label.number == "1" or host.continues(line.label):
        is_list = "altera" in said[-30:] and line.label.sort != PARAGRAPH
        return gives_words and (not is_list or outline.closes_soon[at])
    return gives_words or outline.closes_soon[at]


def _skips(line: Line, host: Tree) -> bool:
    return bool(line.label and not 0 <= line.label.base - host.last_article <= 2)


def _instructs(outline: Outline, at: int) -> bool:
    """Tell whether a line is one of the amending act's own: `II - o art. 5º passa a vigorar`."""
    label = outline.lines[at].label
    words = label.rest[:400] if label else ""
    if not _NAMES_A_PROVISION.search(words[:60]):
        return False
    return words.endswith(":") and bool(
        _AMENDS.search(words) or any(each.opening for each in outline.lines[at + 1 : at + 2])
    )


def _resumes(outline: Outline, at: int, host: Tree, quote: Tree | None) -> bool:
    """Tell whether an article with no opening mark is the amending act's own next one."""
    line = outline.lines[at]
    label = line.article
    if label is None:
        return False
    if DOTS.match(label.rest) or not label.rest:
        return False
    step = label.base - host.last_article
    if FINAL_CLAUSE.match(label.rest) and not outline.closes_ahead[at]:
        return True
    if step == 1 and "-" not in label.number:
        # If its number comes again, that later one is the act's own.
        return at not in outline.repeated or _instructs(outline, at)
    if quote is None or outline.closes_ahead[at]:
        return False
    following = outline.article_after(at)
    is_own_next = following is not None and following.base == host.last_article + 1
    return _instructs(outline, at) or (
        0 < step <= 3 and not is_own_next and not quote.continues(label)
    )


def _ends_before(outline: Outline, at: int, host: Tree, quote: Tree, is_marked: bool) -> bool:
    """Tell whether a quote that has not closed must end above this line."""
    line = outline.lines[at]
    if line.opening:
        return False
    if line.article:
        return _resumes(outline, at, host, quote)
    if at in outline.datelines:
        return not without_closing(line.text, DOUBLE_MARKS)[1]
    if outline.closes_soon[at]:
        return False
    if line.label and line.label.sort in HEADINGS:
        following = outline.next_article[at]
        return following < len(outline.lines) and _resumes(outline, following, host, quote)
    if line.label is None:
        # With neither a closing mark nor a dateline, the signatures or an annex end it.
        is_last = outline.next_article[at] >= outline.next_annex[at]
        return is_last and (at in outline.annex_headings or bool(SEAT.match(line.text)))
    return _instructs(outline, at) and (not is_marked or host.continues(line.label))


def read_quote(outline: Outline, start: int, host: Tree) -> int:
    """Add the quote that starts at a line to the provision being read. Returns where it ends."""
    lines = outline.lines
    opening = lines[start].opening
    marks = SINGLE_MARKS if opening and opening in SINGLE_MARKS else DOUBLE_MARKS
    quote, title, is_nested = host.quote(lines[start]), "", False
    at = start
    while at < len(lines):
        if at > start and _ends_before(outline, at, host, quote, bool(opening)):
            break
        line = lines[at]
        at += 1
        text = line.text
        if line.opening and line.opening in marks and (at - 1 == start or _reopens(line, marks)):
            text = text.lstrip(marks + " ")
        elif line.opening and line.label and line.label.sort == ARTICLE:
            # The quoted provision amends a third act. What it quotes is part of its words.
            is_nested = True
        words, closes, mark = without_closing(text, marks)
        if is_nested:
            quote.add_words(f"{title} {words if closes else text}".lstrip(), line)
            title = ""
            is_nested = (
                not closes and not without_closing(text.lstrip(SINGLE_MARKS), SINGLE_MARKS)[1]
            )
            if not closes:
                continue
        elif not closes and not mark and is_title(outline, at - 1, quote, words):
            title = words
        else:
            _add(quote, line, words, title)
            title = ""
        if mark or closes:
            quote.end_quoted(mark)
            if closes and not _goes_on(outline, at, host, quote):
                return at
    if title:
        quote.add_words(title, Line(title, title))
    quote.end_quoted("")
    return at


def _reopens(line: Line, marks: str) -> bool:
    """Tell a mark that repeats the opening one from one that starts a name: `"Caput" é…`."""
    return bool(line.label) or sum(map(line.text.count, marks)) % 2 == 1


def _goes_on(outline: Outline, at: int, host: Tree, quote: Tree) -> bool:
    """Tell whether more is quoted after a closing mark, though no mark opens it."""
    if at == len(outline.lines) or outline.lines[at].opening:
        return False
    line = outline.lines[at]
    if line.article:
        following = outline.article_after(at)
        is_passed = outline.closes_ahead[at] or (
            following and following.base == host.last_article + 1
        )
        return bool(is_passed) and not _resumes(outline, at, host, quote)
    if DOTS.match(line.text) and not line.text.startswith("_"):
        return True
    label = line.label
    is_own = label is None or host.continues(label) or label.number in ("1", "1u")
    return not is_own and outline.closes_soon[at] and not _instructs(outline, at)


def _add(quote: Tree, line: Line, words: str, title: str) -> None:
    if line.label:
        # Read again, now that the closing mark is off.
        again = read_label(words)
        if again and again.otherwise and again.number != line.label.number:
            again = again.otherwise
        line.label = again
    if label := quote.accepted(line):
        quote.add(label, line, title)
        return
    if title:
        quote.add_words(title, Line(title, title))
    if DOTS.fullmatch(words):
        quote.add_omissis()
    elif words or line.table or line.notes:
        quote.add_words(words, line)


def is_title(outline: Outline, at: int, tree: Tree, words: str) -> bool:
    """Tell whether a line names the provision below it, as `Homicídio simples` does."""
    line = outline.lines[at]
    if line.label or at + 1 == len(outline.lines) or not words[:1].isupper() or len(words) > 150:
        return False
    below = outline.lines[at + 1].label
    if not below or below.sort not in (ARTICLE, PARAGRAPH) or not is_name(line) or words[-1] == ".":
        return False
    if line.is_struck or line.cut or line.notes:
        return False
    if tree.sort in HEADINGS:
        return (
            not tree.awaits_words
            and below.sort == ARTICLE
            and words.isupper() != tree.last_words.isupper()
        )
    return (
        not tree.sort
        or (not tree.awaits_words and tree.last_words[-1:] in ".)")
        or (not tree.last_words and bool(line.opening))
    )
