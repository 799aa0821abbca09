"""Tells a misspelling from a real name that the vocabulary lacks."""

from difflib import get_close_matches
from functools import lru_cache

from catalog.formats.lexml import municipalities
from catalog.formats.lexml.vocabulary import Vocabulary
from catalog.formats.states import STATES
from catalog.formats.text import fold, singular
from catalog.formats.urn import make_word

_MOST_SUGGESTED = 3
_LONGEST_NAME = 200
# Real words that are one letter away from a word of a listed name.
_HONEST = frozenset({"ementa", "ratificacao", "processual", "eleitorado", "regional", "decisorio"})


@lru_cache(maxsize=1024)
def misspelt_term(scheme: str, name: str, vocabulary: Vocabulary) -> str:
    """Return the listed name that an unlisted one such as `Lei Ordinaira` misspells, if any."""
    typed = _words(name[:_LONGEST_NAME])
    for listed, words in _listed(scheme, vocabulary):
        if len(words) == len(typed):
            if words != typed and all(map(_is_near, typed, words)):
                return listed
        elif "".join(words) == "".join(typed):
            return listed
    return ""


@lru_cache(maxsize=1024)
def similar_cities(name: str, code: str = "") -> list[str]:
    """Return labels of the state's cities with a similar name, then of namesakes elsewhere."""
    cities = {key: city for state in STATES for key, city in municipalities.of_state(state).items()}
    among = municipalities.of_state(code) if code else cities
    by_name = {fold(city.names[0]): city.label for city in among.values()}
    wanted = fold(name[:_LONGEST_NAME])
    found = [by_name[n] for n in get_close_matches(wanted, by_name, _MOST_SUGGESTED, 0.8)]
    found += [label for each, label in by_name.items() if each.startswith(f"{wanted} ")]
    found = found[:_MOST_SUGGESTED] + [cities[key].label for key in municipalities.named(name)]
    return list(dict.fromkeys(found))


def _words(name: str) -> list[str]:
    return make_word(name).split(".")


@lru_cache(maxsize=8)
def _listed(scheme: str, vocabulary: Vocabulary) -> list[tuple[str, list[str]]]:
    """List each name with its words, leaving out short acronyms: PRC is no typo for PRL."""
    names = (name for term in vocabulary.terms(scheme) for name in (term.label, *term.synonyms))
    return [
        (name, _words(name))
        for name in dict.fromkeys(names)
        if len(name) > 5 or (name.istitle() and len(name) > 2)
    ]


def _is_near(typed: str, listed: str) -> bool:
    if singular(typed) == singular(listed):
        return True
    if typed in _HONEST or not (typed + listed).isalpha():
        return False
    if len(listed) < 5:
        # `Ata` is not `Ato`, but `Lie` and `Leii` are `Lei`.
        return len(listed) > 2 and set(typed) == set(listed) and _is_within(typed, listed, 1)
    edits = 2 if len(listed) >= 10 and typed[0] == listed[0] else 1
    return _is_within(typed, listed, edits) or _is_within(singular(typed), listed, 1)


def _is_within(one: str, other: str, edits: int) -> bool:
    """Tell whether `edits` letters added, dropped, changed or swapped turn one into the other."""
    if one == other:
        return True
    if not edits or abs(len(one) - len(other)) > edits:
        return False
    while one and other and one[0] == other[0]:
        one, other = one[1:], other[1:]
    rests = [(one[1:], other), (one, other[1:]), (one[1:], other[1:])]
    if one[:2] == other[:2][::-1]:
        rests.append((one[2:], other[2:]))
    return any(_is_within(a, b, edits - 1) for a, b in rests)
