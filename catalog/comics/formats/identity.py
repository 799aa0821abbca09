"""When two records are about the same publication, or the same series."""

from catalog.comics.formats.numbers import number_key
from catalog.comics.formats.record import ComicRecord
from catalog.formats.text import match_key

_LONGEST_SLUG = 150
_COMPANY_WORDS = frozenset(
    {"editora", "editorial", "ed", "comics", "publishing", "ltda", "inc", "editions", "edicoes"}
)


def squeezed(text: str) -> str:
    """Fold a name, so that `B.P.R.D.` equals `BPRD` and `Homem-Aranha` equals `homem aranha`."""
    return match_key(text).replace(" ", "") or text


def publisher_key(name: str) -> str:
    """Fold a publisher's name, so that `Abril` equals `Editora Abril`."""
    telling = (word for word in match_key(name).split() if word not in _COMPANY_WORDS)
    return "".join(telling) or squeezed(name)


def publication_key(record: ComicRecord) -> str:
    """Make the natural key of the title, volume, number, publisher and year.

    The subtitle counts too if nothing is numbered.
    """
    numbered = record.number or record.volume
    parts = (
        squeezed(record.title if numbered else f"{record.title} {record.subtitle}"),
        number_key(record.volume),
        number_key(record.number),
        publisher_key(record.publishers[0]) if record.publishers else "",
        record.date[:4],
    )
    return "|".join(parts)


def series_slug(record: ComicRecord) -> str:
    """Name the series as in its page's address: `batman` or `batman/3`.

    The publisher is left out, since a series keeps its count when that changes.
    """
    parts = [record.title, record.volume] if record.number and record.volume else [record.title]
    return "/".join(match_key(part).replace(" ", "-")[:_LONGEST_SLUG] or "-" for part in parts)
