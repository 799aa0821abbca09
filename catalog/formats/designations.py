"""Reads what an act is called, at the start of a cell: `Lei nº 1.234, de 6 de março de 2021`."""

import re
from functools import lru_cache
from typing import NamedTuple

from catalog.formats.citations.finding import find_citations
from catalog.formats.citations.numbers import read_number
from catalog.formats.citations.prose import Prose
from catalog.formats.lexml.vocabulary import AUTHORITY, TYPE, Vocabulary
from catalog.formats.text import collapse, fold

_LONGEST = 200
_SPHERE = re.compile(r"(federa|estadua|municipa|distrita)(?:l|is)\b|(uniao|nacional)\b")
_SPHERE_AT_END = re.compile(r"(.+?) (federa|estadua|municipa|distrita)(?:l|is)", re.IGNORECASE)
# SAPL's codes.
_LETTERS = {"f": "federal", "e": "estadual", "m": "municipal"}
_PARTS = re.compile(
    r"(?P<name>[^\W\d][^\d]{0,79}?)[ .,:_-]*"
    r"(?P<sign>\b[Nn](?:[.º°oO]|[úu]m(?:ero)?|[ÚU]M(?:ERO)?|r){0,3}[ .:]*)?(?P<rest>\d.*)"
)
_AFTER_NICKNAME = re.compile(r"[^\d(]+\(([^\W\d][^\d()]*\d[^()]*)\)\.?")
_LETTER = re.compile(r"\A([\d.]+) ?([A-Z])(?=[ ,/]|\Z)")
_YEAR_AFTER_SPACE = re.compile(r"\A([\d.]+)[ _]((?:19|20)\d\d)\b")


class Designation(NamedTuple):
    # As written, or as a key.
    type: str
    number: str
    # Empty unless the words say them.
    date: str = ""
    sphere: str = ""
    locality: str = ""
    body: str = ""


def read_sphere(text: str) -> str:
    """Return `estadual` for `Estadual/ SEMARH` and for `E`."""
    folded = fold(text[:20])
    if found := _SPHERE.match(folded):
        return f"{found[1]}l" if found[1] else "federal"
    return _LETTERS.get(folded) or {"estado": "estadual", "municipio": "municipal"}.get(folded, "")


def split_type(name: str) -> tuple[str, str]:
    """Split `LEIS MUNICIPAIS` into the type `LEIS` and the sphere `municipal`."""
    found = _SPHERE_AT_END.fullmatch(name[:_LONGEST])
    if not found or fold(found[1]).endswith(("senado", "camara", "distrito")):
        return name, ""
    return found[1], f"{found[2].lower()}l"


@lru_cache(maxsize=1024)
def is_listed_type(name: str, vocabulary: Vocabulary) -> bool:
    return bool(name and vocabulary.keys_named(TYPE, split_type(name)[0]))


def in_brackets(text: str) -> str:
    """Return `Lei 11.340/2006` from `Lei Maria da Penha (Lei 11.340/2006)`, or else nothing."""
    found = _AFTER_NICKNAME.fullmatch(text[:_LONGEST])
    return found[1] if found else ""


@lru_cache(maxsize=256)
def read_designation(text: str, vocabulary: Vocabulary) -> Designation | None:
    """Read the type and number that start a text, or follow a nickname; None if there are none."""
    text = collapse(text[:_LONGEST]).replace("˚", "º")
    text = in_brackets(text) or text
    parts = _PARTS.match(text)
    if parts is None:
        return None
    rest = _YEAR_AFTER_SPACE.sub(r"\1/\2", _LETTER.sub(r"\1-\2", parts["rest"]))
    name, sphere = split_type(parts["name"])
    if not is_listed_type(name, vocabulary):
        # The grammar knows the words that may stand between a type and its number.
        if cited := _cited(f"{parts['name']} nº {rest}", vocabulary):
            return cited
        name, body = _type_and_body(name, vocabulary)
        if not (
            body or (parts["sign"] and name.count(" ") < 4 and _starts_as_act(name, vocabulary))
        ):
            return None
    else:
        body = ""
    if not parts["sign"] and fold(parts["name"]).endswith(" de"):
        # `Constituição de 1988` and `Decreto de 6 de junho` have no number.
        return None
    # A number and a date are written alike whatever the type, but for a measure's reissue.
    is_measure = fold(name).startswith(("medida", "mp"))
    prose = Prose(rest).text
    number = read_number(prose, 0, "medida.provisoria" if is_measure else "lei")
    if number is None:
        return None
    named = Designation(name, number.value, next(iter(number.dates), ""), sphere, "", body)
    # `Resolução nº 5, de 2020, do CNJ`
    whole = _cited(text, vocabulary) if prose[number.end :].strip(" .") else None
    if whole is None or whole.number != named.number:
        return named
    return whole._replace(type=name, sphere=sphere or whole.sphere, body=body or whole.body)


def _cited(text: str, vocabulary: Vocabulary) -> Designation | None:
    first = next(iter(find_citations(text, None, vocabulary)), None)
    if first is None or first.start or len(first.urn.numbers) != 1:
        return None
    urn, issuer = first.urn, first.issuer
    if not urn.numbers[0][0].isdigit() or urn.type == "constituicao":
        return None
    return Designation(
        urn.type, urn.numbers[0], urn.date, issuer.sphere, issuer.locality, issuer.body
    )


def _type_and_body(name: str, vocabulary: Vocabulary) -> tuple[str, str]:
    """Split `Ato Declaratório PGFN` into a listed type and a body's acronym."""
    act_type, _, body = name.rpartition(" ")
    is_body = (body.isupper() and not name.isupper()) or vocabulary.keys_named(AUTHORITY, body)
    return (act_type, body) if is_body and vocabulary.keys_named(TYPE, act_type) else (name, "")


def _starts_as_act(name: str, vocabulary: Vocabulary) -> bool:
    """Tell whether a name starts with a type: `Resolução Plenária` does, `Altera a Lei` not."""
    return bool(vocabulary.keys_named(TYPE, name.partition(" ")[0]))
