"""Reads a pasted list of citations, or a repealing article, as the acts that it repeals."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from catalog.formats.citations.finding import Citation, find_citations
from catalog.formats.citations.intents import intents
from catalog.formats.lexml.vocabulary import Vocabulary
from catalog.formats.urn import Urn

WHOLE, PART = "revoga", "revoga.dispositivo"
_VERB = "Revoga "
# A line that ends in a preposition or an article was only wrapped.
_CLAUSE_END = re.compile(r"\b(?:pel[ao]s?|[dn]?[ao]s?|à|que)[ \t]*\n|(;|\n)", re.IGNORECASE)
# The usual formula, which would pass for provisions of the act that follows it.
_CONTRARY = re.compile(r"disposi[cç][oõ]es\s+(?:em\s+contr[aá]rio|contr[aá]rias)", re.IGNORECASE)
_EXCEPTION = re.compile(
    r"[\s,(]*(?:exceto|salvo|ressalvad|excetuad|com\s+exce|[aà]\s+exce|no\s+que|n[ao]\s+parte"
    r"|naquilo|em\s+parte|parcialmente)",
    re.IGNORECASE,
)
_PARTS_OF_THE_FOLLOWING = re.compile(
    r"revog[^:;]{0,40}?\b(?:arts?|artigos?|dispositivos?|incisos?|anexos?)\b[^:;]{0,80}?"
    r"\bd[ao]s\s+(?:seguintes|\w+\s+(?:abaixo|a\s+seguir))",
    re.IGNORECASE,
)
_LABEL = re.compile(r"\s*(?:art(?:igo)?\.?|§)\s*\d+\s*[º°o]?", re.IGNORECASE)


class Listed(NamedTuple):
    citation: Citation
    # WHOLE, PART, or what else the words do to the act, as in “alterada pela Lei 4”.
    relationship: str


def read_list(text: str, context: Urn | None, vocabulary: Vocabulary) -> list[Listed]:
    """List the acts that a text cites, as if each line or clause began with “Revoga”."""
    citations = find_citations(text, context, vocabulary)
    heading = _PARTS_OF_THE_FOLLOWING.search(text)
    parts_from = heading.start() if heading else len(text)
    listed = []
    for start, clause in _clauses(text, citations):
        shift = len(_VERB) - start
        words = _VERB + _CONTRARY.sub(
            lambda found: " " * len(found[0]), text[start : clause[-1].end]
        )
        moved = [replace(c, start=c.start + shift, end=c.end + shift) for c in clause]
        for citation, name in intents(words, moved):
            first, last = citation.start - shift, citation.end - shift
            is_limited = name == WHOLE and (first > parts_from or _EXCEPTION.match(text, last))
            whole = replace(citation, start=first, end=last, text=text[first:last])
            listed.append(Listed(whole, PART if is_limited else name))
    return listed


def _clauses(text: str, citations: list[Citation]) -> Iterator[tuple[int, list[Citation]]]:
    """Group citations by clause, each with the position at which it starts."""
    start, position, clause = 0, 0, list[Citation]()
    for citation in citations:
        ends = [m.end() for m in _CLAUSE_END.finditer(text, position, citation.start) if m[1]]
        if ends:
            if clause:
                yield start, clause
            start, clause = ends[-1], []
        clause.append(citation)
        position = citation.end
    if clause:
        yield start, clause


def unread_lines(text: str, listed: list[Listed]) -> list[str]:
    """List the lines that hold a number but no citation, so that none is passed over unseen."""
    is_cited = bytearray(len(text))
    for citation, _relationship in listed:
        is_cited[citation.start : citation.end] = b"\1" * (citation.end - citation.start)
    return [
        line[0].strip()
        for line in re.finditer(r".+", text)
        if not any(is_cited[line.start() : line.end()])
        and re.search(r"\d", _LABEL.sub("", line[0], count=1))
    ]
