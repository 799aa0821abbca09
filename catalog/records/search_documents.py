"""What a kind tells the search index, without knowing the engine."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

__all__ = ["Facet", "SearchDocument"]


@dataclass(frozen=True)
class Facet:
    """A way to narrow a search. Kinds that declare the same name share the facet."""

    name: str
    label: Any
    # Values → what people see. A value that is left out stands for itself.
    labels: Callable[[Sequence[str]], Mapping[str, str]] | None = None
    # A document then lists each of its ancestors too; this gives a value's parent, or "".
    parent: Callable[[str], str] | None = None

    def ancestors(self, value: str) -> list[str]:
        """List a value's ancestors, the nearest first."""
        found = []
        while self.parent and (value := self.parent(value)):
            found.append(value)
        return found


@dataclass(slots=True)
class SearchDocument:
    """What the index holds of one record. It has public text only."""

    title: str
    # Nicknames, other titles, people: ranked with the title.
    names: Sequence[str] = ()
    summary: str = ""
    text: Sequence[str] = ()
    # Of the act, issue or volume: an exact hit ranks first.
    numbers: Sequence[str] = ()
    # YYYY, YYYY-MM or YYYY-MM-DD.
    date: str = ""
    facets: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # For `field:term` queries, by the names in `Search.fields`.
    fields: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # Whole values that identify the record: a URN, an ISBN.
    exact: Sequence[str] = ()
    # Records that share a group are copies of one publication, shown as one result.
    group: str = ""
    # Searched like `text`, but never put in a snippet or a suggestion.
    unshown: Sequence[str] = ()
    # What people type for just this record, such as `Batman 12`, if its title says more.
    short_title: str = ""
    # Tells results with like titles apart: a law's place and authority, a comic's publisher.
    byline: Sequence[str] = ()

    @property
    def shown_texts(self) -> list[str]:
        return [self.title, *self.names, self.summary, *self.text]


def each_label(label: Callable[[str], Any]) -> Callable[[Sequence[str]], Mapping[str, str]]:
    """Make a facet's `labels` from a function that labels one value."""
    return lambda values: {value: str(label(value)) for value in values}
