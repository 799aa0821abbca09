"""Marks the words that were searched for, in text as it was written."""

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from catalog.formats.text import collapse, fold
from catalog.records.search_documents import SearchDocument
from catalog.search.analysis import analysed_value, significant_terms, terms, written_words
from catalog.search.query_language import parsed, wanted_words

_LENGTH = 280
_LEAD_IN = 60
_SCANNED = 20_000


class Highlighter:
    def __init__(self, query: str) -> None:
        wanted = list(wanted_words(parsed(query)))
        self._terms = {term for words in wanted for term in significant_terms(terms(words.text))}
        self._starts = tuple(fold(w.text) for w in wanted if w.match == "prefix")

    def _matches(self, text: str) -> list[tuple[int, int, set[str]]]:
        if not self._terms:
            return []
        found = []
        for word in written_words(text):
            shared = self._terms.intersection(analysed_value(word[0]).split())
            if shared or (self._starts and fold(word[0]).startswith(self._starts)):
                found.append((word.start(), word.end(), shared))
        return found

    def marked(self, text: str) -> SafeString:
        """Return the text as HTML, with the searched words in `<mark>`."""
        parts, done = [], 0
        for start, end, _ in self._matches(text):
            parts += [escape(text[done:start]), f"<mark>{escape(text[start:end])}</mark>"]
            done = end
        return mark_safe("".join([*parts, escape(text[done:])]))

    def snippet(self, text: str) -> SafeString:
        """Return, marked, the stretch of a text that has the most of the searched words."""
        text = collapse(text[:_SCANNED])
        if len(text) <= _LENGTH:
            return self.marked(text)
        matches = self._matches(text)[:100]

        def words_from(start: int) -> int:
            inside = (found for a, b, found in matches if start <= a and b <= start + _LENGTH)
            return len(set().union(*inside))

        start = max([0, *(max(a - _LEAD_IN, 0) for a, _, _ in matches)], key=words_from)
        if start:
            start = text.find(" ", start, start + _LEAD_IN) + 1 or start
        end = start + _LENGTH
        if end < len(text):
            end = max(text.rfind(" ", start, end + 1), end - _LEAD_IN)
        opening, closing = "… " if start else "", " …" if end < len(text) else ""
        return self.marked(opening + text[start:end] + closing)

    def elsewhere(self, document: SearchDocument, shown: list[str]) -> SafeString | None:
        """Return a snippet that shows why a record was found, if the `shown` texts do not."""
        missing = self._terms.difference(terms(" ".join(shown)))
        for text in document.shown_texts if missing else ():
            if missing.intersection(terms(text[:_SCANNED])):
                return self.snippet(text)
        return None
