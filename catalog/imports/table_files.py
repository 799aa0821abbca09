"""Spreadsheets of records."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import msgspec

from catalog.formats.probe import Probe
from catalog.formats.problems import InputError, Problem, has_errors, warning
from catalog.formats.tables.columns import header_key
from catalog.formats.tables.footers import is_footer
from catalog.formats.tables.sheet import Sheet
from catalog.formats.tables.table import PRIVATE, URI, Row, Survey, Table, read_sheets, sample_lines
from catalog.imports.file_columns import add_file_columns
from catalog.imports.options import ImportOptions
from catalog.imports.row_files import RowFiles
from catalog.records.kinds import Kind, all_kinds
from catalog.records.submissions import Submission


@dataclass
class RecordTable:
    """A sheet that holds records of one kind."""

    kind: Kind[Any]
    table: Table
    survey: Survey


def find_tables(probe: Probe, options: ImportOptions) -> tuple[list[RecordTable], list[Problem]]:
    """Find the sheets that hold records, and their kinds. Raises InputError if there is none."""
    sheets = read_sheets(probe)
    guesses = [_guess(sheet, options) for sheet in sheets]
    filled = [guess for guess in guesses if guess]
    if not filled:
        raise InputError("file-empty", "The file is empty.")
    best = max(len(table.mapping) for _, table in filled)
    if not any(_is_telling(table, options) for _, table in filled):
        raise InputError(
            "file-unknown",
            "Too few columns were recognised among: {headers}. Name the columns in the first row, "
            "or map them to fields (--map COLUMN=FIELD). With no header, map them by number "
            "(--map '#1=title').",
            headers=", ".join(filled[0][1].headers),
        )
    tables = []
    notices = [
        warning(
            "sheet-hidden",
            "",
            "The sheet “{name}” is hidden and was not used. Unhide it to import it.",
            name=name,
        )
        for name in sheets[0].hidden_beside
    ]
    for kind, table in filled:
        if len(table.mapping) * 2 >= best:
            tables.append(RecordTable(kind, table, table.survey(options.dates)))
        else:
            notices.append(
                warning(
                    "sheet-unused",
                    "",
                    "The sheet “{name}” does not look like a list of records and was not used.",
                    name=table.sheet.name,
                )
            )
    headers = {header_key(header) for each in tables for header in each.table.headers}
    for name in options.mapping:
        if header_key(name) not in headers:
            raise InputError(
                "column-missing",
                "There is no column “{name}” to map. The columns are: {headers}.",
                name=name,
                headers=", ".join(tables[0].table.headers),
            )
    return tables, notices


def _is_telling(table: Table, options: ImportOptions) -> bool:
    """Tell whether enough columns were recognised: any table may have one called “state”."""
    by_content = any(column.holds and column.field in table.mapping for column in table.columns)
    asked = options.kind or options.mapping or options.defaults
    return len(table.mapping) > (0 if asked or by_content else 1)


def _guess(sheet: Sheet, options: ImportOptions) -> tuple[Kind[Any], Table] | None:
    sample = sample_lines(sheet)
    if not sample:
        return None
    kinds = [
        kind for kind in all_kinds() if kind.sheets.columns and options.kind in ("", kind.name)
    ]
    if not kinds:
        raise InputError("file-unknown", "This kind of record cannot be read from a spreadsheet.")
    held = (
        set(options.collection.shelves.values_list("kind", flat=True)) if options.collection else ()
    )
    tables = [
        (kind, Table.find(sheet, sample, kind.sheets.columns, options.mapping)) for kind in kinds
    ]

    named = {*options.defaults, *options.mapping.values()}

    def fit(guess: tuple[Kind[Any], Table]) -> tuple[int, float]:
        kind, table = guess
        asked_for = sum(column.field in named for column in kind.sheets.columns)
        return asked_for, kind.sheets.fit(table, sample) + (kind.name in held) / 2

    first, *others = sorted(tables, key=fit, reverse=True)
    if others and fit(first) == fit(others[0]) and len(first[1].mapping) > 1:
        raise InputError(
            "kind-unclear",
            "The columns fit {first} and {second} equally. Say which it is (--kind).",
            first=first[0].name,
            second=others[0][0].name,
        )
    add_file_columns(*first, sample, options.mapping)
    return first


def read_table(
    found: RecordTable, options: ImportOptions, files: RowFiles | None = None
) -> Iterator[Submission | Problem]:
    """Read each row. With no `files`, those that the rows name are left out."""
    files = files or RowFiles(found.kind, found.table, found.survey)
    yield from found.table.notices(found.survey)
    kind, all_skipped = found.kind, found.survey.rows > 1
    for row in found.table.rows(found.survey, options.defaults):
        if is_footer(row.cells.values()):
            yield _skipped_footer(kind, row)
            continue
        row, paths = files.take_paths(row)
        pieces = kind.sheets.split_row(row)
        # An earlier import may have stored a range as one record, or read its date day first.
        earlier = _day_first(row, kind) if options.dates == "mdy" else row
        former_keys = _keys(kind, earlier) if len(pieces) > 1 or earlier != row else ()
        for piece in pieces:
            submission = submission_of(kind, piece)
            submission.former_keys += former_keys
            all_skipped = all_skipped and submission.skip
            yield from files.attach(submission, row, paths)
            yield submission
    if all_skipped:
        yield warning(
            "all-skipped",
            "",
            "Every row was skipped, as not held or not of this kind. If a column says so "
            "wrongly, leave it out (--map COLUMN=).",
        )


def _skipped_footer(kind: Kind[Any], row: Row) -> Submission:
    notice = warning(
        "footer-skipped",
        "",
        "“{text}” is a total or a remark, and was skipped.",
        text=" ".join(row.cells.values()),
    )
    return Submission(kind.name, problems=[notice], skip=True, row=row.number, raw=row.cells)


def _day_first(row: Row, kind: Kind[Any]) -> Row:
    """Return the row with its dates as they were typed."""
    typed = {
        column.field: [(header, row.cells.get(header, text)) for header, text in cells]
        for column in kind.sheets.columns
        if column.is_date and (cells := row.fields.get(column.field))
    }
    return msgspec.structs.replace(row, fields=row.fields | typed)


def _keys(kind: Kind[Any], row: Row) -> tuple[str, ...]:
    read = kind.sheets.read_row(row)
    return () if read.content is None else (kind.key(read.content), *read.former_keys)


def submission_of(kind: Kind[Any], row: Row) -> Submission:
    """Have the kind read a row, and add the row's place, cells and identifier."""
    submission = kind.sheets.read_row(row)
    if not submission.skip:
        submission.problems = row.problems + submission.problems
    elif has_errors(row.problems):
        # A damaged row cannot be trusted to say which record is gone.
        submission.gone = False
        submission.problems = [each.as_warning() for each in row.problems] + submission.problems
    submission.row, submission.raw = row.number, row.cells
    submission.values = {
        field: "\n".join(text for _, text in cells)
        for field, cells in row.fields.items()
        if cells and cells[0][0] and field != PRIVATE
    }
    if (name := row.get("identifier")) and not (submission.identifier or submission.source_key):
        if URI.match(name):
            submission.identifier = name
        else:
            submission.source_key = name
    return submission
