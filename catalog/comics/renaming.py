"""Merges spellings of a creator, character, publisher or series into one."""

from collections.abc import Callable, Collection, Iterator

import msgspec
from django.db.models import QuerySet

from catalog.comics.formats.names import in_reading_order, person
from catalog.comics.formats.record import ComicRecord, Credit
from catalog.comics.models import Comic, Name
from catalog.comics.models.comic import LONGEST_NAME
from catalog.comics.rows import name_key
from catalog.db.bulk import batches
from catalog.records.submissions import Origin, Outcome, Submission
from catalog.records.write.publishing import BATCH, publish

_LISTS = {"character": "characters", "publisher": "publishers"}


def _credit(credit: Credit, is_old: Callable[[str], bool], name: str) -> Credit:
    """Rename a credit. One that already reads as the new name keeps its parts."""
    shown = in_reading_order(credit)
    return person(credit.role, name) if is_old(shown) and shown != name else credit


def renamed(content: ComicRecord, field: str, old: Collection[str], name: str) -> ComicRecord:
    """Return the comic with `name` in place of any of the `old` spellings in a field."""

    def is_old(value: str) -> bool:
        return value[:LONGEST_NAME] in old

    if field == "series":
        return msgspec.structs.replace(content, title=name) if is_old(content.title) else content
    if field == "creator":
        credits = tuple(_credit(credit, is_old, name) for credit in content.credits)
        return msgspec.structs.replace(content, credits=credits)
    values = tuple(name if is_old(value) else value for value in getattr(content, _LISTS[field]))
    return msgspec.structs.replace(content, **{_LISTS[field]: values})


def merge_names(
    names: QuerySet[Name], field: str, old: Collection[str], name: str, origin: Origin
) -> Iterator[Outcome]:
    """Replace the old spellings in the comics of `names`.

    Each comic gets a revision; one that is edited meanwhile is refused.
    """
    keys = {name_key(field, value) for value in old}
    found = names.filter(field=field, key__in=keys, value__in=old).values_list("comic", flat=True)
    for ids in batches(sorted(set(found)), BATCH):
        submissions = [
            Submission(
                comic.kind,
                renamed(comic.data, field, old, name),
                identifier=comic.identifier,
                replaces=True,
                expected_sequence=comic.sequence,
            )
            for comic in Comic.objects.filter(pk__in=ids, status="live").order_by("pk")
        ]
        yield from publish(submissions, origin)
