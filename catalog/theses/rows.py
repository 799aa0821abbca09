"""A thesis as rows of the typed tables."""

from collections.abc import Iterator

from catalog.records.kinds import TypedRow
from catalog.theses.formats.fields import to_fields
from catalog.theses.formats.people import inverted
from catalog.theses.formats.record import ThesisRecord
from catalog.theses.models import Abstract, CommitteeMember, Thesis, ThesisFile

# Columns of Thesis that are fields of `to_fields` too: those that hold one value, and the lists.
SINGLE = (
    "title", "degree", "degree_name", "programme", "area", "institution", "date", "city",
    "language", "pages", "library",
)  # fmt: skip
LISTS = ("other_title", "author", "keywords", "rights")


def thesis_rows(thesis: ThesisRecord) -> Iterator[TypedRow]:
    fields, year = to_fields(thesis), thesis.year
    yield (
        Thesis,
        {
            **{name: "\n".join(fields.get(name, ())) for name in (*SINGLE, *LISTS)},
            "year": int(year) if year.isascii() and year.isdigit() else None,
            "state": thesis.state,
            "country": thesis.country,
            "funders": "\n".join(map(str, thesis.funders)),
            "call_number": thesis.depositary.call_number,
            "visibility": thesis.visibility,
        },
    )
    for person in thesis.committee:
        yield (
            CommitteeMember,
            {"name": inverted(person), "role": person.role, "lattes": person.lattes},
        )
    for text in thesis.abstracts:
        yield Abstract, {"value": text.value, "language": text.language}
    for file in thesis.files:
        yield ThesisFile, {"url": file.url, "format": file.format, "access": file.access}
