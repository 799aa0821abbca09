"""A law's publication, status and end date: read from sheets, and checked at every door."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from catalog.formats import attachments
from catalog.formats.dates import read_date
from catalog.formats.lexml.force import IN_FORCE, force_of_type, own_force, read_status
from catalog.formats.lexml.record import LexmlRecord
from catalog.formats.problems import InputError, Problem, warning
from catalog.formats.tables.table import Row
from catalog.formats.text import NO, YES, fold
from catalog.formats.urn import Urn, canonical
from catalog.laws.columns import is_blank
from catalog.laws.fields import FIELDS

_GAZETTE_DATE, _END_DATE, _STATUS = (
    FIELDS[name] for name in ("gazette_date", "end_date", "legal_status")
)
_YES = YES | {"✓", "✔"}
# What lists put for a date that there is not.
_NO_DATE = re.compile(r"indeterminad|indefinid|permanente|sem |nao |.*9999|[0\W]+\Z|0001-01-01")
# Another database's numbers for its subjects or authors: `34 | 25`, `[34, 25]`.
IDS = re.compile(r"[0-9\s,;|\[\]]+")


def stated_force(content: LexmlRecord, urn: Urn) -> str:
    """Return the force that the record itself gives its act today."""
    status, end = _STATUS.value(content), _END_DATE.value(content)
    force = own_force(urn.type, status, end, end and attachments.today())
    is_doctrine = any(text.element == "DoutrinaTitulo" for text in content.texts)
    return "" if is_doctrine else force


def with_cells(
    content: LexmlRecord, row: Row, problems: list[Problem]
) -> tuple[LexmlRecord, set[str]]:
    """Add a row's plain fields. Also return the fields that it speaks of, which it may erase."""
    fields = {
        field.name: [cell for cell in found if not _says_nothing(field.name, cell[1])]
        for field in FIELDS.plain
        if (found := row.fields.get(field.name))
    }
    if status := _status_in(row, fields):
        fields[_STATUS.name] = [status]
    given = set(row.fields)
    if any("revog" in fold(header) for header in row.headers.get(_END_DATE.name, ())):
        given.add(_STATUS.name)
    for name in fields.keys() & {_GAZETTE_DATE.name, _END_DATE.name}:
        try:
            fields[name] = [(h, _date(name, c, content, problems)) for h, c in fields[name][:1]]
        except InputError:
            problems.append(_date_left_out(name, fields.pop(name)[0][1]))
            given.remove(name)
    return FIELDS.with_cells(content, replace(row, fields=fields), problems), given


def _says_nothing(field: str, cell: str) -> bool:
    if FIELDS[field].is_date and _NO_DATE.match(fold(cell)):
        return True
    return is_blank(cell) or (FIELDS[field].repeats and bool(IDS.fullmatch(cell)))


def _status_in(row: Row, fields: dict[str, list[tuple[str, str]]]) -> tuple[str, str] | None:
    """Find the status where the header is part of it, as in `Revogada?` over `Sim`."""
    for header, cell in fields.get(_STATUS.name, ())[:1]:
        name, answer = header.strip(" ?:"), fold(cell)
        is_about_repeal = "revog" in fold(name)
        if answer in _YES | NO and (is_about_repeal or read_status(name) == IN_FORCE):
            yes, no = (
                ("Revogada", "Não revogada") if is_about_repeal else ("Vigente", "Não vigente")
            )
            return header, yes if answer in _YES else no
        if re.fullmatch(r"revogad[ao] p\w+", fold(name)) and not read_status(cell):
            return header, f"{name} {cell}"
        return None
    for header, _cell in fields.get(_END_DATE.name, ())[:1]:
        if "revog" in fold(header):
            return header, "Revogada"
    # An export has both columns, and its `force` is only derived.
    return None if _STATUS.name in row.fields else next(iter(row.fields.get("force", ())), None)


def _date(name: str, text: str, content: LexmlRecord, problems: list[Problem]) -> str:
    """Read a date. A two-digit year is the first such since the act was signed."""
    year = (urn := canonical(content.urn)) and urn.year
    hint = None
    if year and (digits := re.search(r"\D(\d\d)\Z", text)):
        hint = year + (int(digits[1]) - year) % 100
    notes: list[Problem] = []
    date = read_date(text, notes, hint)
    problems += [note.at(name) for note in notes]
    return date


def _date_left_out(field: str, text: str) -> Problem:
    return warning(
        f"{field}-unreadable",
        field,
        "“{value}” is not a date and was left out. Write it as 11/09/1990.",
        value=text,
    )


def with_dates_read(content: LexmlRecord, problems: list[Problem]) -> LexmlRecord:
    """Write the dates as ISO 8601 has them. One that cannot be read is left for `check`."""
    dates = {}
    for field in (_GAZETTE_DATE, _END_DATE):
        if text := field.value(content):
            try:
                dates[field.name] = _date(field.name, text, content, problems)
            except InputError:
                continue
    return FIELDS.with_values(content, dates)


def check(content: LexmlRecord) -> Iterator[Problem]:
    """Find dates that are none or precede the act, and a status that says nothing known."""
    for field in (_GAZETTE_DATE, _END_DATE):
        if text := field.value(content):
            try:
                date = read_date(text, [])
            except InputError as failure:
                yield failure.problem.at(field.name)
                continue
            urn = canonical(content.urn)
            if urn and urn.dates_exist and date < urn.date[: len(date)]:
                yield warning(
                    "date-before-act",
                    field.name,
                    "{date} is before the act's own date, {signed}. Check both.",
                    date=date,
                    signed=urn.date,
                )
    status = _STATUS.value(content)
    if status and not read_status(status):
        urn = canonical(content.urn)
        # A bill's status is how far it has got.
        if urn and force_of_type(urn.type) == IN_FORCE:
            yield warning(
                "status-unknown",
                _STATUS.name,
                "The status “{value}” was kept, but does not say whether the act is in force. "
                "To say so, write Em vigor, Revogada or Vigência encerrada.",
                value=status,
            )
