"""Writes a comic as a MARC 21 record, with no ISBD punctuation (leader/18 is `c`)."""

from collections.abc import Iterator

from catalog.comics.formats import codes, physical
from catalog.comics.formats.contacts import written
from catalog.comics.formats.names import heading
from catalog.comics.formats.record import ADDRESS, ComicRecord
from catalog.comics.formats.roles import CREATORS, ROLES
from catalog.formats import countries
from catalog.formats.marc.record import Field, MarcRecord

LEADER = "00000nam a22000007c 4500"
# Says in 040 that the fields can be read back exactly as they stand.
CONVENTION = "papuq"
CHARACTER = "(Fictitious character)"
VOLUME, NUMBER = "v. ", "no. "


def _field(tag: str, indicators: str, *subfields: tuple[str, str]) -> Field:
    return Field(tag, indicators, tuple(each for each in subfields if each[1]))


def _fixed(record: ComicRecord) -> str:
    """Write field 008. The date of entry is filler: a real one would make equal records differ."""
    year, month, day = [*record.date.split("-"), "", ""][:3]
    dates = f"e{year}{month}{day:2}" if month else f"s{year}    "
    place = countries.to_marc(record.country)
    return f"000000{dates}{place:3}a     6    000 | {record.languages[0]} d"


def _credits(record: ComicRecord) -> Iterator[Field]:
    main = next((credit for credit in record.credits if credit.role in CREATORS), None)
    for credit in record.credits:
        yield _field(
            "100" if credit is main else "700",
            "1 " if credit.surname else "0 ",
            ("a", heading(credit)),
            ("e", ROLES[credit.role]),
            ("4", credit.role),
        )


def _fields(record: ComicRecord, identifier: str) -> Iterator[Field]:
    yield from (_field("020", "  ", ("a", code)) for code in record.isbns)
    yield from (_field("022", "  ", ("a", codes.hyphenated_issn(code))) for code in record.issns)
    if identifier:
        yield _field("024", "7 ", ("a", identifier), ("2", "uri"))
    yield _field("040", "  ", ("b", "por"), ("e", CONVENTION))
    yield _field("041", "  ", *(("a", code) for code in record.languages))
    if record.country:
        yield _field("044", "  ", ("c", countries.two_letter_code(record.country).lower()))
    yield from _credits(record)
    yield _field(
        "245",
        "10" if any(credit.role in CREATORS for credit in record.credits) else "00",
        ("a", record.title),
        ("b", record.subtitle),
        ("n", record.volume and VOLUME + record.volume),
        ("n", record.number and NUMBER + record.number),
    )
    yield from (_field("246", "3 ", ("a", title)) for title in record.other_titles)
    date = f"[{record.date}?]" if record.date_presumed else record.date
    yield _field("260", "  ", *(("b", name) for name in record.publishers), ("c", date))
    pages, height, colour = physical.formats(record)
    yield _field("300", "  ", ("a", pages), ("b", colour and f"il. {colour}"), ("c", height))
    yield from (_field("500", "  ", ("a", note)) for note in record.notes)
    yield from (_field("540", "  ", ("a", text)) for text in record.rights)
    yield from (_field("600", "04", ("a", name), ("c", CHARACTER)) for name in record.characters)
    if holder := record.holder:
        contacts = (("e" if c.type == ADDRESS else "z", written(c)) for c in holder.contacts)
        yield _field("852", "  ", ("a", holder.name), *contacts)


def to_marc(record: ComicRecord, identifier: str = "") -> MarcRecord:
    control = [Field("001", data=record.code), Field("008", data=_fixed(record))]
    fields = (field for field in _fields(record, identifier) if field.subfields)
    return MarcRecord(LEADER, control + sorted(fields, key=lambda field: field.tag))
