"""Reads where an act is from, and who issued it, in the words that open and close it."""

import re
from functools import lru_cache
from typing import NamedTuple

from catalog.formats.lexml.vocabulary import Vocabulary, state_code
from catalog.formats.states import STATES
from catalog.formats.text import fold

COUNCIL = "camara.municipal"
_STATE_CODES = {fold(name): code for code, (_, name) in STATES.items()}
_STATE_NAMES = "|".join(sorted(_STATE_CODES, key=len, reverse=True))
_STATE = re.compile(rf"\bestado d[aeo] ({_STATE_NAMES})\b")
_STATE_AFTER = re.compile(rf" ?[-–/(,] ?({'|'.join(STATES)})\b(?! [a-z])")
_CITY = re.compile(
    r"\b(?:(?:prefeit(?:[oa]|ura)|camara)(?: municipal| constitucional| de vereadores){0,2}"
    r"(?: do municipio| da cidade| da estancia \w+)?|^municipio) d[aeo] ([a-z][a-z' -]{2,60})",
    re.MULTILINE,
)
# A name must end where a sentence goes on, or `São José dos Canpos` would be São José.
_AFTER_CITY = re.compile(
    r"(?:-|n[oa] |em |estado|fa[cz]|usando|decret|aprov|resolv|promulg|atraves|por |$)"
)
_SPEAKER = (
    r"^(?:(?:[oa] (?:\S+ )?)?(?:vice-)?(?:president[ea]|mesa(?: diret\w+| executiva)?) d[ao] "
    r"|as mesas da |[oa] )?"
)
_BODIES = {
    "senado.federal": "senado federal",
    "camara.deputados": "camara dos deputados",
    "congresso.nacional": "congresso nacional",
    "assembleia.legislativa": "assembleia legislativa",
    COUNCIL: "(?:sala das sessoes (?:da )?)?camara (?:municipal|de vereadores)",
}
_BODY = re.compile(f"{_SPEAKER}(?:{'|'.join(f'({n})' for n in _BODIES.values())})", re.MULTILINE)
_FEDERAL = re.compile(
    rf"{_SPEAKER}(?:republica(?! federativa)|presidencia da republica|senado federal"
    r"|congresso nacional|camara dos deputados)|\bo congresso nacional decret",
    re.MULTILINE,
)
_OF_STATE = re.compile(
    rf"{_SPEAKER}(?:(?:vice-)?governador|governo|assembleia legislativa|camara legislativa)a? "
    rf"(?:do estado )?d[aeo] ({_STATE_NAMES})\b",
    re.MULTILINE,
)


class Issuer(NamedTuple):
    # The keys of the places that the words may mean: several cities share some names.
    places: tuple[str, ...] = ()
    # A legislature's key.
    body: str = ""


def issuer_in(lines: str, vocabulary: Vocabulary) -> Issuer:
    """Read the issuer in an act's letterhead, preamble and dateline, given one a line.

    `O PREFEITO MUNICIPAL DE ILHÉUS, Estado da Bahia` gives `br;bahia;ilheus`.
    """
    text = "\n".join(map(fold, lines.splitlines()))
    named = _BODY.search(text)
    body = list(_BODIES)[named.lastindex - 1] if named and named.lastindex else ""
    if _FEDERAL.search(text):
        return Issuer(("br",), body)
    state = _STATE_CODES[found[1]] if (found := _STATE.search(text)) else ""
    for city in _CITY.finditer(text):
        keys, length = _cities(city[1], vocabulary)
        code = after[1] if (after := _STATE_AFTER.match(text, city.start(1) + length)) else state
        if keys := tuple(key for key in keys if code in ("", state_code(key))):
            return Issuer(keys, body)
    if (found := _OF_STATE.search(text)) and not re.search("prefeit|municip", text):
        return Issuer((f"br;{STATES[_STATE_CODES[found[1]]][0]}",), body)
    return Issuer((), body)


@lru_cache(maxsize=1024)
def _cities(words: str, vocabulary: Vocabulary) -> tuple[tuple[str, ...], int]:
    """Return the cities whose name starts these words, and the length of that name."""
    for end in reversed([found.end() for found in re.finditer(r"[a-z]+", words)]):
        is_whole = _AFTER_CITY.match(words[end:].lstrip())
        if is_whole and (keys := vocabulary.cities_named(words[:end])):
            return tuple(keys), end
    return (), 0
