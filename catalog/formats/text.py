"""Folding text for comparison."""

import re
import unicodedata
from functools import lru_cache

_MARKS = re.compile("[\u0300-\u036f\u00ad\u200b-\u200d\u2060\ufeff]")
_UNDECOMPOSED = str.maketrans("øđłħ°–—‐‑−’‘", "odlho-----''")
_WORD = re.compile(r"[^\W_]+")
_LONGEST_NAME = 100
_DIGITS = re.compile(r"[0-9]+")
# Answers in a cell, folded.
YES = frozenset({"sim", "s", "yes", "y", "true", "verdadeiro", "x", "1", "ok"})
NO = frozenset({"nao", "n", "no", "false", "falso", "0"})


def fold(text: str) -> str:
    """Lower the case and drop accents: `Licitação nº 1` gives `licitacao no 1`."""
    if text.isascii():
        return text.lower()
    folded = _MARKS.sub("", unicodedata.normalize("NFKD", text)).casefold()
    return folded if folded.isascii() else folded.translate(_UNDECOMPOSED)


def words(text: str) -> list[str]:
    """Split a text into folded words."""
    return _WORD.findall(fold(text))


def match_key(text: str) -> str:
    """Return a key that ignores case, accents, spacing and punctuation."""
    return _key_of_name(text) if len(text) <= _LONGEST_NAME else " ".join(words(text))


@lru_cache(maxsize=10_000)
def _key_of_name(text: str) -> str:
    """Cache the keys of short texts: names repeat from row to row."""
    return " ".join(words(text))


def collapse(text: str) -> str:
    """Trim a text, and reduce each run of white space to one space."""
    return " ".join(text.split())


def natural_key(text: str) -> str:
    """Return a key that sorts `Lei 9` before `Lei 10` and `Lei 8.078` after both."""

    def counted(number: re.Match[str]) -> str:
        digits = number[0].lstrip("0") or "0"
        return f"{len(digits):02}{digits}"

    return _DIGITS.sub(counted, match_key(re.sub(r"(?<=\d)\.(?=\d{3}\b)", "", text)))


_PLURALS = (("oes", "ao"), ("aes", "ao"), ("ais", "al"), ("eis", "el"), ("ns", "m"), ("res", "r"))


def singular(word: str) -> str:
    """Return the singular of a folded Portuguese word, close enough to compare names by."""
    if len(word) > 4:
        for plural, ending in _PLURALS:
            if word.endswith(plural):
                return word.removesuffix(plural) + ending
    return word.removesuffix("s") if len(word) > 3 else word
