"""A thesis as rows of the typed tables."""

from collections.abc import Iterator
from typing import Any

from django.utils.text import capfirst
from msgspec.structs import asdict

from catalog.formats.fields import Use
from catalog.records.fields import label_of
from catalog.records.kinds import TypedRow
from catalog.theses import labels
from catalog.theses.fields import FIELDS, flat_names
from catalog.theses.formats.flat import to_fields
from catalog.theses.formats.people import inverted
from catalog.theses.formats.record import File, ThesisRecord
from catalog.theses.models import Abstract, CommitteeMember, Thesis, ThesisFile

SINGLE, LISTS = flat_names(Use.FORM)
# The columns that hold a code, and what the form shows for each.
_LABELS = {
    "role": labels.ROLES,
    "access": labels.ACCESS,
    "degree": labels.DEGREES,
    "visibility": labels.VISIBILITIES,
}


def file_row(file: File) -> dict[str, Any]:
    """Return what the form and REST show of a file."""
    return {"url": file.url, "format": file.format, "access": file.access}


def thesis_rows(thesis: ThesisRecord) -> Iterator[TypedRow]:
    """Make a thesis's row, and those of its committee, abstracts and files."""
    fields, year = to_fields(thesis), thesis.year
    row: dict[str, Any] = {name: "\n".join(fields.get(name, ())) for name in (*SINGLE, *LISTS)}
    row |= FIELDS.typed_row(thesis) | {
        "year": int(year) if year.isascii() and year.isdigit() else None,
        "funders": "\n".join(map(str, thesis.funders)),
        "call_number": thesis.depositary.call_number,
        "visibility": thesis.visibility,
    }
    yield Thesis, row
    for each in thesis.committee:
        yield CommitteeMember, {"name": inverted(each), "role": each.role, "lattes": each.lattes}
    yield from ((Abstract, asdict(text)) for text in thesis.abstracts)
    yield from ((ThesisFile, file_row(file)) for file in thesis.files)


def describe(thesis: ThesisRecord) -> Iterator[tuple[str, str]]:
    """List a thesis's values with their labels, for the history."""
    for table, row in thesis_rows(thesis):
        values = {name: _LABELS.get(name, {}).get(value, value) for name, value in row.items()}
        if table is not Thesis:
            text = " · ".join(str(value) for value in values.values() if value)
            yield str(capfirst(table._meta.verbose_name)), text
            continue
        for field in FIELDS.used_in(Use.FORM):
            if value := values[field.attribute]:
                yield from ((label_of(field), line) for line in str(value).split("\n"))
    yield from ((extra.name, extra.value) for extra in thesis.extras)
    if thesis.revised:
        yield "metadatalastupdate", thesis.revised
