"""Compares a reference with a document's URN field by field (LexML Parte 5, 2.5)."""

import re
from dataclasses import replace
from itertools import product

from catalog.formats.lexml.built_in_terms import type_for
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, TYPE, Vocabulary
from catalog.formats.text import singular
from catalog.formats.urn import Urn, canonical, make_word

# The authority of `Súmula 282`, which does not say whose it is.
ANY_COURT = "tribunal"
_CONGRESS = ("camara.deputados", "senado.federal", "congresso.nacional")
_BILLS = ("projeto.", "proposta.", "requerimento", "indicacao", "mocao")
_LETTERED = re.compile(r"([0-9]+(?:\.[0-9]{3})*)-?([a-z])")
_MOST_MEANINGS = 8
_LONGEST_NICKNAME = 200


def nickname_key(name: str) -> str:
    """Return a key that is equal for `Lei Maria da Penha`, `lei.maria.penha` and `maria.penha`."""
    word = make_word(name).removeprefix("lei.")
    return ".".join(map(singular, word.split(".")))[:_LONGEST_NICKNAME]


def number_keys(urn: Urn) -> list[str]:
    """Return the keys that a URN's numbers, or its nickname, are looked up by."""
    if urn.nickname:
        return [nickname_key(urn.nickname)]
    return [number.lstrip("0") or "0" for number in urn.numbers]


def _plain_number(number: str) -> str:
    """Normalise a lettered number: `2133a` and `2.133a` are `2133-a`."""
    if found := _LETTERED.fullmatch(number):
        return f"{found[1].replace('.', '')}-{found[2]}"
    return number.rstrip("-") or number


def spellings(key: str) -> list[str]:
    """List the number keys under which the same number may be stored, this one first."""
    if key.isdigit():
        return [key]
    found = [key, _plain_number(key)]
    if lettered := _LETTERED.fullmatch(found[1]):
        digits, letter = lettered.groups()
        found += [digits + letter, re.sub(r"(?<=.)(?=(?:...)+$)", ".", digits) + letter]
    return list(dict.fromkeys(found))


def is_bill(act_type: str) -> bool:
    """Tell whether a type is of something put before a legislature."""
    return act_type.startswith(_BILLS)


def type_names(act_type: str) -> list[str]:
    """List a type and any other name that it goes by: `projeto.lei;pl` and `projeto.lei`."""
    plain, _, series = act_type.partition(";")
    if series and (is_bill(plain) or type_for(series, _CONGRESS[0]) == act_type):
        return [act_type, plain]
    # The official vocabulary has both.
    return [act_type, f"{plain}.{series}"] if series == "interministerial" else [act_type]


def _is_same_type(one: str, other: str) -> bool:
    return one in type_names(other) or other in type_names(one)


def target_key(reference: Urn) -> str:
    """Return a reference's look-up key: one of its target's `keys_of`, whatever its date."""
    return f"{reference.locality}:{next(iter(number_keys(reference)), reference.type)}"


def keys_of(urn: Urn, nicknames: list[str]) -> list[str]:
    """List every key under which a reference to this document may be stored."""
    numbers = [each for key in number_keys(urn) for each in spellings(key)]
    names = [*numbers, *map(nickname_key, nicknames), *type_names(urn.type)]
    return [f"{urn.locality}:{name}" for name in names]


def normalised(urn: Urn, vocabulary: Vocabulary) -> list[Urn]:
    """Replace acronyms and synonyms by the vocabulary's keys; several URNs if ambiguous."""
    issuers = [_meanings(AUTHORITY, each, vocabulary) for each in urn.authority.split(",")[:8]]
    issuers += [[each] for each in urn.authority.split(",")[8:]]
    types = _meanings(TYPE, urn.type, vocabulary)
    if not vocabulary.term(TYPE, urn.type) and (own := type_for(urn.type, issuers[0][0])):
        # An acronym is first what its own body means by it.
        types = [own] if types == [urn.type] or own in types else [own, *types]
    cores = product(_places(urn.locality, vocabulary), types, *issuers)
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
    """Tell whether two URNs name one work.

    Numbers may come in any order and spelling, and a bill with or without its series.
    """
    return (
        (one.locality, one.authority, one.dates, one.components)
        == (other.locality, other.authority, other.dates, other.components)
        and _is_same_type(one.type, other.type)
        and sorted(map(_plain_number, one.numbers)) == sorted(map(_plain_number, other.numbers))
    )


def is_within(name: str, wider: str) -> bool:
    """Tell whether a name is `wider` or a level of it.

    `acordao;re` is within `acordao`; `lei.complementar` is not within `lei`.
    """
    return f"{name};".startswith(f"{wider};")


def dates_agree(reference: str, actual: str) -> bool:
    """Compare dates at the coarser precision of the two. A missing date agrees with any."""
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
    """Tell whether a URN's locality, authority and type fit a reference."""
    issuers = urn.authority.split(",")
    return (
        (is_within(urn.type, reference.type) or _is_same_type(urn.type, reference.type))
        and is_within(urn.locality, reference.locality)
        and (
            any_issuer
            or all(
                any(_may_issue(issuer, wanted, urn.type) for issuer in issuers)
                for wanted in reference.authority.split(",")
            )
        )
    )


def _may_issue(issuer: str, wanted: str, act_type: str) -> bool:
    """Tell whether an issuer fits the one wanted.

    A `federal` bill is one of either house of Congress.
    """
    return (
        is_within(issuer, wanted)
        or (wanted == "federal" and issuer in _CONGRESS and is_bill(act_type))
        or (wanted == ANY_COURT and ANY_COURT in issuer)
    )


def descriptor_matches(reference: Urn, urn: Urn) -> bool:
    """Tell whether a URN's dates, numbers and annexes fit a reference."""
    return (
        dates_agree(reference.dates, urn.dates)
        and set(map(_plain_number, number_keys(reference)))
        <= set(map(_plain_number, number_keys(urn)))
        and components_match(reference, urn)
    )


def components_match(reference: Urn, urn: Urn) -> bool:
    """Tell whether two URNs name the same annexes, by id, title or both."""
    return len(reference.components) == len(urn.components) and all(
        set(wanted.split(",")) <= set(actual.split(","))
        for wanted, actual in zip(reference.components, urn.components, strict=True)
    )
