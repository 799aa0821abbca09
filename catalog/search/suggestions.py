"""What to offer while someone types: ways to finish the last word, and the best records so far."""

from collections import Counter
from typing import NamedTuple

from catalog.formats.text import fold
from catalog.search.analysis import written_words
from catalog.search.expressions import Expression, Or, Words
from catalog.search.hits import Hit
from catalog.search.query_language import interpret, parsed
from catalog.search.results import select

_SHORTEST = 2
_SAMPLE = 25
_COMPLETIONS, _RECORDS = 3, 5
# `licitaçõ` starts a plural but not its stem.
_LONGEST_ENDING = 2


class Suggestions(NamedTuple):
    searches: list[str]
    hits: list[Hit]


def suggest(text: str) -> Suggestions:
    """Return completions of the last word typed, and the best records so far.

    It does not look in files: it answers every key that is pressed.
    """
    typed = list(written_words(text))
    if not typed or len(text) < _SHORTEST:
        return Suggestions([], [])
    last = typed[-1]
    is_unfinished = last.end() == len(text) and len(last[0]) >= _SHORTEST
    ways: list[Expression] = [interpret(text)]
    if is_unfinished:
        is_plain = parsed(text) == Words(text)
        ways.append(Words(text, match="prefix") if is_plain else parsed(f"{text}*"))
    found = select(Or(tuple(ways)), limit=_SAMPLE, in_files=False).hits
    if not found and is_unfinished and last[0].isalpha() and len(last[0]) > 2 * _LONGEST_ENDING:
        found = select(parsed(f"{text[:-_LONGEST_ENDING]}*"), limit=_SAMPLE, in_files=False).hits
        found = [hit for hit in found if _completions(last[0], [hit])]
    endings = _completions(last[0], found) if is_unfinished and last[0].isalpha() else []
    return Suggestions([text[: last.start()] + word for word in endings], found[:_RECORDS])


def _completions(start: str, found: list[Hit]) -> list[str]:
    folded = fold(start)
    seen = Counter(
        word[0].lower()
        for hit in found
        for text in hit.document.shown_texts
        for word in written_words(text)
        if fold(word[0]).startswith(folded)
    )
    spellings: dict[str, str] = {folded: ""}
    for word, _ in seen.most_common():
        spellings.setdefault(fold(word), word)
    return [*filter(None, spellings.values())][:_COMPLETIONS]
