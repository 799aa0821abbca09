"""Finds the provisions that a URN's fragment names in an act."""

from collections.abc import Sequence

from catalog.formats.acts.model import HEADINGS, Act, Provision, with_quoted
from catalog.formats.urn_suffixes import fragment_label, fragment_spans, plain_id


class Addresses:
    """Every provision of an act that has an address, quoted ones too, in reading order."""

    def __init__(self, act: Act) -> None:
        self.provisions = list(with_quoted(list(act.all_provisions())))
        self._places = {each.id: at for at, each in enumerate(self.provisions)}
        self._annexes = {name.partition("_")[0] for name in self._places if name[:3] == "anx"}
        self._spellings: dict[str, int | None] = {}
        for at, each in enumerate(self.provisions):
            # A citation leaves out the title above a chapter.
            levels = each.id.split("_")
            is_heading = each.sort in HEADINGS and levels[0][:3] in HEADINGS
            for start in range(len(levels) if is_heading else 1):
                name = plain_id("_".join(levels[start:]))
                self._spellings[name] = None if name in self._spellings else at

    def _place(self, name: str) -> int | None:
        return self._places.get(name, self._spellings.get(plain_id(name)))

    def _span(self, ends: Sequence[str]) -> list[int | None]:
        """Place a range's ends. An article that the act lacks is sought in its annexes.

        That is how an approved regulation is cited. Just one annex must have it.
        """
        articles = [name.partition("_")[0] for name in ends if name.startswith("art")]
        if any(self._place(name) is None for name in articles):
            spans = [[self._place(f"{annex}_{name}") for name in ends] for annex in self._annexes]
            if len(whole := [span for span in spans if None not in span]) == 1:
                return whole[0]
        return [self._place(name) for name in ends]

    def named(self, fragment: str) -> list[Provision]:
        """List the provisions in a list of ids and ranges, with those under them.

        It is empty if the act lacks any that is named.
        """
        places: set[int] = set()
        for ends in fragment_spans(fragment):
            first, last = self._span(ends)
            if first is None or last is None or first > last:
                return []
            places.update(range(first, self._end_of(last)))
        return [self.provisions[at] for at in sorted(places)]

    def _end_of(self, place: int) -> int:
        inside, end = {self.provisions[place].id}, place + 1
        while end < len(self.provisions) and self.provisions[end].parent in inside:
            inside.add(self.provisions[end].id)
            end += 1
        return end

    def first(self, fragment: str) -> str:
        """Return the id at which a fragment starts, or "" if the act lacks it."""
        place = next((self._span(ends)[0] for ends in fragment_spans(fragment)), None)
        return "" if place is None else self.provisions[place].id


def outermost(provisions: Sequence[Provision]) -> list[Provision]:
    ids = {each.id for each in provisions}
    return [each for each in provisions if each.parent not in ids]


def cited_as(name: str) -> str:
    """Write an id as a citation. A quoted provision goes by the one that quotes it."""
    own = name.partition("_alt")[0]
    annex, _, rest = own.partition("_") if own.startswith("anx") else ("", "", own)
    label = fragment_label(rest.partition("-0-")[0])
    return f"{label} (anexo)" if annex else label
