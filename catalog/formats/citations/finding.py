"""Finds the citations in a text, in one pass."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from catalog.formats.citations import act_types, provisions
from catalog.formats.citations.acts import GENERIC_NAMES, Act, ActReader
from catalog.formats.citations.issuers import Issuer
from catalog.formats.citations.names import Names, names_in
from catalog.formats.citations.prose import OF, Prose, lacks_words
from catalog.formats.citations.provisions import Provision, read_provisions
from catalog.formats.lexml.built_in_terms import built_in_terms
from catalog.formats.lexml.vocabulary import Vocabulary
from catalog.formats.urn import Urn, canonical

__all__ = ["Citation", "find_citations", "may_cite", "read_citation"]

_TO_ACT = re.compile(
    rf"{provisions.HEADING}(?: ?,|;(?= tod| amb))? "
    rf"(?:(?:(?:tod|amb)[oa]s )?(?:{OF}|n[ao]s?|ao?s?) (?:nov[oa] |atual |vigente )?|- )?"
)
_TO_PROVISIONS = re.compile(r",? (?:em seus? |nos? seus? )|, | \(| - | (?=art)")
_NEXT_ARTICLE = re.compile(r"(?:[,;]? e|[,;]) (?=\d)")
_OF_ANOTHER = re.compile(rf",? (?:{OF}|dest[ae]|dess[ae]) ")
_URN = re.compile(r"urn:lex:[a-z0-9:;,.@~!_\[\]-]{1,1000}")
_ANNEX = re.compile(
    r" ?anexo (?:(?P<roman>[ivxl]{1,7})|(?P<other>\d{1,3}|[a-z]))(?:,? d[ao]| ao?) "
)
_FILLER = re.compile(r"[\W_]+|\b(?:e|a|o|as|os|[dn][ao]s?)\b")
_MOST_IN_A_FRAGMENT = 30


@dataclass(frozen=True, slots=True)
class Citation:
    """A span of text that cites an act or a provision, and the URN that it means."""

    # Offsets in the given text, in characters.
    start: int
    end: int
    text: str
    urn: Urn
    # What else the words may mean, for a catalog to settle: the federal law of that number,
    # the same year of the century before.
    alternatives: tuple[Urn, ...] = ()
    issuer: Issuer = Issuer()  # noqa: RUF009

    @property
    def readings(self) -> tuple[Urn, ...]:
        return (self.urn, *self.alternatives)

    def of(self, fragment: str) -> "Citation":
        """Return the same citation, of another part of the act."""
        urn, *others = (replace(each, fragment=fragment) for each in self.readings)
        return replace(self, urn=urn, alternatives=tuple(others))


@cache
def _built_in_vocabulary() -> Vocabulary:
    return Vocabulary(built_in_terms())


@lru_cache(maxsize=4)
def _first_words(names: Names) -> frozenset[bytes]:
    """Return the words that an act's name can start with. Every citation has one."""
    words = {"urn", *GENERIC_NAMES, *act_types.FIRST_WORDS, *names.first_words}
    return frozenset(re.split(rb"\d", word.encode())[0] for word in words) - {b""}


@lru_cache(maxsize=4)
def _starts(names: Names) -> re.Pattern[str]:
    words = b"|".join(sorted(_first_words(names))).decode()
    return re.compile(rf"§|(?<![a-z0-9])(?:{provisions.STARTS}|(?:{words})(?![a-z]))")


def find_citations(
    text: str, context: Urn | str | None = None, vocabulary: Vocabulary | None = None
) -> list[Citation]:
    """Return a text's citations, in order and never overlapping.

    `context` is the document that the text comes from. Given as text that is no URN, it raises
    InputError.
    """
    if isinstance(context, str):
        context = Urn.read(context)[0] if context else None
    vocabulary = vocabulary or _built_in_vocabulary()
    if not may_cite(text, vocabulary):
        return []
    return list(_Finder(Prose(text), context, vocabulary).citations())


def may_cite(text: str, vocabulary: Vocabulary) -> bool:
    """Test quickly whether a text is worth searching for citations.

    False for most texts that cite nothing, and never for one that cites something.
    """
    words = _first_words(names_in(vocabulary))
    return not lacks_words(text, words)


