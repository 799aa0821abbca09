"""Whose act it is: `Federal`, `do Estado da Bahia`, `do Município de Campinas - SP`, `do CNJ`."""

import re
from typing import NamedTuple

from catalog.formats.citations.act_types import BY_SPHERE, NATIONAL
from catalog.formats.citations.prose import OF, Prose
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, Vocabulary
from catalog.formats.states import STATES
from catalog.formats.text import fold
from catalog.formats.urn import Urn, make_word

SPHERES = ("federal", "estadual", "municipal", "distrital")
_CAPITAL = "br;distrito.federal"
_STATES = {fold(name): word for word, name in STATES.values()}
_STATE_NAME = "|".join(sorted(_STATES, key=len, reverse=True))
_CODE = "|".join(STATES)
_SPHERE = re.compile(r" (?:(federa|estadua|municipa|distrita)(?:l|is)|(fed|est|mun)\.)(?![a-z])")
_STATE = re.compile(
    rf",? (?:(?P<said>d[oe] estado )?{OF}) (?P<name>{_STATE_NAME})\b(?:(?:, |/| - )(?:{_CODE})\b)?"
)
_STATE_CODE = re.compile(rf"(?: ?[/-] ?|, | d[aeo] | )({_CODE})\b| ?\(({_CODE})\)")
_DEMONYMS = {
    "paulista": "sp", "fluminense": "rj", "mineir": "mg", "gauch": "rs", "baian": "ba",
    "paranaense": "pr", "catarinense": "sc", "capixaba": "es", "goian": "go", "cearense": "ce",
    "pernambucan": "pe", "paraiban": "pb", "potiguar": "rn", "alagoan": "al", "sergipan": "se",
    "maranhense": "ma", "piauiense": "pi", "paraense": "pa", "amazonense": "am", "acrean": "ac",
    "amapaense": "ap", "rondoniense": "ro", "roraimense": "rr", "tocantinense": "to",
    "mato-grossense": "mt", "sul-mato-grossense": "ms",
}  # fmt: skip
_DEMONYM = re.compile(rf" ({'|'.join(_DEMONYMS)})[aoe]?s?\b")
_OWN = re.compile(r",? d(?:o|este) (?:(estado)|municipio)\b")
_CITY = re.compile(rf",? (?:(?P<said>do municipio|da cidade) )?{OF} ")
_BODY = re.compile(rf",? {OF} |[ /-]")
_ACRONYM = re.compile(r"[a-z]{2,8}(?:/[a-z]{2,8}){0,2}(?= n| \d)")
_PARTICLES = ("de", "da", "do", "das", "dos", "d")
_LEGISLATURES = {
    "federal": "congresso.nacional",
    "estadual": "assembleia.legislativa",
    "distrital": "camara.legislativa",
    "municipal": "camara.municipal",
}


class Issuer(NamedTuple):
    """As much as the citation says."""

    sphere: str = ""
    locality: str = ""
    body: str = ""
    # A city that is named but could not be placed in a state.
    city: str = ""


def jurisdiction(context: Urn | None) -> str:
    """The state or city whose law a document belongs to; a court's is the country's."""
    levels = context.locality.split(";") if context else []
    is_local = len(levels) > 1 and levels[1] in _STATES.values()
    return ";".join(levels[:3]) if is_local and "justica." not in ";".join(levels) else "br"


def _sphere_of(locality: str) -> str:
    return "distrital" if locality == _CAPITAL else SPHERES[locality.count(";")]


def authorities(act_type: str, issuer: Issuer, context: Urn | None) -> list[tuple[str, str]]:
    """(locality, authority): the likeliest, then others that the words allow."""
    home = jurisdiction(context)
    if issuer.locality:
        places = [(issuer.locality, _sphere_of(issuer.locality))]
    elif issuer.sphere:
        depth = {"federal": 1, "estadual": 2, "municipal": 3}.get(issuer.sphere)
        place = ";".join(home.split(";")[:depth]) if depth else _CAPITAL
        # With no place to go by, `br:municipal` stands for some municipality.
        places = [("br" if issuer.city else place, issuer.sphere)]
    else:
        places = list(dict.fromkeys([(home, _sphere_of(home)), ("br", "federal")]))
        is_city = home.count(";") == 2
        if act_type in NATIONAL or (is_city and act_type == "emenda.constitucional"):
            places.reverse()
    if issuer.body and act_type not in BY_SPHERE:
        is_local = issuer.body in list(_LEGISLATURES.values())[1:]
        ordered = places if is_local else sorted(places, key=lambda place: place[0] != "br")
        return [(place, issuer.body) for place, _ in ordered]
    return [
        (place, body) for place, sphere in places for body in _bodies(act_type, sphere, context)
    ]


def _bodies(act_type: str, sphere: str, context: Urn | None) -> list[str]:
    legislature = _LEGISLATURES[sphere]
    if act_type == "decreto.legislativo":
        return [legislature, sphere] if sphere == "federal" else [sphere, legislature]
    if act_type in BY_SPHERE:
        return [sphere]
    if act_type == "sumula.vinculante":
        return ["supremo.tribunal.federal"]
    if context and context.authority not in SPHERES and sphere == _sphere_of(jurisdiction(context)):
        return [context.authority]
    is_legislative = act_type.startswith(("resolucao", "regimento", "projeto"))
    return [legislature, sphere] if is_legislative and sphere != "federal" else [sphere]


