"""Compares a reference with a document's URN field by field (LexML Parte 5, 2.5)."""

from dataclasses import replace
from itertools import product

from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, TYPE, Vocabulary
from catalog.formats.text import singular
from catalog.formats.urn import Urn, canonical, make_word

_MOST_MEANINGS = 8
_LONGEST_NICKNAME = 200


def nickname_key(name: str) -> str:
    """Equal for `Lei Maria da Penha`, `lei.maria.penha` and `maria.penha`."""
    word = make_word(name).removeprefix("lei.")
    return ".".join(map(singular, word.split(".")))[:_LONGEST_NICKNAME]


def number_keys(urn: Urn) -> list[str]:
    if urn.nickname:
        return [nickname_key(urn.nickname)]
    return [number.lstrip("0") or "0" for number in urn.numbers]


def target_key(reference: Urn) -> str:
    """One of `keys_of` the document that the reference names, whatever its date's precision."""
    return f"{reference.locality}:{next(iter(number_keys(reference)), reference.type)}"


def keys_of(urn: Urn, nicknames: list[str]) -> list[str]:
    names = [*number_keys(urn), *map(nickname_key, nicknames), urn.type]
    return [f"{urn.locality}:{name}" for name in names]


def normalised(urn: Urn, vocabulary: Vocabulary) -> list[Urn]:
    """With the vocabularies' own keys for acronyms and synonyms; several if one is ambiguous."""
    issuers = [_meanings(AUTHORITY, each, vocabulary) for each in urn.authority.split(",")[:8]]
    issuers += [[each] for each in urn.authority.split(",")[8:]]
    cores = product(
        _places(urn.locality, vocabulary), _meanings(TYPE, urn.type, vocabulary), *issuers
    )
    found = []
    for _, (place, act_type, *bodies) in zip(range(_MOST_MEANINGS), cores, strict=False):
        if core := canonical(f"urn:lex:{place}:{','.join(bodies)}:{act_type}"):
            found.append(
                replace(urn, locality=core.locality, authority=core.authority, type=core.type)
            )
    return found or [urn]


def _meanings(scheme: str, name: str, vocabulary: Vocabulary) -> list[str]:
    if vocabulary.term(scheme, name):
        return [name]
    head, mark, rest = name.partition(";")
    return [key + mark + rest for key in vocabulary.keys_named(scheme, head)] or [name]


def _places(locality: str, vocabulary: Vocabulary) -> list[str]:
    if vocabulary.term(LOCALITY, locality):
        return [locality]
    parent, _, name = locality.rpartition(";")
    keys = vocabulary.keys_named(LOCALITY, name)
    return [key for key in keys if not parent or key.rpartition(";")[0] == parent] or [locality]


def is_same_work(one: Urn, other: Urn) -> bool:
    """Numbers may come in any order."""
    return (one.core, one.dates, one.components) == (
        other.core,
        other.dates,
        other.components,
    ) and sorted(one.numbers) == sorted(other.numbers)


def is_within(name: str, wider: str) -> bool:
    """`acordao;re` is within `acordao`; `lei.complementar` is not within `lei`."""
    return f"{name};".startswith(f"{wider};")


def dates_agree(reference: str, actual: str) -> bool:
    """At the coarser precision of the two; a missing date agrees with any."""
    if not reference or not actual:
        return True
    return all(
        any(_overlap(wanted, each) for each in _periods(actual)) for wanted in _periods(reference)
    )


def _periods(dates: str) -> list[tuple[str, str]]:
    days = dates.strip("[]").split(",")
    return [(days[0], days[-1])] if dates.startswith("[") else [(day, day) for day in days]


def _overlap(one: tuple[str, str], other: tuple[str, str]) -> bool:
    # `~` sorts after any day of the month or year that it follows.
    return one[0] <= other[1] + "~" and other[0] <= one[1] + "~"


def core_matches(reference: Urn, urn: Urn, any_issuer: bool = False) -> bool:
    issuers = urn.authority.split(",")
    return (
        is_within(urn.type, reference.type)
        and is_within(urn.locality, reference.locality)
        and (
            any_issuer
            or all(
                any(is_within(issuer, wanted) for issuer in issuers)
                for wanted in reference.authority.split(",")
            )
        )
    )


def descriptor_matches(reference: Urn, urn: Urn) -> bool:
    return (
        dates_agree(reference.dates, urn.dates)
        and set(number_keys(reference)) <= set(number_keys(urn))
        and components_match(reference, urn)
    )


def components_match(reference: Urn, urn: Urn) -> bool:
    """An annex is known by its id, its title or both."""
    return len(reference.components) == len(urn.components) and all(
        set(wanted.split(",")) <= set(actual.split(","))
        for wanted, actual in zip(reference.components, urn.components, strict=True)
    )
