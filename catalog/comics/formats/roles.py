"""The nine roles of Quadro 12, as MARC relator codes."""

import re
from functools import lru_cache

from catalog.formats.text import match_key

WRITER, ILLUSTRATOR, CONTRIBUTOR = "aut", "ill", "ctb"
# Code → the role's field in sheets.
ROLES = {
    WRITER: "writer",
    ILLUSTRATOR: "illustrator",
    "clr": "colourist",
    "cll": "letterer",
    "drm": "inker",
    "trl": "translator",
    "edt": "editor",
    "com": "compiler",
    CONTRIBUTOR: "contributor",
}
CREATORS = (WRITER, ILLUSTRATOR)
# The profile's misprints (cil, c11, ilu), later MARC codes and cataloguers' abbreviations.
_ALIASES = {
    "cil": "cll", "c11": "cll", "ltr": "cll", "ilu": "ill", "pnc": "ill", "ink": "drm",
    "art": "ill", "cre": "aut", "cov": "ctb", "ed": "edt", "tr": "trl", "trad": "trl",
    "il": "ill", "illus": "ill", "comp": "com", "org": "com",
}  # fmt: skip
# The first that fits: a `colour artist` is no illustrator, nor a `writer of foreword` a writer.
_TERMS = {
    CONTRIBUTOR: "covers?|capas?|capista|contribut[a-z]*|contribuidor|colaborador[a-z]*|foreword"
    "|introduction|preface|afterword|added|supplementary|adapt[a-z]+|designer",
    "clr": "colou?r(?:s|ist[a-z]*|er|ing)?|cores",
    "cll": "letter(?:s|er|ing)|letr(?:as|ista|eirista)|balonista|calligrapher",
    "drm": "ink(?:s|er|ing)|arte ?final[a-z]*|draftsman|finishes|embellisher",
    "trl": "translat[a-z]+|tradu[ct][a-z]+",
    "edt": "editor",
    "com": "compil[a-z]+|organiza[a-z]+",
    WRITER: "writer|written|author|autora?|roteir[a-z]+|script|story|plot|texto?|argument[a-z]+"
    "|creator|criador",
    ILLUSTRATOR: "pencil[a-z]*|ill?ustra[a-z]+|art|arte|artista?|desenh[a-z]+|cartoonist"
    "|cartunista|drawings?|layouts|breakdowns",
}
_PATTERNS = {code: re.compile(rf"\b(?:{terms})\b") for code, terms in _TERMS.items()}


@lru_cache(maxsize=1000)
def role_code(text: str) -> str:
    """Find a role from a code, a URI or a term in Portuguese or English; empty if unknown."""
    key = match_key(text.rpartition("/relators/")[2])
    if key in ROLES or key in _ALIASES:
        return _ALIASES.get(key, key)
    return next((code for code, terms in _PATTERNS.items() if terms.search(key)), "")