class IssuerReader:
    def __init__(self, prose: Prose, context: Urn | None, vocabulary: Vocabulary) -> None:
        self.prose, self.text, self.vocabulary = prose, prose.text, vocabulary
        self.home = jurisdiction(context)

    def read(self, start: int, act_type: str, issuer: Issuer) -> tuple[Issuer, int]:
        """Adds what is said here to what was said before."""
        if not issuer.sphere and (found := _SPHERE.match(self.text, start)):
            stem = found[1] or found[2]
            sphere = next(each for each in SPHERES if each.startswith(stem))
            issuer, start = issuer._replace(sphere=sphere), found.end()
        if act_type not in BY_SPHERE and not issuer.body and (body := self._body(start)):
            issuer, start = issuer._replace(body=body[0]), body[1]
        if issuer.locality or issuer.city or issuer.sphere == "federal":
            return issuer, start
        return self._city(start, issuer) or self._state(start, issuer) or (issuer, start)

    def acronym(self, start: int, issuer: Issuer) -> tuple[Issuer, int]:
        """A body that the vocabulary lacks, as in `Instrução Normativa RFB nº 1.500`."""
        found = _ACRONYM.match(self.text, start + 1)
        if found and not issuer.body and self.prose.written(*found.span()).isupper():
            name = found[0].partition("/")[0]
            if name not in ("no", "nos", "nr", "num", "numero", *_PARTICLES):
                return issuer._replace(body=name), found.end()
        return issuer, start

    def _body(self, start: int) -> tuple[str, int] | None:
        lead = _BODY.match(self.text, start)
        for phrase, end in self.prose.phrases(lead.end(), 9) if lead else ():
            keys = (
                [] if phrase.endswith(_DANGLING) else self.vocabulary.keys_named(AUTHORITY, phrase)
            )
            if len(keys) == 1 and keys[0] not in SPHERES:
                return keys[0], end
        return None

    def _state(self, start: int, issuer: Issuer) -> tuple[Issuer, int] | None:
        if found := _STATE.match(self.text, start):
            word, end = _STATES[found["name"]], found.end()
        elif found := _DEMONYM.match(self.text, start):
            word, end = STATES[_DEMONYMS[found[1]]][0], found.end()
        elif code := self._state_code(start):
            word, end = code
        elif own := _OWN.match(self.text, start):
            return issuer._replace(sphere="estadual" if own[1] else "municipal"), own.end()
        else:
            return None
        if issuer.sphere == "municipal":
            return None
        return issuer._replace(locality=f"br;{word}"), end

    def _state_code(self, start: int) -> tuple[str, int] | None:
        found = _STATE_CODE.match(self.text, start)
        if found is None or not self.prose.written(*found.span(found.lastindex or 0)).isupper():
            return None
        code = found[1] or found[2]
        # In capitals, `SE` after a space is as likely a word.
        is_word = code == "se" and found[0][:-2].strip() in ("", ",", "-")
        return None if is_word else (STATES[code][0], found.end())

    def _city(self, start: int, issuer: Issuer) -> tuple[Issuer, int] | None:
        lead = _CITY.match(self.text, start)
        if not lead or not (lead["said"] or "municipal" in issuer.sphere + issuer.body):
            return None
        phrases = [p for p in self.prose.phrases(lead.end(), 7) if not p[0].endswith(_DANGLING)]
        issuer, name = issuer._replace(sphere="municipal"), None
        for phrase, end in phrases:
            word, state = make_word(phrase), self._state_after(end)
            keys = [k for k in self.vocabulary.keys_named(LOCALITY, phrase) if k.count(";") == 2]
            is_name = self._is_proper_name(lead.end(), end)
            if state and (keys or is_name):
                listed = [key for key in keys if key.startswith(f"br;{state[0]};")]
                place = listed[0] if listed else f"br;{state[0]};{word}"
                return issuer._replace(locality=place), state[1]
            if self.home.count(";") == 2 and self.home.endswith(f";{word}"):
                return issuer._replace(locality=self.home), end
            if len(keys) == 1:
                return issuer._replace(locality=keys[0]), end
            if name is None and (keys or is_name):
                name = issuer._replace(city=word), end
        return name

    def _state_after(self, start: int) -> tuple[str, int] | None:
        found = _STATE.match(self.text, start)
        if found and found["said"]:
            return _STATES[found["name"]], found.end()
        return self._state_code(start)

    def _is_proper_name(self, start: int, end: int) -> bool:
        parts = re.findall(r"[^\W_]+", self.prose.written(start, end))
        return all(
            fold(part) not in _NOT_IN_NAMES and (part[0].isupper() or part in _PARTICLES)
            for part in parts
        )


# A name does not end in these, though the vocabulary would overlook them.
_DANGLING = tuple(
    f" {word}" for word in (*_PARTICLES, "e", "a", "o", "as", "os", "no", "nos", "em")
)
_NOT_IN_NAMES = {"e", "que", "n", "no", "para", "estado", "municipio", *STATES}
