"""What PAPuQ asks of a record (Quadro 8), however it was entered."""

import contextlib
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator

import msgspec

from catalog.comics.formats import codes
from catalog.comics.formats.names import heading
from catalog.comics.formats.physical import MOST_PAGES, TALLEST, read_colour
from catalog.comics.formats.publication_dates import read_publication_date
from catalog.comics.formats.record import BLACK_AND_WHITE, COLOUR, ComicRecord, Credit
from catalog.comics.formats.roles import ROLES, role_code
from catalog.formats.countries import country_code
from catalog.formats.dates import impossible_date
from catalog.formats.languages import language_code
from catalog.formats.problems import InputError, Problem, error
from catalog.formats.text import collapse

_W3CDTF = re.compile(r"\d{4}(-\d\d){0,2}")


def _line(text: str) -> str:
    return text and collapse(text if text.isascii() else unicodedata.normalize("NFC", text))


def _each(values: Iterable[str], spelt: Callable[[str], str] = _line) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(spelt, values)))) if values else ()


def _credit(credit: Credit) -> Credit:
    names = map(_line, (credit.name, credit.forename, credit.surname))
    return Credit(role_code(credit.role) or credit.role, *names)


def tidy(record: ComicRecord, problems: list[Problem]) -> ComicRecord:
    """Put each value in its standard spelling. What makes no sense is left for `check`."""
    date, presumed = _line(record.date), record.date_presumed
    if not _W3CDTF.fullmatch(date) or "-00" in date:
        with contextlib.suppress(InputError):
            date, doubted, _ = read_publication_date(date, problems)
            presumed = presumed or doubted
    return msgspec.structs.replace(
        record,
        title=_line(record.title),
        subtitle=_line(record.subtitle),
        other_titles=_each(record.other_titles),
        volume=_line(record.volume),
        number=_line(record.number),
        publishers=_each(record.publishers),
        date=date,
        date_presumed=presumed,
        languages=_each(record.languages, lambda text: language_code(text) or _line(text)),
        country=country_code(record.country) or _line(record.country),
        isbns=_each(record.isbns, codes.compact),
        issns=_each(record.issns, codes.compact),
        height=None if record.height is None else round(float(record.height), 2),
        colour=read_colour(record.colour) or _line(record.colour),
        characters=_each(record.characters),
        credits=tuple(dict.fromkeys(map(_credit, record.credits))),
        rights=_each(record.rights),
        notes=_each(line for note in record.notes for line in note.splitlines()),
    )


def check(record: ComicRecord) -> Iterator[Problem]:
    """Find what is missing from a comic, or is invalid in it."""
    yield from _missing(record)
    if record.date:
        yield from _date(record.date)
    for text in record.languages:
        if not language_code(text):
            yield unknown_language(text)
    if record.country and not country_code(record.country):
        yield error(
            "country-unknown",
            "country",
            "“{value}” is not a country. Give its name, or a code such as BR or BRA.",
            value=record.country,
        )
    yield from _codes(record)
    yield from _format(record)
    for position, credit in enumerate(record.credits):
        yield from (problem.at("credits", position) for problem in _name(credit))


def unknown_language(text: str) -> Problem:
    return error(
        "language-unknown",
        "language",
        "“{value}” is not a language. Give its name, or a code such as pt or por.",
        value=text,
    )


def _missing(record: ComicRecord) -> Iterator[Problem]:
    if not record.title:
        yield error("title-missing", "title", "The title is missing.")
    if not record.publishers:
        yield error(
            "publisher-missing",
            "publisher",
            "The publisher is missing. Write [s.n.] if it is unknown; an import can be given "
            "a default.",
        )
    if not record.date:
        yield error(
            "date-missing",
            "date",
            "The date is missing. A presumed year will do, written as [1985?]; an import can be "
            "given a default.",
        )
    if not record.languages:
        yield error(
            "language-missing", "language", "The language is missing. Write und if it is unknown."
        )


def _date(date: str) -> Iterator[Problem]:
    try:
        if read_publication_date(date, []).date != date:
            raise impossible_date(date)
    except InputError as failure:
        yield failure.problem.at("date")


def _codes(record: ComicRecord) -> Iterator[Problem]:
    for code in record.isbns:
        if not codes.is_isbn(code):
            yield error(
                "isbn-invalid",
                "isbn",
                "“{value}” is not an ISBN: its length or its check digit is wrong.",
                value=code,
            )
    for code in record.issns:
        if not codes.is_issn(code):
            yield error(
                "issn-invalid",
                "issn",
                "“{value}” is not an ISSN: its length or its check digit is wrong.",
                value=code,
            )
    if record.isbns and record.issns:
        yield error(
            "isbn-and-issn",
            "issn",
            "A comic has an ISBN or an ISSN, not both. Move the ISSN to the notes.",
        )


def _format(record: ComicRecord) -> Iterator[Problem]:
    if record.pages is not None and not 0 < record.pages <= MOST_PAGES:
        yield error(
            "pages-invalid", "pages", "The number of pages must be 1 to {most}.", most=MOST_PAGES
        )
    if record.height is not None and not 0 < record.height <= TALLEST:
        yield error(
            "height-invalid",
            "height",
            "The height must be above 0 and at most {most} cm.",
            most=TALLEST,
        )
    if record.colour not in ("", COLOUR, BLACK_AND_WHITE):
        yield error(
            "colour-unknown",
            "colour",
            "“{value}” is neither colour (color.) nor black and white (p&b).",
            value=record.colour,
        )


def _name(credit: Credit) -> Iterator[Problem]:
    if credit.role not in ROLES:
        yield error(
            "role-unknown",
            "",
            "“{value}” is not a role. Use one of: {roles}.",
            value=credit.role,
            roles=", ".join(ROLES),
        )
    if credit.name and (credit.forename or credit.surname):
        yield error(
            "name-twice",
            "",
            "Give “{name}” as one name, or as forename and surname, but not both ways.",
            name=credit.name,
        )
    elif not heading(credit):
        yield error("name-missing", "", "A credit has no name.")
