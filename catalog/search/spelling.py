"""“Did you mean”. The words come from public records as they are now, spelled as they have them."""

from collections import Counter
from difflib import SequenceMatcher

from tantivy import Searcher

from catalog.formats.text import fold
from catalog.search import hits, queries
from catalog.search.analysis import terms, written_words
from catalog.search.expressions import And, InFiles, Words
from catalog.search.file_texts import looking_in
from catalog.search.query_language import clauses, interpret
from catalog.search.url_state import SearchState

_SHORTEST = 4
# From this length on, a word may have two mistakes.
_LONG = 6
_MOST_WORDS = 12
_MOST_CORRECTIONS = 3
_SAMPLE = 30
_LEAST_LIKENESS = 0.65


def correction(
    searcher: Searcher, state: SearchState, files: InFiles | None = None
) -> SearchState | None:
    """Return the search with its unknown words corrected, if that finds something."""
    text = state.text
    spans = [clause.span for clause in clauses(text) if isinstance(clause.expression, Words)]
    typed = [word for word in written_words(text) if any(a <= word.start() < b for a, b in spans)]
    unknown = [word for word in typed[:_MOST_WORDS] if _is_unknown(searcher, word[0], files)]
    if not 0 < len(unknown) <= _MOST_CORRECTIONS:
        return None
    for word in reversed(unknown):
        text = text[: word.start()] + _nearest(searcher, word[0]) + text[word.end() :]
    if text == state.text:
        return None
    query = queries.public(And((looking_in(files, interpret(text)), *state.conditions())), searcher)
    return state.saying(text) if hits.count(searcher, query) else None


def _is_unknown(searcher: Searcher, word: str, files: InFiles | None) -> bool:
    """Tell whether no public record has a word.

    Numbers are never corrected: a number that is nearly right is another act.
    """
    if len(word) < _SHORTEST or not fold(word).isalpha():
        return False
    return not hits.count(searcher, queries.public(Words(word, files=files), searcher))


def _nearest(searcher: Searcher, word: str) -> str:
    folded, stem = fold(word), "".join(terms(word))
    for distance in (1, 2) if len(word) >= _LONG else (1,):
        # A mistake in the ending gives the wrong stem, so the word itself is tried too.
        query = queries.any_of(queries.resembling(each, distance) for each in {stem, folded})
        sample = hits.load(hits.find(searcher, query, _SAMPLE).ids)
        seen = Counter(
            found[0].lower()
            for hit in sample
            for text in hit.document.shown_texts
            for found in written_words(text)
            if abs(len(found[0]) - len(word)) <= distance + 2
        )
        likeness = {each: SequenceMatcher(None, folded, fold(each)).ratio() for each in seen}
        best = max(seen, key=lambda each: (round(likeness[each], 1), seen[each]), default="")
        if best and likeness[best] >= _LEAST_LIKENESS:
            return best
    return word
