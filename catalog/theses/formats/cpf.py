"""CPF, the Brazilian personal tax number, which theses' metadata carry and a catalog must not."""

import re

from stdnum.br import cpf

_NAME = re.compile(r"(?<![a-z])cpf(?![a-z])|^cpf|cpf$|(?-i:CPF|Cpf)", re.IGNORECASE)
# After its name any number of that length goes, since spreadsheets drop leading zeros and people
# mistype. Between the two may stand the rest of a tag, of a column's header or of a JSON key.
_LABELLED = re.compile(
    r"(cpf(?!l)[^\d<>\n]{0,40}?>?\s*(?:<!\[CDATA\[\s*)?)(?<!\\u)\d(?:[ .\-/]?\d){8,10}(?!\d)",
    re.IGNORECASE,
)
_ELEMENT = re.compile(
    r"(<(?:[\w.-]{1,40}:)?cpf(?:\s[^<>]{0,500})?>(?:\s|\\[nrt])*)\d[\d ./-]*", re.IGNORECASE
)
_PUNCTUATED = re.compile(r"(?<![\d/])\d{3}\.\d{3}\.\d{3}-\d\d(?!\d)")
_BARE = re.compile(r"(?:(?<![\w/=.-])|(?<=\\[nrt]))\d{9}-?\d\d(?![\w/-]|\.\w)")
_SUSPECT = re.compile(r"\d{9}|\d{3}\.\d{3}\.|cpf", re.IGNORECASE)


def names_cpf(field: str) -> bool:
    """Tell whether a field's name says that it holds a CPF."""
    return bool(_NAME.search(field))


def without_cpf(text: str, bare: bool = True) -> str:
    """Remove CPF numbers, leaving XML and JSON well formed.

    With `bare`, it also removes eleven unlabelled digits whose check digits are a CPF's.
    """
    if not _SUSPECT.search(text):
        return text
    text = _PUNCTUATED.sub("", _LABELLED.sub(r"\1", _ELEMENT.sub(r"\1", text)))
    return (
        _BARE.sub(lambda found: "" if cpf.is_valid(found[0]) else found[0], text) if bare else text
    )
