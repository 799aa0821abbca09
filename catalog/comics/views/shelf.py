"""The grid of covers: a tile for each issue, and one for each gap between them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from django.db.models import QuerySet

from catalog.comics.formats import numbers
from catalog.comics.formats.identity import publisher_key
from catalog.comics.models import Comic
from catalog.comics.views.copies import Copy
from catalog.files.thumbnails import thumbnail_paths
from catalog.formats.attachments import COVER, OPEN
from catalog.records.models import AttachedFile, Record


class Tile(NamedTuple):
    # None in a gap.
    copy: Copy | None
    thumbnail: str = ""
    # A gap's numbers, such as 15-16.
    missing: str = ""

    @property
    def title(self) -> str:
        assert self.copy
        return f"{self.copy.title} #{self.copy.place}" if self.copy.place else self.copy.title


def with_covers(comics: QuerySet[Comic]) -> set[int]:
    """Find the ids of those that have an open cover."""
    covers = AttachedFile.objects.filter(role=COVER, access=OPEN, record__in=comics.values("pk"))
    return set(covers.values_list("record", flat=True))


def issues_of(copies: Iterable[Copy]) -> list[list[Copy]]:
    """Group a series' copies by publication, in order. A number of two publishers is two."""
    issues: dict[tuple[str, str, str], list[Copy]] = {}
    for copy in sorted(copies, key=lambda c: (numbers.number_order(c.place), c.date, c.pk)):
        key = (numbers.number_key(copy.place), publisher_key(copy.publisher), copy.date[:4])
        issues.setdefault(key, []).append(copy)
    return list(issues.values())


def tiles_of(issues: Iterable[Sequence[Copy]], covered: set[int]) -> Iterator[list[Tile]]:
    """Yield each issue's tile, after that of the gap before it, if there is one.

    An issue is shown by a copy that has a cover.
    """
    highest = None
    for copies in issues:
        tiles = [Tile(min(copies, key=lambda copy: copy.pk not in covered))]
        if places := numbers.places(copies[0].place):
            if highest is not None and places[0] > highest + 1:
                tiles.insert(0, Tile(None, missing=numbers.gaps([str(highest), str(places[0])])))
            highest = max(places[-1], highest or 0)
        yield tiles


def with_thumbnails(groups: Iterable[list[Tile]], covered: set[int]) -> list[Tile]:
    """Join one page's tiles, and give them their pictures."""
    tiles = [tile for group in groups for tile in group]
    shown = covered.intersection(tile.copy.pk for tile in tiles if tile.copy)
    paths = thumbnail_paths(list(Record.objects.filter(pk__in=shown)))
    return [t._replace(thumbnail=paths.get(t.copy.pk, "")) if t.copy else t for t in tiles]
