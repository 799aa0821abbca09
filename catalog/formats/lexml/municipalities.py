"""Brazil's municipalities, read from their table a state at a time, when first asked for."""

from collections import defaultdict
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from catalog.formats.states import STATES
from catalog.formats.text import words
from catalog.formats.urn import make_word

_PARTICLES = frozenset({"d", "da", "das", "de", "do", "dos", "e"})


class Municipality(NamedTuple):
    # `br;bahia;feira.santana`
    key: str
    # `Feira de Santana - BA`
    label: str
    # Without the state: today's name, then a former name or another spelling.
    names: tuple[str, ...]


@cache
def _entries() -> dict[str, list[str]]:
    entries: dict[str, list[str]] = defaultdict(list)
    for line in files(__package__).joinpath("municipalities.txt").read_text("utf-8").splitlines():
        if not line.startswith("#"):
            code, *names = line.split(";")
            entries[code.lower()] += names
    return entries


@cache
def of_state(code: str) -> dict[str, Municipality]:
    """Return a state's municipalities by key. `code` is the state's, in lower case."""
    found = {}
    for entry in _entries()[code]:
        written, _, word = entry.partition("=")
        names = tuple(written.split("|"))
        key = f"br;{STATES[code][0]};{word or make_word(names[0])}"
        found[key] = Municipality(key, f"{names[0]} - {code.upper()}", names)
    return found


def named(name: str, code: str = "") -> list[str]:
    """Return the keys of the municipalities with this name, in one state or in any.

    Former names count only if no present name matches.
    """
    wanted = _spelling(name)
    found = [
        each for state in ([code] if code else STATES) for each in _index(state).get(wanted, ())
    ]
    return sorted([key for key, is_current in found if is_current] or [key for key, _ in found])


def _spelling(name: str) -> str:
    """Return a key that is equal for `Sant'Ana` and `Santana`, or `d'Oeste` and `do Oeste`."""
    return "".join(word for word in words(name) if word not in _PARTICLES)


@cache
def _index(code: str) -> dict[str, list[tuple[str, bool]]]:
    index = defaultdict(list)
    for key, _, names in of_state(code).values():
        for name in names:
            # `Pau d'Arco` is also typed `Pau Darco`.
            for spelling in {_spelling(each) for each in {name, name.replace("'", "")}}:
                index[spelling].append((key, name == names[0]))
    return dict(index)
