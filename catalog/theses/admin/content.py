"""From the form back to a thesis, leaving untouched whatever the librarian left so."""

from typing import Any

from msgspec.structs import replace

from catalog.formats.text import collapse
from catalog.records.admin.forms import Rows
from catalog.theses.fields import FIELDS
from catalog.theses.formats.flat import Fields, read_fields
from catalog.theses.formats.institutions import read_institution
from catalog.theses.formats.merging import edited, merge_fields, same_people
from catalog.theses.formats.people import inverted, read_name
from catalog.theses.formats.record import File, Person, Text, ThesisRecord
from catalog.theses.formats.values import Values, address
from catalog.theses.models import Abstract, CommitteeMember, Thesis, ThesisFile
from catalog.theses.rows import LISTS, SINGLE, thesis_rows


def content_from(values: dict[str, Any], rows: Rows, previous: ThesisRecord | None) -> ThesisRecord:
    """Make a thesis of the cleaned form and its inlines."""
    before = previous or ThesisRecord()
    shown = next(row for table, row in thesis_rows(before) if table is Thesis)
    fields: Fields = {name: [values[name]] for name in SINGLE}
    fields |= {name: values[name].split("\n") for name in LISTS}
    if len(fields["keywords"]) == 1:
        fields["keywords"] = values["keywords"].split(";")
    typed = read_fields(fields, Values(), {}).thesis
    assert typed is not None
    touched = [name for name in fields if values[name].split() != shown[name].split()]
    touched += [name for name in LISTS if values[name].count("\n") != shown[name].count("\n")]
    thesis = merge_fields(before, typed, touched)
    funders = {str(funder): funder for funder in before.funders}
    named = filter(None, map(collapse, values["funders"].split("\n")))
    files = {file.url: file for file in before.files}
    thesis = replace(
        FIELDS.with_typed_row(thesis, values),
        visibility=values["visibility"],
        depositary=replace(thesis.depositary, call_number=values["call_number"]),
        funders=tuple(funders.get(name) or read_institution(name) for name in named),
        committee=tuple(_member(row, before) for row in rows[CommitteeMember]),
        abstracts=tuple(Text(row["value"], row["language"]) for row in rows[Abstract]),
        files=tuple(
            replace(
                files.get(row["url"]) or File(address(row["url"])),
                format=row["format"],
                access=row["access"],
            )
            for row in rows[ThesisFile]
        ),
    )
    return edited(before, thesis)


def _member(row: dict[str, Any], before: ThesisRecord) -> Person:
    untouched = (person for person in before.committee if inverted(person) == row["name"])
    person = next(untouched, None) or same_people(before.committee, [read_name(row["name"])])[0]
    return replace(person, role=row["role"], lattes=row["lattes"])
