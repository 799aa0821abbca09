"""Reads who issued an act: `Federal`, `do Estado da Bahia`, `de Campinas - SP`, `do CNJ`."""

import re
from typing import NamedTuple

from catalog.formats.citations.act_types import BY_SPHERE, NATIONAL, USUAL_BODY
from catalog.formats.citations.bodies import Body, BodyReader
from catalog.formats.citations.prose import DANGLING, OF, PARTICLES, Prose
from catalog.formats.lexml.vocabulary import LOCALITY, SPHERES, Vocabulary
from catalog.formats.states import STATES
from catalog.formats.text import fold
from catalog.formats.urn import Urn, make_word
from catalog.formats.urn_matching import ANY_COURT, is_bill
from catalog.released_names import unpacks_into

_CAPITAL = "br;distrito.federal"
_STATES = {fold(name): word for word, name in STATES.values()}
_STATE_NAME = "|".join(sorted(_STATES, key=len, reverse=True))
_CODE = "|".join(STATES)
_SPHERE = re.compile(
    r" (?:(federa|estadua|municipa|distrita)(?:l|is)"
    r"|(fed|est|mun)\.|presidencial|ministeria(?:l|is))(?![a-z])"
)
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
_LEGISLATURES = {
    "federal": "congresso.nacional",
    "estadual": "assembleia.legislativa",
    "distrital": "camara.legislativa",
    "municipal": "camara.municipal",
}
_HOUSES = ("camara.deputados", "senado.federal", *_LEGISLATURES.values())
_OF_LEGISLATURES = ("resolucao", "regimento.interno", "ato.mesa", "ato.presidencia")
_OF_COURTS = ("sumula", "acordao")


@unpacks_into(4)
class Issuer(NamedTuple):
    """Who issued an act, as far as the citation says."""

    sphere: str = ""
    locality: str = ""
    body: str = ""
    # A city that is named but could not be placed in a state.
    city: str = ""
    # Another key that the body may be stored under.
    other_body: str = ""


def jurisdiction(context: Urn | None) -> str:
    """Return the state or city whose law a document belongs to; a court's is the country's."""
    levels = context.locality.split(";") if context else []
    is_local = len(levels) > 1 and levels[1] in _STATES.values()
    return ";".join(levels[:3]) if is_local and "justica." not in ";".join(levels) else "br"


def _sphere_of(locality: str) -> str:
    return "distrital" if locality == _CAPITAL else SPHERES[locality.count(";")]


def authorities(act_type: str, issuer: Issuer, context: Urn | None) -> list[tuple[str, str]]:
    """List the (locality, authority) pairs that a citation allows, the likeliest first."""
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
        bodies = filter(None, (issuer.body, issuer.other_body))
        return [(place, body) for body in bodies for place, _ in ordered]
    return [
        (place, body) for place, sphere in places for body in _bodies(act_type, sphere, context)
    ]


def _bodies(act_type: str, sphere: str, context: Urn | None) -> list[str]:
    legislature = _LEGISLATURES[sphere]
    if act_type == "decreto.legislativo":
        return [legislature, sphere] if sphere == "federal" else [sphere, legislature]
    if act_type in BY_SPHERE:
        return [sphere]
    is_legislative = is_bill(act_type) or act_type in _OF_LEGISLATURES
    is_home = sphere == _sphere_of(jurisdiction(context))
    if context and is_home and _issues(context, act_type, is_legislative):
        return [context.authority]
    if act_type in USUAL_BODY and sphere == "federal":
        return [USUAL_BODY[act_type]]
    if act_type in _OF_COURTS:
        return [ANY_COURT]
    return [legislature, sphere] if is_legislative and sphere != "federal" else [sphere]


def _issues(context: Urn, act_type: str, is_legislative: bool) -> bool:
    """Tell whether an act cited with no body is likely to come from the context's own body."""
    if context.authority in SPHERES:
        return False
    if context.type == act_type:
        return True
    if act_type in USUAL_BODY:
        # Other agencies have a board that issues RDCs.
        is_agency = context.authority.startswith("agencia.") or context.type == "rdc"
        return is_agency and act_type.startswith("resolucao")
    if act_type in _OF_COURTS:
        return context.type.startswith(_OF_COURTS) or "tribunal" in context.authority
    if is_bill(act_type):
        return is_bill(context.type) or context.authority in _HOUSES
    # The portaria that a bill would suspend is the government's.
    return is_legislative or not is_bill(context.type)


