"""The search box's language. No input is a syntax error: what is not an operator is words."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog.formats.text import fold
from catalog.formats.urn import canonical
from catalog.records import lookups
from catalog.search.analysis import terms
from catalog.search.expressions import (
    And,
    Exact,
    Expression,
    FacetIs,
    Not,
    Or,
    Records,
    Words,
    Years,
)
from catalog.search.schema import YEAR, facets, fields_named

_CLAUSE = re.compile(
    r"""(?P<minus>-(?=[\w"“«]))?
        (?:(?P<field>[^\W\d]\w*):(?=\S))?
        (?:["“”«](?P<phrase>[^"“”»]*)["“”»]?|(?P<word>[^\s"“”«]+))""",
    re.VERBOSE,
)
_YEARS = re.compile(r"([0-9]{4})?(?:(\.\.|-|–)([0-9]{4})?)?")
_OR, _AND, _NOT = ("OR", "OU"), ("AND",), ("NOT",)
_SHORTEST_PREFIX = 2
# Each one reads every word that starts so.
_MOST_PREFIXES = 5
_MOST_NAMED = 50
_PORTUGUESE = {
    "titulo": "title",
    "ementa": "summary",
    "resumo": "summary",
    "numero": "number",
    "ano": "year",
    "colecao": "collection",
    "tipo": "type",
    "localidade": "locality",
    "autoridade": "authority",
    "autor": "author",
    "assunto": "keywords",
    "orientador": "advisor",
    "instituicao": "institution",
    "programa": "programme",
    "personagem": "character",
    "serie": "series",
    "criador": "creator",
    "colecionador": "collector",
    "banca": "committee",
    "editora": "publisher",
}


class Clause(NamedTuple):
    expression: Expression
    # Where its words stand in what was typed.
    span: tuple[int, int]
    is_alternative: bool


def interpret(text: str) -> Expression:
    """Turn typed text into a search: first what it names as a whole, then its words.

    A text may name records as a URN, a citation or an ISBN.
    """
    if text.strip() in ("", "*"):
        return And()
    words = parsed(text)
    if any(isinstance(clause.expression, Not) for clause in clauses(text)):
        return words
    ids = dict.fromkeys(pk for namer in lookups.by_name for pk in namer(text))
    return Or((Records(tuple(ids)[:_MOST_NAMED]), identified(text), words))


def identified(text: str) -> Expression:
    """Match the text as a whole identifier, both as typed and as a canonical URN."""
    urn = canonical(text)
    return Or(tuple(map(Exact, {text, str(urn or text)})))


def parsed(text: str) -> Expression:
    """Parse typed text as words, phrases, fields and operators."""
    alternatives: list[list[Expression]] = []
    for clause in clauses(text):
        if clause.is_alternative and alternatives:
            alternatives[-1].append(clause.expression)
        else:
            alternatives.append([clause.expression])
    plain, parts = [], []
    for first, *others in alternatives:
        if not others and isinstance(first, Words) and first == Words(first.text):
            plain.append(first.text)
        else:
            parts.append(Or((first, *others)) if others else first)
    # Plain words stay together, so that a title that they spell out can rank first.
    if plain or not parts:
        parts.insert(0, Words(" ".join(plain)))
    return parts[0] if len(parts) == 1 else And(tuple(parts))


def clauses(text: str) -> Iterator[Clause]:
    found = list(_CLAUSE.finditer(text))
    operator, is_first, prefixes = "", True, 0
    for each in found:
        is_between = each is not found[-1] and (not is_first or each[0] in _NOT)
        if each[0] in (*_OR, *_AND, *_NOT) and is_between:
            operator = each[0]
            continue
        expression, span = _expression(each)
        if isinstance(expression, Words) and not terms(expression.text):
            continue
        if isinstance(expression, Words) and expression.match == "prefix":
            prefixes += 1
            if prefixes > _MOST_PREFIXES:
                expression = Words(expression.text, expression.field)
        is_unwanted = each["minus"] or operator in _NOT
        yield Clause(Not(expression) if is_unwanted else expression, span, operator in _OR)
        operator, is_first = "", False


def _expression(clause: re.Match[str]) -> tuple[Expression, tuple[int, int]]:
    part = "word" if clause["phrase"] is None else "phrase"
    value, span = clause[part], clause.span(part)
    field = fold(clause["field"] or "")
    field = field if fields_named(field) else _PORTUGUESE.get(field, field)
    if field == YEAR and (years := _YEARS.fullmatch(value)) and (years[1] or years[3]):
        first, last = (int(end) if end else None for end in (years[1], years[3]))
        return Years(first, last if years[2] else first), span
    if field and not fields_named(field):
        if field in facets():
            return FacetIs(field, value), span
        # Only a colon, as in “Batman:Ano Um”.
        field, value = "", f"{clause['field']} {value}"
        span = (clause.start("field"), span[1])
    if part == "phrase" or (clause["minus"] and not value.endswith("*")):
        return Words(value, field, "phrase"), span
    if value.endswith("*") and len("".join(terms(value)[-1:])) >= _SHORTEST_PREFIX:
        return Words(value.rstrip("*"), field, "prefix"), span
    return Words(value, field), span


def wanted_words(expression: Expression) -> Iterator[Words]:
    """Yield the Words of an expression, leaving out negated ones."""
    match expression:
        case Words():
            yield expression
        case And(parts) | Or(parts):
            for part in parts:
                yield from wanted_words(part)
