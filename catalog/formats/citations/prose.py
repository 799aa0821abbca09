"""A text folded for the grammar, which remembers where each character came from."""

import re
from bisect import bisect_right

from catalog.formats.text import fold

# "of", "in" or "to", with its article: what joins a provision to its act.
OF = r"d[aoe]s?"
# The many ways of writing "nº".
NUMBER_SIGN = r"(?:numeros?|nums?|nros?|nrs?|n ?\.? ?[ºo]\.? ?s?|ns?)(?![a-z]) ?[.:º]{0,2}-? ?"
WORD = re.compile(r"[a-z0-9]+")
PARTICLES = ("de", "da", "do", "das", "dos", "d")
# A name does not end in these, though the vocabulary would overlook them.
DANGLING = tuple(f" {word}" for word in (*PARTICLES, "e", "a", "o", "as", "os", "no", "nos", "em"))

_UNSEEN = "\0"
_SURPLUS = re.compile(r"[ \0]{2,}|\0")
_SPECIAL = dict.fromkeys("º°ª˚ᵒ⁰", "º") | dict.fromkeys("“”„«»'‘’`´", '"')
_SPECIAL |= dict.fromkeys("‐‑‒–—−", "-")


class _Folding(dict[int, str]):
    """A table for `str.translate` that folds one character to one, so that positions stay put."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        folded = " " if character.isspace() else _SPECIAL.get(character) or fold(character)
        answer = str(int(character)) if character.isdecimal() else folded[:1] or _UNSEEN
        if code < 0x2200:
            self[code] = answer
        return answer


_FOLDING = _Folding()
_LATIN_LETTERS = bytes(
    ord(letter) if "a" <= (letter := _FOLDING[code]) <= "z" else ord(" ") for code in range(256)
)


def lacks_words(text: str, wanted: frozenset[bytes]) -> bool:
    """Test quickly that a text has none of the `wanted` words. False where it cannot tell.

    This spares most ementas the grammar.
    """
    latin = text.encode("latin-1", "ignore")
    is_plain = len(latin) == len(text) and b"\xad" not in latin
    return is_plain and wanted.isdisjoint(latin.translate(_LATIN_LETTERS).split())


class Prose:
    """A text and its folded form, `text`: lower case, no accents, single spaces."""

    def __init__(self, original: str) -> None:
        self.original = original
        self._positions, self._shifts = [0], [0]
        self.text = _SURPLUS.sub(self._squeeze, original.translate(_FOLDING))

    def _squeeze(self, run: re.Match[str]) -> str:
        kept = " " if " " in run[0] else ""
        shift = self._shifts[-1] + len(run[0]) - len(kept)
        self._positions.append(run.end() - shift)
        self._shifts.append(shift)
        return kept

    def offset(self, position: int) -> int:
        """Return where a position of `text` lies in the original."""
        return position + self._shifts[bisect_right(self._positions, position) - 1]

    def written(self, start: int, end: int) -> str:
        """Return a span of `text` as it was originally written."""
        return self.original[self.offset(start) : self.offset(end)]

    def is_whole(self, start: int, end: int) -> bool:
        """Tell whether the span is all that was written, as in a search box."""
        return start <= 1 and end >= len(self.text) - 2

    def before(self, position: int) -> str:
        """Return the few words of `text` just before a position."""
        return self.text[max(position - 24, 0) : position]

    def phrases(self, start: int, most: int, commas: bool = False) -> list[tuple[str, int]]:
        """List each run of up to `most` words from here, longest first, with its end."""
        found: list[tuple[str, int]] = []
        position = start
        while len(found) < most and (word := WORD.match(self.text, position)):
            found.append((self.text[start : word.end()], word.end()))
            if commas and self.text.startswith(", ", word.end()):
                position = word.end() + 2
                continue
            if self.text[word.end() : word.end() + 1] not in (" ", "-", '"'):
                break
            position = word.end() + 1
        return found[::-1]
