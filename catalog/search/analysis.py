"""From text to the terms that are indexed and searched. Both sides use the same function."""

import re
from functools import lru_cache

from catalog.formats.text import singular, words

# Raise it when the terms of any text change: the index is then rebuilt.
VERSION = 1
_THOUSANDS_DOT = re.compile(r"(?<=\d)\.(?=\d{3}\b)")


@lru_cache(maxsize=200_000)
def _terms_of_chunk(chunk: str) -> str:
    return " ".join(map(singular, words(_THOUSANDS_DOT.sub("", chunk))))


def analysed(text: str) -> str:
    """The terms, separated by spaces."""
    return " ".join(map(_terms_of_chunk, text.split()))


def terms(text: str) -> list[str]:
    return analysed(text).split()
