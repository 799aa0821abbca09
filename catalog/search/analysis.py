"""Turns text into terms. Indexing and searching use the same functions."""

import re
from collections.abc import Callable, Iterable, Iterator

from stdnum import isbn

from catalog.formats.text import fold, natural_key
from catalog.search.stems import stem

# Raise it when the terms of any text change: the index is then rebuilt.
VERSION = 2

# Indexed, so that phrases are exact, but a search does not insist on them.
SMALL_WORDS = frozenset(
    stem(word)
    for word in re.findall(
        r"\w+", "a as o os e de da das do dos em na nas no nos ao aos the of and n nr vol"
    )
)

_REMEMBERED = 100_000
_LONGEST_TERM = 60
_LONGEST_KEY = 200
_SORT_KEY = 80
_THOUSANDS = re.compile(r"(?<![0-9])[0-9]{1,3}(?:\.[0-9]{3})+(?![0-9])")
_DOTTED_LETTERS = re.compile(r"(?<![a-z0-9])[a-z](?:\.[a-z](?![a-z0-9]))+")
_SPACE_IN_INITIALS = re.compile(r"\.(?<=\b[A-Za-z]\.) (?=[A-Za-z]\.)")
_ORDINAL = re.compile(r"(?<=[0-9])\.?[oa](?![a-z])")
# Japanese and Chinese have no spaces, so each character is a term.
_UNSPACED = "\u3040-\u30ff\u3400-\u9fff"
_TOKEN = re.compile(rf"[0-9]+|[{_UNSPACED}]|[^\W_0-9{_UNSPACED}]+")
_WRITTEN = re.compile(
    rf"[{_UNSPACED}]|[^\W_{_UNSPACED}](?:[^\W_{_UNSPACED}]|[\u0300-\u036f\u00ad]|\.(?=[^\W_]))*"
)
_HYPHENATED = re.compile(r"\b[^\W\d_]+(?:[-'’][^\W\d_]+)+")
_STANDARD_NUMBER = re.compile(r"(?:is[bs]n(?:-1[03])?:?\s*)?([0-9][0-9 -]{6,16}[0-9x])")


class _Cache(dict[str, str]):
    """A bounded cache of a function's results, which does not keep long arguments.

    Words repeat, and a dictionary's own look-up is the cheapest call that Python has.
    """

    def __init__(self, compute: Callable[[str], str]) -> None:
        self._compute = compute

    def __missing__(self, chunk: str) -> str:
        if len(self) >= _REMEMBERED:
            self.clear()
        value = self._compute(chunk)
        if len(chunk) <= _LONGEST_TERM:
            self[chunk] = value
        return value


def _without_dots(found: re.Match[str]) -> str:
    return found[0].replace(".", "")


def spellings(text: str) -> list[str]:
    """Split a text into folded words, before plurals are merged."""
    folded = fold(text)
    if folded.isascii() and folded.isalpha():
        return [folded[:_LONGEST_TERM]]
    if "." in folded:
        folded = _DOTTED_LETTERS.sub(_without_dots, _THOUSANDS.sub(_without_dots, folded))
    return [word[:_LONGEST_TERM] for word in _TOKEN.findall(_ORDINAL.sub(" ", folded))]


_stem_of = _Cache(stem).__getitem__
_terms_of = _Cache(lambda chunk: " ".join(map(_stem_of, spellings(chunk)))).__getitem__
_sort_key_of = _Cache(natural_key).__getitem__


def analysed(text: str) -> str:
    """Return a text's terms, separated by spaces."""
    if ". " in text:
        text = _SPACE_IN_INITIALS.sub(".", text)
    if ";" in text:
        # A URN is never repeated, but its parts are.
        text = text.replace(";", " ").replace(":", " ")
    return " ".join(map(_terms_of, text.split()))


# For values that whole records share, such as a place or a publisher.
analysed_value = _Cache(analysed).__getitem__


def terms(text: str) -> list[str]:
    return analysed(text).split()


def significant_terms(found: Iterable[str]) -> list[str]:
    """Drop the small words, such as “de” and “the”, unless there is nothing else."""
    every = list(found)
    return [term for term in every if term not in SMALL_WORDS] or every


def written_words(text: str) -> Iterator[re.Match[str]]:
    """Find where each word stands in a text, to show it as it was written."""
    return _WRITTEN.finditer(text)


def closed_compounds(text: str) -> list[str]:
    """Return hyphenated words as single terms: `xmen` for `X-Men`, which people also type."""
    if "-" not in text and "'" not in text and "’" not in text:
        return []
    return [stem("".join(spellings(each))) for each in _HYPHENATED.findall(text)]


def name_key(found: Iterable[str]) -> str:
    """Return a key that is equal for a whole title or name and a search that spells it out."""
    return " ".join(significant_terms(found))[:_LONGEST_KEY]


def exact_key(value: str) -> str:
    """Return a key that is equal for all forms of an identifier, such as ISBN-10 and ISBN-13."""
    key = value.strip().lower()
    if len(key) < 30 and (found := _STANDARD_NUMBER.fullmatch(key)):
        key = found[1].replace("-", "").replace(" ", "")
        if len(key) == 10 and isbn.is_valid(key):
            return str(isbn.to_isbn13(key))
    return key


def sort_key(title: str) -> str:
    return " ".join(filter(None, map(_sort_key_of, title[: _SORT_KEY * 2].split())))[:_SORT_KEY]