class IssuerReader:
    def __init__(self, prose: Prose, context: Urn | None, vocabulary: Vocabulary) -> None:
        self.prose, self.text, self.vocabulary = prose, prose.text, vocabulary
        self.home, self.has_context = jurisdiction(context), context is not None
        self.bodies = BodyReader(prose, self.home, vocabulary)

    def read(
        self, start: int, act_type: str, issuer: Issuer, is_numbered: bool = False
    ) -> tuple[Issuer, int]:
        """Add the sphere, body and place written at `start` to `issuer`; return it and the end.

        `is_numbered` says that the act's number has already been read.
        """
        if not issuer.sphere and (found := _SPHERE.match(self.text, start)):
            stem = found[1] or found[2] or "federal"
            sphere = next(each for each in SPHERES if each.startswith(stem))
            issuer, start = issuer._replace(sphere=sphere), found.end()
        if act_type not in BY_SPHERE and (body := self._body(start, act_type, is_numbered)):
            place = issuer.locality or ("" if issuer.sphere == "municipal" else body.locality)
            if body.key and not issuer.body:
                issuer = issuer._replace(body=body.key, other_body=body.whole)
            issuer, start = issuer._replace(locality=place), body.end
        is_federal = issuer.sphere == "federal" or self.bodies.is_executive(issuer.body)
        if issuer.locality or issuer.city or is_federal:
            return issuer, start
        return self._city(start, issuer) or self._state(start, issuer) or (issuer, start)

    def acronym(self, start: int, issuer: Issuer) -> tuple[Issuer, int]:
        """Read a body that the vocabulary may lack, as in `Portaria Estadual SEFAZ nº 1.500`."""
        body = None if issuer.body else self.bodies.before_number(start, is_joint=False)
        return (issuer._replace(body=body.key), body.end) if body else (issuer, start)

    def _body(self, start: int, act_type: str, is_numbered: bool) -> Body | None:
        is_joint = "conjunt" in act_type or "interministerial" in act_type
        if is_numbered:
            # Inside a body, an unknown acronym after a number is one of its departments.
            short = self.bodies.after_number(start, is_joint, not self.has_context)
        else:
            short = self.bodies.before_number(start, is_joint)
        found = filter(None, (short, self.bodies.named(start)))
        return max(found, key=lambda body: body.end, default=None)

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
        phrases = [p for p in self.prose.phrases(lead.end(), 7) if not p[0].endswith(DANGLING)]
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
            if not lead["said"] and not self._is_city(lead, end, bool(keys)):
                continue
            if len(keys) == 1:
                return issuer._replace(locality=keys[0]), end
            if name is None and (keys or is_name):
                name = issuer._replace(city=word), end
        return name

    def _is_city(self, lead: re.Match[str], end: int, is_listed: bool) -> bool:
        """Tell a city (`de Campinas`) from a law's subject (`do Conselho Tutelar`, `DA SAÚDE`)."""
        written = self.prose.written(lead.end(), end)
        if self.text[lead.end() : end] in _TOPICS:
            return False
        if self.home.count(";") < 2:
            return is_listed or lead[0].endswith(" de ")
        # A city seldom cites another's law, and capitals hide what is a name.
        return is_listed and written[0].isupper() and not written.isupper()

    def _state_after(self, start: int) -> tuple[str, int] | None:
        found = _STATE.match(self.text, start)
        if found and found["said"]:
            return _STATES[found["name"]], found.end()
        return self._state_code(start)

    def _is_proper_name(self, start: int, end: int) -> bool:
        parts = re.findall(r"[^\W_]+", self.prose.written(start, end))
        return all(
            fold(part) not in _NOT_IN_NAMES and (part[0].isupper() or part in PARTICLES)
            for part in parts
        )


# What laws are about, though each is also a city.
_TOPICS = {"saude", "reserva", "planalto", "uniao", "patrocinio", "registro", "liberdade"}
_NOT_IN_NAMES = {"e", "que", "n", "no", "para", "estado", "municipio", *STATES}
