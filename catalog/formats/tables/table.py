"""Turns a file, as someone saved it, into rows of named fields."""

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import msgspec

from catalog.formats.probe import Probe
from catalog.formats.problems import Problem, error, warning
from catalog.formats.tables.columns import Column, header_key, map_columns
from catalog.formats.tables.date_order import DateOrder, put_day_first
from catalog.formats.tables.delimited import read_delimited
from catalog.formats.tables.json_rows import is_json, read_json
from catalog.formats.tables.sheet import ERROR_VALUES, Line, Sheet
from catalog.formats.tables.workbooks import is_workbook, read_workbook

_SAMPLE_LINES = 100
_BY_NUMBER = re.compile(r"#\d+")
# An identifier in this form names one record in any catalog; any other is the sheet's own.
URI = re.compile(r"[a-zA-Z][\w+.-]+:\S")
# The field of columns that are recognised only so that they are never read.
PRIVATE = "private"


def read_sheets(probe: Probe) -> list[Sheet]:
    """Open a workbook, JSON or CSV file as sheets. Raises InputError if it is no table."""
    if is_workbook(probe):
        return read_workbook(probe.path)
    return [read_json(probe.path) if is_json(probe) else read_delimited(probe.path)]


class Row(msgspec.Struct, frozen=True):
    """One row of a table, with its cells assigned to fields."""

    number: int
    # Every filled cell as it came, by header, unused ones too.
    cells: dict[str, str]
    # Field → (header, value) of its filled cells, best first. A default has no header.
    # A field with a column but no value has an empty list.
    fields: dict[str, list[tuple[str, str]]]
    problems: list[Problem] = []
    # For a kind that finds a filled cell to say nothing, as “n/a” does.
    defaults: Mapping[str, str] = {}
    # Field → the headers of its columns, filled or not.
    headers: Mapping[str, Sequence[str]] = {}

    def get(self, field: str) -> str:
        """Return the field's best value, or an empty string."""
        found = self.fields.get(field)
        return found[0][1] if found else ""

    def all(self, field: str) -> list[str]:
        return [value for _, value in self.fields.get(field, ())]


def sample_lines(sheet: Sheet) -> list[Line]:
    """Return the sheet's first lines that are not blank."""
    return list(itertools.islice((ln for ln in sheet.lines() if any(ln.cells)), _SAMPLE_LINES))


