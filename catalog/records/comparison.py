"""How a kind's contents are compared when a file is imported again."""

import re
import zlib
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from difflib import SequenceMatcher
from enum import IntEnum
from typing import Any, Generic, TypeVar

import msgspec

from catalog.formats.attachments import Attachment

__all__ = ["Comparison"]

Content = TypeVar("Content", bound=msgspec.Struct)

_NEARLY_THE_SAME = 0.85
_SHORTEST_WORDING = 5
# Comparing takes quadratic time.
_COMPARED = 300


class Evidence(IntEnum):
    """When a shared mark shows that a row is an earlier row, with its natural key changed."""

    ALWAYS = 0
    # The record was imported by a release that may have read the same row differently.
    EARLIER_RELEASE = 1
    # The sheet that the record came from was sent again, and the record's row is missing.
    SAME_SHEET = 2


Mark = tuple[Evidence, Hashable]


def is_misspelling(first: str, second: str) -> bool:
    """Tell whether two folded texts differ by a few letters. Another numeral is no slip."""
    if min(len(first), len(second)) < _SHORTEST_WORDING or numerals(first) != numerals(second):
        return False
    return SequenceMatcher(None, first[:_COMPARED], second[:_COMPARED]).ratio() >= _NEARLY_THE_SAME


def numerals(text: str) -> list[str]:
    """Return the Arabic and Roman numbers in a folded text."""
    return re.findall(r"\d+|\b[ivx]+\b", text)


class Comparison(Generic[Content]):
    """Divides content into the fields that merge separately, and recognises an altered row.

    As it stands, each attribute is a field, and only its keys identify a row.
    """

    # Lists that hold several fields: attribute → the field of the item at a position.
    divided: Mapping[str, Callable[[int, Any], str]] = {}
    # Attributes that belong to another's field, as “presumed” belongs to a date.
    joined: Mapping[str, str] = {}
    # Attributes that are bookkeeping, and never differ or conflict.
    ignored: frozenset[str] = frozenset()

    def fields(self, content: Content) -> dict[str, list[Any]]:
        """Return the values of each field that is not empty."""
        found: dict[str, list[Any]] = {}
        for attribute in content.__struct_fields__:
            value = getattr(content, attribute)
            if attribute in self.ignored or self.is_empty(attribute, value):
                continue
            if field_of := self._divider(attribute):
                for position, item in enumerate(value):
                    found.setdefault(field_of(position, item), []).append(item)
            else:
                found.setdefault(self.joined.get(attribute, attribute), []).append(value)
        return found

    def _divider(self, attribute: str) -> Callable[[int, Any], str] | None:
        return _file_field if attribute == "attachments" else self.divided.get(attribute)

    def is_empty(self, attribute: str, value: Any) -> bool:
        if isinstance(value, msgspec.Struct):
            return all(self.is_empty("", part) for part in msgspec.structs.astuple(value))
        return not value

    def differing(self, first: Content, second: Content) -> set[str]:
        """Return the names of the fields whose values differ."""
        if first == second:
            return set()
        one, other = self.fields(first), self.fields(second)
        return {name for name in one.keys() | other.keys() if one.get(name) != other.get(name)}

    def with_fields(self, content: Content, donor: Content, names: Iterable[str]) -> Content:
        """Return the content, with the donor's values in the named fields."""
        names = set(names)
        if not names:
            return content
        taken: dict[str, Any] = {}
        for attribute in content.__struct_fields__:
            own, given = getattr(content, attribute), getattr(donor, attribute)
            if attribute == "attachments":
                files = _spliced(own or (), given or (), _file_field, names)
                taken[attribute] = tuple(file for _, file in files) or msgspec.UNSET
            elif field_of := self.divided.get(attribute):
                taken[attribute] = self.arranged(attribute, _spliced(own, given, field_of, names))
            elif self.joined.get(attribute, attribute) in names:
                taken[attribute] = given
        return msgspec.structs.replace(content, **taken)

    def arranged(self, attribute: str, items: list[tuple[str, Any]]) -> tuple[Any, ...]:
        """Make a divided attribute's value of its (field, item) pairs."""
        return tuple(item for _, item in items)

    def traits(self, content: Content) -> Sequence[str]:
        """List the folded values that tell one thing from another: title, number, year."""
        return ()

    def distance(self, first: Content, second: Content) -> float:
        """Count the traits that both have and that differ. A misspelling counts a half."""
        pairs = zip(self.traits(first), self.traits(second), strict=True)
        return sum(0.5 if is_misspelling(a, b) else 1 for a, b in pairs if a and b and a != b)

    def marks(self, content: Content) -> Iterable[Mark]:
        """Yield keys looser than the natural one, which outlast a correction to it."""
        return ()

    def confirms(self, earlier: Content, row: Content) -> bool:
        """Tell whether two contents that share a mark are alike enough to be one thing."""
        return True

    def variant(self, content: Content) -> str:
        """Return what sets a copy apart from others with its key, such as its cover."""
        return ""


def _file_field(position: int, file: Attachment) -> str:
    """Name the field of one attachment: each merges, and conflicts, by itself."""
    return f"file {file.name[:80]} {zlib.crc32(file.name.encode()):x}"


def _spliced(
    own: Sequence[Any], given: Sequence[Any], field_of: Callable[[int, Any], str], names: set[str]
) -> list[tuple[str, Any]]:
    """Replace the items of each named field with the given ones, where its first item was."""
    waiting = [(name, item) for n, item in enumerate(given) if (name := field_of(n, item)) in names]
    items = []
    for position, item in enumerate(own):
        if (name := field_of(position, item)) not in names:
            items.append((name, item))
            continue
        items += [each for each in waiting if each[0] == name]
        waiting = [each for each in waiting if each[0] != name]
    return items + waiting
