"""Turns an act's citations into links. They are looked up each time: cited acts come and go."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from html import escape

from django.urls import reverse

from catalog.formats.acts.model import Act, Block, Provision, Quote
from catalog.formats.citations.finding import Citation
from catalog.formats.urn import Urn
from catalog.laws.force.marks import force_of_works
from catalog.laws.text.fragments import Addresses
from catalog.laws.text.references import Neighbours, Reference, cited_in
from catalog.laws.works import Works

# Acts cited without a number cost a query each.
_MOST_UNNUMBERED = 50


def _strings(blocks: Sequence[Block]) -> Iterator[str]:
    return (block for block in blocks if isinstance(block, str))


def _paragraphs(act: Act, provisions: Sequence[Provision]) -> Iterator[str]:
    yield act.ementa
    yield from _strings(act.preamble)
    yield from (note.text for note in act.notes)
    for each in provisions:
        yield from each.text.split("\n")
        yield from _strings(each.blocks)
        yield from (note.text for note in each.notes)


class Linker:
    """Gives the paragraphs of one act as HTML."""

    def __init__(self, act: Act, work: Urn, addresses: Addresses, works: Works) -> None:
        self._addresses, self._works = addresses, works
        self._neighbours = Neighbours(list(act.all_provisions()))
        self._cited = {
            text: cited_in(text, work, works.vocabulary)
            for text in _paragraphs(act, addresses.provisions)
        }
        citations = [each.citation for found in self._cited.values() for each in found]
        self._tags = self._opening_tags([*filter(None, citations)])
        # For each provision, the others of this act that cite it.
        self.cited_within: dict[str, list[str]] = defaultdict(list)
        for each in act.all_provisions():
            for text in each.text.split("\n"):
                for _, name in self._resolved(text, each):
                    if name and each.id not in self.cited_within[name]:
                        self.cited_within[name].append(each.id)

    def _opening_tags(self, citations: list[Citation]) -> dict[Citation, str]:
        works = self._works
        works.expect(reading for each in citations for reading in each.readings)
        unnumbered = dict.fromkeys(each.urn.work for each in citations if not each.urn.numbers)
        skipped = set(list(unnumbered)[_MOST_UNNUMBERED:])
        meant = {}
        for each in citations:
            urn, named = (each.urn, []) if each.urn.work in skipped else works.cited_by(each)
            meant[each] = urn.within(named[0]) if len(named) == 1 else urn, bool(named)
        forces = force_of_works({str(urn.work) for urn, is_here in meant.values() if is_here})
        tags = {}
        for each, (urn, is_here) in meant.items():
            more = "" if is_here else ' class="absent" rel="nofollow"'
            if (force := forces.get(str(urn.work))) and force.is_notable:
                more = f' data-force="{escape(force.label)}"'
            tags[each] = f'<a href="{escape(reverse("urn", args=[urn]))}"{more}>'
        return tags

    def _resolved(self, text: str, place: Provision | None) -> Iterator[tuple[Reference, str]]:
        """Yield the references that lead somewhere, in order, each with its id in this act."""
        found = self._cited.get(text, [])
        if place:
            found = sorted([*found, *self._neighbours.references(text, place)], key=lambda r: r[0])
        position = 0
        for each in found:
            name = self._addresses.first(each.fragment) if each.fragment else ""
            if each.start >= position and (each.citation or name):
                position = each.end
                yield each, name

    def html(self, text: str, place: Provision | None = None, quote: Quote | None = None) -> str:
        """Escape a paragraph, and link its citations. In a quote, `desta Lei` is another act."""
        pieces, position = [], 0
        for (start, end, citation, _), name in self._resolved(text, None if quote else place):
            if citation or not quote:
                tag = self._tags[citation] if citation else f'<a href="#{escape(name)}">'
                pieces += [escape(text[position:start]), tag, escape(text[start:end]), "</a>"]
                position = end
        return "".join(pieces) + escape(text[position:])