@dataclass
class Table:
    """A sheet whose header has been found and whose columns have been given fields."""

    sheet: Sheet
    columns: Sequence[Column]
    headers: list[str]
    # None when the rows start at once.
    header_line: Line | None
    mapping: dict[str, list[int]]

    @classmethod
    def find(
        cls,
        sheet: Sheet,
        sample: list[Line],
        columns: Sequence[Column],
        chosen: Mapping[str, str] | None = None,
    ) -> "Table":
        """Find a sheet's header and map its columns to fields.

        The header is the line that names most fields; titles above it are passed over.
        """
        chosen = chosen or {}
        known = {header_key(name) for c in columns for name in (c.field, *c.headers)}
        known |= set(map(header_key, chosen))

        def is_data(line: Line) -> bool:
            return any(c.holds(cell) for c in columns if c.holds for cell in line.cells)

        def named(line: Line) -> int:
            return len({header_key(cell) for cell in line.cells if len(cell) < 100} & known)

        width = max((len(line.cells) for line in sample), default=0)
        above = list(itertools.takewhile(lambda line: not is_data(line), sample))
        header = max(above, key=named, default=None)
        if header is not None and not named(header):
            header = max(reversed(above[:10]), key=lambda ln: sum(map(bool, ln.cells)))
            header = header if len(above) < len(sample) else above[0]
        if any(map(_BY_NUMBER.fullmatch, chosen)) and not _names_fields(header, columns):
            header = None
        headers = _unique(header.cells if header else [""] * width)
        rows = [line for line in sample if header is None or line.number > header.number]
        # A repeated header is guessed like the first, unless it was chosen by its own name.
        names = [
            name if name in chosen else cell or name
            for cell, name in zip(header.cells if header else headers, headers, strict=True)
        ]
        mapping = map_columns(names, rows, columns, chosen)
        if any(line.links for line in rows):
            # A column that its labels do not explain may be explained by its links.
            free = set(range(len(headers))).difference(*mapping.values())
            rows = [_with_targets(line, free) for line in rows]
            mapping = map_columns(names, rows, columns, chosen)
        return cls(sheet, columns, headers, header, mapping)

    def survey(self, dates: str = "") -> "Survey":
        """Read the whole sheet once, to count rows and find unused columns and the date order.

        `dates` is "dmy" or "mdy", or empty to let the values decide.
        """
        dated = [p for c in self.columns if c.is_date for p in self.mapping.get(c.field, ())]
        mapped = {position for positions in self.mapping.values() for position in positions}
        empty = set(range(len(self.headers))) - mapped
        order = DateOrder()
        rows = 0
        for line in self._lines():
            rows += 1
            cells = line.cells
            if empty:
                empty = {p for p in empty if p >= len(cells) or not cells[p]}
            for position in dated:
                if position < len(cells):
                    order.see(position, cells[position])
        unused = [
            header
            for position, header in enumerate(self.headers)
            if position not in mapped and not (position in empty and header.startswith("#"))
        ]
        if dates:
            return Survey(rows, unused, dict.fromkeys(dated if dates == "mdy" else (), ""))
        return Survey(rows, unused, order.month_first(), order.doubts(self.headers))

    def notices(self, survey: "Survey") -> Iterator[Problem]:
        """Yield the warnings that concern the whole sheet."""
        yield from self.sheet.problems
        for header in survey.unused:
            yield warning(
                "column-unused",
                header,
                "The column “{column}” was not used. If it holds a field, map it to that field.",
                column=header,
            )
        yield from survey.doubts
        for position, value in survey.month_first.items():
            if not value:
                continue
            yield warning(
                "month-first",
                "date",
                "Dates in the column “{column}” were read as month/day/year, because of “{value}”.",
                column=self.headers[position],
                value=value,
            )

    def rows(self, survey: "Survey", defaults: Mapping[str, str] | None = None) -> Iterator[Row]:
        """Yield each data row, with dates put day first and `defaults` in its empty fields."""
        headers, width = self.headers, len(self.headers)
        by_field = {field: [headers[p] for p in found] for field, found in self.mapping.items()}
        for line in self._lines():
            cells = line.cells + [""] * (width - len(line.cells))
            if line.links:
                self._follow_links(cells, line.links)
            original = {header: cell for header, cell in zip(headers, cells, strict=False) if cell}
            problems = [line.problem] if line.problem else []
            if surplus := {f"#{p}": c for p, c in enumerate(cells[width:], width + 1) if c}:
                original |= surplus
                problems = problems or [_too_wide(next(iter(surplus.values())))]
            for position in survey.month_first:
                cells[position] = put_day_first(cells[position], problems)
            fields = {
                field: [(headers[p], cells[p]) for p in positions if cells[p]]
                for field, positions in self.mapping.items()
            }
            for field, value in (defaults or {}).items():
                if not fields.get(field):
                    fields[field] = [("", value)]
            if not ERROR_VALUES.isdisjoint(cells):
                problems += _take_errors(fields)
            yield Row(line.number, original, fields, problems, defaults or {}, by_field)

    def _follow_links(self, cells: list[str], links: dict[int, str]) -> None:
        """Put a link's target in place of its label, in a column that holds such addresses."""
        for column in self.columns:
            for position in links.keys() & self.mapping.get(column.field, ()):
                label, target = cells[position], links[position]
                wanted = column.holds and column.holds(target)
                # A label that has the target among several addresses says more.
                if wanted and label and label not in ERROR_VALUES and target not in label.split():
                    cells[position] = target

    def _lines(self) -> Iterator[Line]:
        """Yield the data lines: no titles, blank lines or headers, which printed reports repeat."""
        header = self.header_line
        for line in self.sheet.lines():
            if any(line.cells) and (
                header is None or (line.number > header.number and line.cells != header.cells)
            ):
                yield line


@dataclass(frozen=True)
class Survey:
    """What one pass over a whole sheet found."""

    rows: int
    unused: list[str]
    # Date columns in US order, with a value that proves it; with none, the order was chosen.
    month_first: dict[int, str]
    doubts: Sequence[Problem] = ()


def _with_targets(line: Line, positions: set[int]) -> Line:
    links = {p: target for p, target in (line.links or {}).items() if p in positions}
    return Line(line.number, [cell and links.get(p, cell) for p, cell in enumerate(line.cells)])


def _names_fields(line: Line | None, columns: Sequence[Column]) -> bool:
    """Tell whether a line is a header, in a sheet whose columns someone has mapped by number."""
    known = {header_key(name) for c in columns for name in (c.field, *c.headers)}
    return line is not None and any(header_key(cell) in known for cell in line.cells)


def _unique(cells: list[str]) -> list[str]:
    """Make headers unique: a blank or repeated one gets its column's number, as in `#3`."""
    headers: list[str] = []
    for number, cell in enumerate(cells, 1):
        headers.append(cell if cell and cell not in headers else f"{cell} #{number}".strip())
    return headers


def _take_errors(fields: dict[str, list[tuple[str, str]]]) -> list[Problem]:
    """Remove the fields that hold a failed formula, so that they erase nothing."""
    problems = [
        cell_error(field, header, value)
        for field, cells in fields.items()
        for header, value in cells
        if value in ERROR_VALUES and field != PRIVATE
    ]
    for problem in problems:
        fields.pop(problem.field, None)
    return problems


def cell_error(field: str, header: str, value: str) -> Problem:
    return error(
        "cell-error",
        field,
        "The column “{column}” holds the spreadsheet error {value}. Mend the formula, type the "
        "value or empty the cell.",
        column=header,
        value=value,
    )


def _too_wide(value: str) -> Problem:
    return error(
        "row-too-wide",
        "",
        "This row has more cells than the header, starting at “{value}”, so its values may be "
        "in the wrong columns. Put quotation marks around text that holds the separator.",
        value=value,
    )
