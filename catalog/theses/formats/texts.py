"""Which language a title or an abstract is in, where the source does not say."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from catalog.formats.languages import language_code, two_letter_code
from catalog.formats.text import collapse
from catalog.theses.formats.record import Text

# Words and endings that one of these languages has and the others, mostly, lack.
_SIGNS = {
    "pt": r"\b(?:d[ao]s?|e|em|n[ao]s?|um|uma|com|aos?|os|à|às|é|pel[ao]s?|sobre|para|de|estudo"
    r"|análise|através)\b|\w(?:ção|ções|ão|agem|dade|ência|ância)\b",
    "en": r"\b(?:the|of|and|for|with|an|on|to|is|this|from|by|using|based|through|study|we)\b"
    r"|\w\w(?:ing|ity|ysis|tions?|ment)\b",
    "es": r"\b(?:el|la|los|las|del|y|en|una|con|sobre|para|de|estudio|análisis)\b"
    r"|\w(?:ción|ciones|dad)\b",
    "fr": r"\b(?:le|la|les|du|des|et|en|une|pour|dans|sur|aux?|de|étude)\b|\b[ld]['’]\w",
}
_PATTERNS = {language: re.compile(pattern) for language, pattern in _SIGNS.items()}
_HEADINGS = {"pt": "RESUMO", "en": "ABSTRACT", "es": "RESUMEN", "fr": "RÉSUMÉ"}
_LANGUAGE_OF = {heading: language for language, heading in _HEADINGS.items()}
# In capitals with a colon, anywhere; otherwise only where a sentence could start.
_HEADING = re.compile(
    r"(?<!EM )\b(RESUMO|ABSTRACT|RESUMEN|RÉSUMÉ) ?:"
    r"|(?:^|(?<=[.!?\n] )|(?<=[.\n]))"
    r"(?:(RESUMO|ABSTRACT|RESUMEN|RÉSUMÉ)\b(?: ?[.–-])?|(Resumo|Abstract|Resumen|Résumé) ?:)"
)


def short_code(text: str) -> str:
    """Return `pt` for `Portuguese`, `POR` or `pt_BR`; empty if it is no language."""
    code = two_letter_code(text) or language_code(text)
    return "" if code == "und" else code


def likely_language(text: str, expected: str = "") -> str:
    """Guess a text's language: the expected one, unless the words clearly say otherwise."""
    sample = text[:600].lower()
    scores = Counter({name: len(signs.findall(sample)) for name, signs in _PATTERNS.items()})
    best, score = scores.most_common(1)[0]
    return best if score >= (scores[expected] + 2 if expected else 1) else expected


def _other_than(language: str) -> str:
    return "pt" if language == "en" else "en"


def titles_by_language(title: str, others: Sequence[str], language: str) -> tuple[Text, ...]:
    """Give a title and its translations their likely languages.

    URLib's `englishtitle` is the title in the other language, which may be Portuguese.
    """
    title = collapse(title)
    others = [other for other in dict.fromkeys(map(collapse, others)) if other not in ("", title)]
    if not title:
        # A translation is no title, and the checks will ask for one.
        return (Text(""), *map(Text, others)) if others else ()
    first = likely_language(title, language) or ("pt" if others else "")
    rest = [Text(other, likely_language(other, _other_than(first))) for other in others]
    if rest and rest[0].language == first:
        first = likely_language(title) or first
    return (Text(title, first), *rest)


def split_abstract(text: str, language: str) -> list[Text]:
    """Divide `No contexto… ABSTRACT: Nowadays…` by language, in either order."""
    headings = list(_HEADING.finditer(text))
    named = [_LANGUAGE_OF[each[each.lastindex or 0].upper()] for each in headings]
    if named and language in ("", named[0]):
        language = _other_than(named[0])
    starts = [0, *(each.end() for each in headings)]
    ends = [*(each.start() for each in headings), len(text)]
    parts = [text[start:end].strip() for start, end in zip(starts, ends, strict=True)]
    languages = [likely_language(parts[0], language), *named]
    return [Text(*pair) for pair in zip(parts, languages, strict=True) if pair[0]]


def join_abstracts(abstracts: Iterable[Text]) -> str:
    """Join abstracts into one text that `split_abstract` can divide again."""
    joined = ""
    for text in abstracts:
        heading = f" {_HEADINGS[text.language]}: " if text.language in _HEADINGS else "\n\n"
        joined += (heading if joined else "") + text.value
    return joined
