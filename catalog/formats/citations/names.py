"""Acts cited by name: `CF/88`, `CLT`, `Lei Maria da Penha`, `Lei Orgânica do Município`."""

import re
from functools import lru_cache

from catalog.formats.citations.prose import WORD, Prose
from catalog.formats.lexml.vocabulary import NICKNAME, Vocabulary
from catalog.formats.urn import Urn, canonical
from catalog.formats.urn_matching import nickname_key

_FEDERAL = "urn:lex:br:federal:"
_CONSTITUTION = "constituicao:1988-10-05;1988"
_TRANSITIONAL = "ato.disposicoes.constitucionais.transitorias:1988-10-05;1988"
# Names that a citation uses but a catalog would not list as nicknames.
_ALSO_KNOWN_AS = {
    _CONSTITUTION: (
        "Constituição da República Federativa do Brasil",
        "Constituição do Brasil",
        "Constituição Brasileira",
        "Carta Magna",
        "Carta da República",
    ),
    _TRANSITIONAL: ("Ato das Disposições Constitucionais Transitórias", "ADCT"),
    "decreto.lei:1969-10-21;1001": ("Código Penal Militar", "CPM"),
    "decreto.lei:1969-10-21;1002": ("Código de Processo Penal Militar", "CPPM"),
    "decreto.lei:1942-09-04;4657": ("Lei de Introdução ao Código Civil", "LICC"),
    "lei:1990-09-11;8078": ("Código de Proteção e Defesa do Consumidor", "Código do Consumidor"),
    "lei:1993-12-07;8742": ("Lei Orgânica da Assistência Social", "LOAS"),
    "lei:1996-12-20;9394": ("Lei de Diretrizes e Bases",),
    "lei:2015-03-16;13105": ("NCPC",),
    "lei:2018-08-14;13709": ("Lei Geral de Proteção de Dados",),
}
# `CPC/73`, `Constituição de 1946`: the acts that bore a name before today's.
_PREDECESSORS = {
    _CONSTITUTION: [
        f"constituicao:{date};{date[:4]}"
        for date in (
            "1824-03-25", "1891-02-24", "1934-07-16", "1937-11-10", "1946-09-18", "1967-01-24",
        )
    ],
    "lei:2002-01-10;10406": ["lei:1916-01-01;3071"],
    "lei:2015-03-16;13105": ["lei:1973-01-11;5869", "decreto.lei:1939-09-18;1608"],
    "lei:2012-05-25;12651": ["lei:1965-09-15;4771"],
}  # fmt: skip
CONSTITUTION = Urn.parse(_FEDERAL + _CONSTITUTION)
STANDING_ORDERS = {
    "senado.federal": Urn.parse("urn:lex:br:senado.federal:regimento.interno:1970-11-27;1970"),
    "camara.deputados": Urn.parse("urn:lex:br:camara.deputados:regimento.interno:1989-09-21;1989"),
}
_ORDERS_KNOWN_AS = (("senado.federal", "RISF"), ("camara.deputados", "RICD"))
_YEAR = re.compile(
    r"(?: brasileir[oa])?(?:(?: ?[/-] ?| de |(?= ?(?:88|1988)\b) ?)(?P<year>\d{4}|\d\d)"
    r"(?![0-9]|[./]\d| de [a-z]{4,9} de \d))?"
)
_FIRST_WORD = re.compile(f"({WORD.pattern})")
_NEXT_WORD = re.compile(f'[ "-]({WORD.pattern})')


def _key(phrase: str) -> str:
    return " ".join(WORD.findall(phrase))


def _date(name: str) -> str:
    return name.partition(":")[2]


class Names:
    """An index of the acts that have names, from the vocabulary and our own list."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        listed = [(_FEDERAL + name, names) for name, names in _ALSO_KNOWN_AS.items()]
        listed += [(str(STANDING_ORDERS[house]), (name,)) for house, name in _ORDERS_KNOWN_AS]
        listed += [(term.key, (term.label, *term.synonyms)) for term in vocabulary.terms(NICKNAME)]
        self._acts: dict[str, list[Urn]] = {}
        for key, names in listed:
            urn = canonical(key)
            for name in filter(None, (_key(Prose(name).text) for name in names)):
                if urn and urn not in self._acts.setdefault(name, []):
                    self._acts[name].append(urn)
        self.by_nickname_key = {nickname_key(name): acts for name, acts in self._acts.items()}
        self._beginnings = {
            name[: space.start()] for name in self._acts for space in re.finditer(" ", name)
        }
        self.first_words = {name.partition(" ")[0] for name in self._acts}

    def read(self, prose: Prose, start: int) -> tuple[list[Urn], int] | None:
        """Return every act that bears the longest name written at `start`, and the name's end."""
        found, name, position = None, "", start
        while word := (_NEXT_WORD if name else _FIRST_WORD).match(prose.text, position):
            name, position = f"{name} {word[1]}".lstrip(), word.end()
            if name in self._acts:
                found = self._acts[name], position
            if name not in self._beginnings:
                break
        return found


@lru_cache(maxsize=4)
def names_in(vocabulary: Vocabulary) -> Names:
    return Names(vocabulary)


def of_year(urn: Urn, text: str, start: int, context: Urn | None) -> tuple[Urn | None, int]:
    """Pick the act of that name from the year written after it; None if there is no such act.

    With no year, it is the act that bore the name when the context was written.
    """
    found = _YEAR.match(text, start)
    assert found is not None
    year = found["year"]
    earlier = _PREDECESSORS.get(str(urn).removeprefix(_FEDERAL), ())
    bearers = [urn, *(Urn.parse(_FEDERAL + name) for name in sorted(earlier, key=_date)[::-1])]
    if not year or not urn.dates:
        written = (context and context.year) or 9999
        return next((act for act in bearers if (act.year or 0) <= written), urn), found.end()
    for act in bearers:
        if act.date[:4].endswith(year):
            return act, found.end()
    # `do CDC de 30 dias` is no year.
    is_year = len(year) == 4 or " de " not in found[0]
    return (None, found.end()) if is_year else (urn, start)
