"""Reads what an ementa does to the acts that it cites: amend, repeal, regulate, or mention."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from catalog.formats.citations.finding import Citation, joined
from catalog.formats.citations.prose import Prose

MENTION = "referencia"
_VERB = re.compile(
    r"\b(?:(?P<revoga>revoga(?:m|ndo|r|cao)?|ficam? revogad[ao]s?|torna sem efeito)"
    r"|(?P<regulamenta>regulamenta(?:m|ndo|r|cao)?)"
    r"|(?P<altera>(?:altera|modifica|acrescenta|retifica|adiciona)(?:m|ndo|r|cao|coes)?"
    r"|acresce|suprime|insere|inclui|(?:nova )?redacao(?! dada)))\b"
)
# The act is the source of something, not the object of the verb.
_SOURCE = re.compile(
    r"\b(?:pel[ao]s?|termos|trata[m]?|refere[m]?|previst[ao]s?|acordo com|conforme|"
    r"conformidade|atraves|base n[ao]|forma d[ao])\b(?: \S+){0,3} ?$"
)
_RELATIVE = re.compile(r"\b(?:que|qual)\b")
_MAIN_CLAUSE = re.compile(r"(?:[,)\"] ?e|[;.]) $")
_LIST = re.compile(r"(?:[\W_]|\b(?:e|[dn]?[ao]s?|bem como)\b)*")
_PART = re.compile(
    r"§|\b(?:dispositiv|disposic|art\b|arts\b|artigo|paragrafo|inciso|alinea|ite[mn]|anexo|"
    r"tabela|capitulo|parcial|parte)"
)
_LONGEST_GAP = 400


def by_act(citations: list[Citation]) -> Iterator[Citation]:
    """Merge neighbouring citations of one act into one, with all of their provisions."""
    for _, group in groupby(citations, lambda each: each.urn.document):
        alike = list(group)
        fragment = joined([each.urn.fragment for each in alike if each.urn.fragment])
        yield replace(alike[0].of(fragment), end=alike[-1].end)


def intents(text: str, citations: list[Citation]) -> Iterator[tuple[Citation, str]]:
    """Yield each act cited, with a LexML relationship type. A doubtful one is only a mention."""
    position, verb, is_partial, in_relative_clause = 0, MENTION, False, False
    for citation in by_act(citations):
        gap = Prose(text[max(position, citation.start - _LONGEST_GAP) : citation.start]).text
        # In `altera a Lei 2, que revoga a Lei 1`, it is Lei 2 that repeals.
        relative = _RELATIVE.search(gap) if position else None
        if verbs := list(_VERB.finditer(gap)):
            last = verbs[-1]
            is_main = any(_MAIN_CLAUSE.search(gap, 0, each.start()) for each in verbs)
            is_inside = in_relative_clause or bool(relative and relative.start() < last.start())
            in_relative_clause = is_inside and not is_main
            rest = gap[last.end() :]
            is_object = not in_relative_clause and not _RELATIVE.search(rest)
            verb = (last.lastgroup or MENTION) if is_object else MENTION
            is_partial = bool(_PART.search(rest))
            # `altera e revoga dispositivos` does not say which.
            if verb == "revoga" and is_partial and verbs[0].lastgroup == "altera":
                verb = "altera"
        elif not _LIST.fullmatch(gap):
            verb, in_relative_clause = MENTION, in_relative_clause or bool(relative)
        if _SOURCE.search(gap[-60:]):
            verb = MENTION
        of_a_part = verb == "revoga" and (is_partial or citation.urn.fragment)
        yield citation, "revoga.dispositivo" if of_a_part else verb
        position = citation.end
