"""Controlled terms for the parts of a URN: from key to label, and from any name to key."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from catalog.formats.lexml import municipalities
from catalog.formats.states import STATES
from catalog.formats.text import singular, words
from catalog.formats.urn import Urn, make_word

LOCALITY, AUTHORITY, TYPE = "locality", "authority", "type"
SPHERES = ("federal", "estadual", "municipal", "distrital")
EVENT, LANGUAGE, CONTENT_TYPE = "event", "language", "content_type"
# A nickname's key is the URN of the act.
NICKNAME = "nickname"

_STATE_CODES = {word: code.upper() for code, (word, _) in STATES.items()}


class Term(NamedTuple):
    scheme: str
    # The word in a URN. A type that one body alone uses is `locality:authority:type`.
    key: str
    label: str
    synonyms: tuple[str, ...] = ()
    # The portal's facet, such as `Legislação::Lei`.
    facet_path: str = ""


def _name_key(name: str) -> str:
    return ".".join(map(singular, make_word(name).split(".")))


def state_code(locality: str) -> str:
    """Return `ba` for `br;bahia` and for any place within it; otherwise empty."""
    country, state, *_ = *locality.split(";"), ""
    return _STATE_CODES.get(state, "").lower() if country == "br" else ""


def _municipality(key: str) -> Term | None:
    code = state_code(key) if key.count(";") == 2 else ""
    found = municipalities.of_state(code).get(key) if code else None
    if found is None:
        return None
    return Term(LOCALITY, key, found.label, found.names[1:], f"Municípios::{found.label}")


class Vocabulary:
    """The terms of every scheme, looked up by key or by name.

    A later term replaces an earlier one with the same key, and inherits its synonyms.

    Every vocabulary knows the municipalities, though `terms` lists only those that it was given.
    """

    def __init__(self, terms: Iterable[Term]) -> None:
        self._terms: dict[str, dict[str, Term]] = defaultdict(dict)
        for term in terms:
            if earlier := self._terms[term.scheme].get(term.key):
                names = dict.fromkeys([*term.synonyms, earlier.label, *earlier.synonyms])
                term = term._replace(
                    synonyms=tuple(name for name in names if name != term.label),
                    facet_path=term.facet_path or earlier.facet_path,
                )
            self._terms[term.scheme][term.key] = term
        # By scheme and key, the label and the words that `suggest` looks in.
        self._searched: dict[str, dict[str, tuple[str, str]]] = defaultdict(dict)
        self._scoped_types = {
            key.rpartition(":")[2]: term for key, term in self._terms[TYPE].items() if ":" in key
        }

    def terms(self, scheme: str) -> Iterable[Term]:
        return self._terms[scheme].values()

    def term(self, scheme: str, key: str) -> Term | None:
        found = self._terms[scheme].get(key)
        if found is None and scheme == LOCALITY:
            return _municipality(key)
        return found or (self._scoped_types.get(key) if scheme == TYPE else None)

    def knows(self, scheme: str, key: str) -> bool:
        """Tell whether a key is listed; for joint authorities, whether each one is."""
        parts = key.split(",") if scheme == AUTHORITY else [key]
        return all(self.term(scheme, part) for part in parts)

    def label(self, scheme: str, key: str) -> str:
        """Return a key's label, or for an unlisted key a readable guess built on its parent."""
        if term := self.term(scheme, key):
            return term.label
        if scheme == AUTHORITY and "," in key:
            return ", ".join(self.label(scheme, part) for part in key.split(","))
        parent, _, last = key.rpartition(";")
        name = last.replace(".", " ").title()
        if scheme == LOCALITY and parent.removeprefix("br;") in _STATE_CODES:
            return f"{name} - {_STATE_CODES[parent.removeprefix('br;')]}"
        return f"{self.label(scheme, parent)}. {name}" if parent else name

    def keys_named(self, scheme: str, name: str) -> list[str]:
        """Return every key that a name may mean, be it a key, label, acronym, synonym or plural."""
        if self.term(scheme, name):
            return [name]
        labels, synonyms = self._names[scheme]
        wanted = _name_key(name)
        if scheme == LOCALITY and wanted not in labels and len(name) > 2:
            return self.cities_named(name) or sorted(synonyms.get(wanted, ()))
        return sorted(labels.get(wanted) or synonyms.get(wanted) or ())

    def cities_named(self, name: str, code: str = "") -> list[str]:
        """Return the keys of the cities with this name, in the state with this code or in any."""
        listed = {
            key
            for key in self._names[LOCALITY][1].get(_name_key(name), ())
            if key.count(";") == 2 and code in ("", state_code(key))
        }
        built_in = municipalities.named(name, code)
        # LexML's own vocabulary keeps the former names of a few cities in their keys.
        own = {key for key in listed if not _municipality(key)}
        states = set(map(state_code, own))
        return sorted([*own, *(k for k in built_in if state_code(k) not in states)] or listed)

    def nicknames(self, urn: Urn) -> list[str]:
        term = self.term(NICKNAME, str(urn.work))
        return [term.label, *term.synonyms] if term else []

    def suggest(self, scheme: str, typed: str, keys: Iterable[str] | None = None) -> list[str]:
        """Return the keys that have a word starting with each typed word, for autocompletion.

        The shortest label comes first, and cities last.
        """
        starts = [f" {word}" for word in words(typed)]
        if keys is None:
            keys = {key.rpartition(":")[2] for key in self._terms[scheme]}
            if scheme == LOCALITY and starts:
                keys.update(*map(municipalities.of_state, STATES))
            searched = self._searched[scheme]
        else:
            searched = {}
        found = []
        for key in keys:
            if key not in searched:
                term, label = self.term(scheme, key), self.label(scheme, key)
                # A city is not offered for the name of its state.
                own = key.rpartition(";")[2] if term and scheme == LOCALITY else key
                known = words(" ".join([own, label, *(term.synonyms if term else ())]))
                searched[key] = label, " " + " ".join(known)
            label, text = searched[key]
            if all(start in text for start in starts):
                found.append((scheme == LOCALITY and key.count(";") > 1, len(label), label, key))
        return [key for *_, key in sorted(found)]

    @cached_property
    def _names(self) -> dict[str, tuple[dict[str, set[str]], dict[str, set[str]]]]:
        index: dict[str, tuple[dict[str, set[str]], dict[str, set[str]]]] = defaultdict(
            lambda: (defaultdict(set), defaultdict(set))
        )
        for scheme, terms in list(self._terms.items()):
            labels, synonyms = index[scheme]
            for term in terms.values():
                scoped = scheme == TYPE and ":" in term.key
                key = term.key.rpartition(":")[2] if scoped else term.key
                (synonyms if scoped else labels)[_name_key(term.label)].add(key)
                city = re.sub(r" - [A-Z]{2}$", "", term.label)
                for name in (*term.synonyms, key, city):
                    synonyms[_name_key(name)].add(key)
        return index
