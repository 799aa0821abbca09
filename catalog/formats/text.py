"""Folding text for comparison."""

import re
import unicodedata
from functools import lru_cache

_MARKS = re.compile("[\u0300-\u036f\u00ad\u200b-\u200d\u2060\ufeff]")
_UNDECOMPOSED = str.maketrans("øđłħ°–—‐‑−’‘", "odlho-----''")
_WORD = re.compile(r"[^\W_]+")
_LONGEST_NAME = 100
_DIGITS = re.compile(r"[0-9]+")


def fold(text: str) -> str:
    """Lower case without accents: `Licitação nº 1` gives `licitacao no 1`."""
    if text.isascii():
        return text.lower()
    folded = _MARKS.sub("", unicodedata.normalize("NFKD", text)).casefold()
    return folded if folded.isascii() else folded.translate(_UNDECOMPOSED)


def words(text: str) -> list[str]:
    return _WORD.findall(fold(text))


def match_key(text: str) -> str:
    """Equal for spellings that differ only in case, accents, spacing and punctuation."""
    return _key_of_name(text) if len(text) <= _LONGEST_NAME else " ".join(words(text))


@lru_cache(maxsize=10_000)
def _key_of_name(text: str) -> str:
    """Names repeat from row to row, and each is asked for several times."""
    return " ".join(words(text))


def collapse(text: str) -> str:
    return " ".join(text.split())


def natural_key(text: str) -> str:
    """A string that sorts `Lei 9` before `Lei 10` and `Lei 8.078` after both."""

    def counted(number: re.Match[str]) -> str:
        digits = number[0].lstrip("0") or "0"
        return f"{len(digits):02}{digits}"

    return _DIGITS.sub(counted, match_key(re.sub(r"(?<=\d)\.(?=\d{3}\b)", "", text)))


_PLURALS = (("oes", "ao"), ("aes", "ao"), ("ais", "al"), ("eis", "el"), ("ns", "m"), ("res", "r"))


def singular(word: str) -> str:
    """The singular of a folded Portuguese word, close enough to compare names by."""
    if len(word) > 4:
        for plural, ending in _PLURALS:
            if word.endswith(plural):
                return word.removesuffix(plural) + ending
    return word.removesuffix("s") if len(word) > 3 else word
