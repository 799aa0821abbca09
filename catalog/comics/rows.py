"""A comic as rows of the typed tables."""

from collections.abc import Callable, Iterator

import msgspec

from catalog.comics import labels
from catalog.comics.fields import FIELDS
from catalog.comics.formats.codes import isbn13
from catalog.comics.formats.identity import publisher_key, series_slug, squeezed
from catalog.comics.formats.names import heading, in_reading_order
from catalog.comics.formats.record import ComicRecord
from catalog.comics.models import Comic, Credit, Name
from catalog.comics.models.comic import LONGEST_NAME
from catalog.records.display import language_label
from catalog.records.fields import label_of
from catalog.records.kinds import TypedRow

# The fields that hold a code, and how the form shows it.
_SHOWN: dict[str, Callable[[str], str]] = {
    "language": language_label,
    "country": labels.country,
    "colour": lambda code: str(labels.COLOURS.get(code, code)),
}


def names_in(content: ComicRecord) -> dict[str, list[str]]:
    """List a comic's creators, characters, publishers and series, by field.

    `Moore, Alan` and `Alan Moore` are one creator.
    """
    names = {
        "creator": map(in_reading_order, content.credits),
        "character": content.characters,
        "publisher": content.publishers,
        "series": [content.title],
    }
    return {
        field: list(dict.fromkeys(value[:LONGEST_NAME] for value in values))
        for field, values in names.items()
    }


def name_key(field: str, value: str) -> str:
    """Fold a name, so that its likely spellings are equal."""
    return (publisher_key(value) if field == "publisher" else squeezed(value))[:LONGEST_NAME]


def comic_rows(content: ComicRecord) -> Iterator[TypedRow]:
    """Make a comic's row, and those of its credits and names."""
    year = content.date[:4]
    comic = FIELDS.typed_row(content) | {
        "year": int(year) if year.isdecimal() else None,
        "series": series_slug(content),
        "isbn13": isbn13(content.isbns[0]) if content.isbns else "",
        "holder": content.holder.name if content.holder else "",
    }
    yield Comic, comic
    for credit in content.credits:
        yield Credit, msgspec.structs.asdict(credit)
    for field, values in names_in(content).items():
        for value in values:
            yield Name, {"field": field, "value": value, "key": name_key(field, value)}


def describe(content: ComicRecord) -> Iterator[tuple[str, str]]:
    """List a comic's values with their labels, for the history."""
    for field in FIELDS.plain:
        for text in map(_SHOWN.get(field.name, str), field.texts(content)):
            yield label_of(field), "✓" if field.type is bool else text
    for credit in content.credits:
        yield str(labels.ROLES.get(credit.role, credit.role)), heading(credit)
