"""A thesis as rows of the typed tables."""

from collections.abc import Iterator

from django.utils.text import capfirst

from catalog.formats.fields import Use
from catalog.records.fields import label_of
from catalog.records.kinds import TypedRow
from catalog.theses.fields import FIELDS, flat_names
from catalog.theses.formats.fields import to_fields
from catalog.theses.formats.people import inverted
from catalog.theses.formats.record import ThesisRecord
from catalog.theses.models import Abstract, CommitteeMember, Thesis, ThesisFile

SINGLE, LISTS = flat_names(Use.FORM)


def thesis_rows(thesis: ThesisRecord) -> Iterator[TypedRow]:
    fields, year = to_fields(thesis), thesis.year
    yield (
        Thesis,
        {
            **{name: "\n".join(fields.get(name, ())) for name in (*SINGLE, *LISTS)},
            "year": int(year) if year.isascii() and year.isdigit() else None,
            **FIELDS.typed_row(thesis),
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


def describe(thesis: ThesisRecord) -> Iterator[tuple[str, str]]:
    """List a thesis's values with their labels, for the history."""
    for table, values in thesis_rows(thesis):
        if table is not Thesis:
            yield str(capfirst(table._meta.verbose_name)), " · ".join(filter(None, values.values()))
            continue
        for field in FIELDS.used_in(Use.FORM):
            if value := values[field.attribute]:
                yield from ((label_of(field), line) for line in str(value).split("\n"))
    yield from ((extra.name, extra.value) for extra in thesis.extras)
    if thesis.revised:
        yield "metadatalastupdate", thesis.revised