def read_citation(
    text: str, context: Urn | str | None = None, vocabulary: Vocabulary | None = None
) -> list[Citation]:
    """Return the citations of a text that holds little else, such as a query; otherwise none."""
    found = find_citations(text, context, vocabulary)
    if not found:
        return []
    if annex := _ANNEX.fullmatch(Prose(text[: found[0].start]).text):
        name = f"anexo.{annex['other'] or provisions.from_roman(annex['roman'])}"
        first, *others = (
            replace(u, components=(name,)) if u.numbers else u for u in found[0].readings
        )
        return [replace(found[0], urn=first, alternatives=tuple(others))]
    edges = [0, *(edge for each in found for edge in (each.start, each.end)), len(text)]
    rest = " ".join(text[a:b] for a, b in zip(edges[::2], edges[1::2], strict=True))
    return [] if _FILLER.sub("", Prose(rest).text) else found


class _Finder:
    def __init__(self, prose: Prose, context: Urn | None, vocabulary: Vocabulary) -> None:
        self.prose, self.text = prose, prose.text
        self.starts = _starts(names_in(vocabulary))
        self.acts = ActReader(prose, context, vocabulary)

    def citations(self) -> Iterator[Citation]:
        position = 0
        while found := self.starts.search(self.text, position):
            parts, acts, position = self._read(found.start())
            yield from self._cite(parts, acts)
            # `arts. 186 do CC e 14 do CDC`
            is_list = provisions.ARTICLES.match(self.text, found.start())
            while is_list and acts and (joint := _NEXT_ARTICLE.match(self.text, position)):
                parts, end = read_provisions(self.prose, joint.end(), continued=True)
                acts = self._acts_after(end) if parts else []
                yield from self._cite(parts, acts)
                position = acts[-1].end if acts else position

    def _read(self, start: int) -> tuple[list[Provision], list[Act], int]:
        if written := _URN.match(self.text, start):
            name = written[0].rstrip(".,;:")
            urn, end = canonical(name), start + len(name)
            return [], [Act(start, end, (urn,))] if urn else [], end
        parts, end = read_provisions(self.prose, start)
        if parts:
            acts = self._acts_after(end)
            return parts, acts, self.acts.after_its_name(acts[-1]) if acts else end
        acts = self.acts.read(start)
        if len(acts) == 1 and (joint := _TO_PROVISIONS.match(self.text, acts[0].end)):
            # `CF, art. 5º`, unless the article turns out to be another act's.
            parts, end = read_provisions(self.prose, joint.end())
            is_anothers = _OF_ANOTHER.match(self.text, end)
            if parts and parts[0].fragment and not is_anothers:
                return parts, acts, end
        return [], acts, self.acts.after_its_name(acts[-1]) if acts else start + 1

    def _acts_after(self, start: int) -> list[Act]:
        if pointed := self.acts.pointed_at(start):
            return [pointed]
        joint = _TO_ACT.match(self.text, start)
        return self.acts.read(joint.end(), is_expected=True) if joint else []

    def _cite(self, parts: list[Provision], acts: list[Act]) -> Iterator[Citation]:
        if not acts or not acts[0].readings:
            return
        first, *others = acts
        parts = [part for part in parts if part.fragment]
        if not parts:
            yield self._citation(first.start, first.end, first, first.readings[0].fragment)
        elif first.start < parts[0].start:
            parts[0] = parts[0]._replace(start=first.start)
        else:
            parts[-1] = parts[-1]._replace(end=first.end)
        for part in parts:
            yield self._citation(part.start, part.end, first, part.fragment)
        # `arts. 1º e 2º das Leis 1 e 2`: the later acts carry the whole list.
        listed = joined([part.fragment for part in parts]) if others else ""
        for act in (each for each in others if each.readings):
            yield self._citation(act.start, act.end, act, listed)

    def _citation(self, start: int, end: int, act: Act, fragment: str) -> Citation:
        urn, *alternatives = (
            replace(each, fragment=fragment) if fragment else each for each in act.readings
        )
        begin, finish = self.prose.offset(start), self.prose.offset(end)
        text = self.prose.original[begin:finish]
        return Citation(begin, finish, text, urn, tuple(alternatives), act.issuer)


def joined(fragments: list[str]) -> str:
    """Join fragments into one, where a range replaces its ends. Empty if there are too many."""
    ends = {end for each in fragments if each.startswith("[") for end in each[1:-1].split(",")}
    kept = [each for each in dict.fromkeys(fragments) if each not in ends]
    return ",".join(kept) if len(kept) <= _MOST_IN_A_FRAGMENT and all(kept) else ""
