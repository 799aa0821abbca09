"""Attaches the files that a sheet's rows name."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import count
from pathlib import PurePosixPath
from typing import Any

from msgspec.structs import replace

from catalog.files.covers import store_cover
from catalog.files.storage import store
from catalog.files.stores.base import StoreError
from catalog.formats import attachments
from catalog.formats.attachments import Attachment, with_access, with_attachments
from catalog.formats.file_names import is_address, is_path, role_named
from catalog.formats.problems import InputError, Problem, warning
from catalog.formats.tables.sheet import SEPARATOR
from catalog.formats.tables.table import Row, Survey, Table, sample_lines
from catalog.formats.text import NO, fold
from catalog.imports.entries import Entry, not_attached
from catalog.imports.file_columns import (
    ACCESS,
    COVER,
    EMBARGO,
    FILE,
    LINK,
    names_a_file,
    split_paths,
)
from catalog.imports.folders import Folder, find_file
from catalog.imports.row_access import BLANKS, Access, read_access
from catalog.records.kinds import Kind
from catalog.records.submissions import Submission

# By the field of each column of files that the sheet has.
Paths = dict[str, list[str]]
_ROLES = {FILE: {attachments.TEXT, attachments.ANNEX}, COVER: {attachments.COVER}}


class RowFiles:
    """The files of one sheet. With no folders to look in, the rows are read without them."""

    def __init__(
        self,
        kind: Kind[Any],
        table: Table,
        survey: Survey,
        folders: Sequence[Folder] = (),
        on_attached: Callable[[Entry], object] = lambda entry: None,
    ) -> None:
        self.kind, self.table, self.survey = kind, table, survey
        self.folders, self.on_attached = folders, on_attached
        self._takes_links = any(column.field == LINK for column in kind.sheets.columns)
        self._said_that_none_came = False
        self._any_came = False

    @cached_property
    def _links_only(self) -> set[str]:
        """The headers of the columns of files whose first rows have links and no path."""
        mapping, sample = self.table.mapping, sample_lines(self.table.sheet)
        return {
            self.table.headers[p]
            for p in set(mapping.get(FILE, ())).intersection(mapping.get(LINK, ()))
            if not any(names_a_file(cell) for line in sample for cell in line.cells[p : p + 1])
        }

    def take_paths(self, row: Row) -> tuple[Row, Paths]:
        """Part a row's paths from its links, which stay for the kind to read."""
        paths: Paths = {}
        if COVER in row.fields:
            # Collectors also write “capa dura” there.
            named = (path for cell in row.all(COVER) for path in split_paths(cell))
            paths[COVER] = [path for path in named if is_path(path) or is_address(path)]
        if FILE not in row.fields:
            return row, paths
        paths[FILE], own = [], row.headers.get(FILE, ())
        links = [cell for cell in row.fields.get(LINK, ()) if cell[0] not in own]
        for header, cell in row.fields[FILE]:
            parts = split_paths(cell)
            addresses = [part for part in parts if is_address(part) and self._takes_links]
            if not any(map(is_path, parts)) and (addresses or header in self._links_only):
                links.append((header, cell))
                continue
            links += [(header, SEPARATOR.join(addresses))] if addresses else []
            paths[FILE] += [p for p in parts if p not in addresses and fold(p) not in BLANKS | NO]
        return self._with_links(row, links, bool(paths[FILE])), paths

    def _with_links(self, row: Row, links: list[tuple[str, str]], has_paths: bool) -> Row:
        """Give a row its links. A column of paths says nothing of those, so it clears none."""
        headers = list(row.headers.get(LINK, ()))
        silent = set(row.headers.get(FILE, ())) - (set() if has_paths else self._links_only)
        fields = {name: cells for name, cells in row.fields.items() if name != LINK}
        if links or (LINK in row.fields and not silent.issuperset(headers)):
            order = [*headers, *row.headers.get(FILE, ()), ""]
            fields[LINK] = sorted(links, key=lambda cell: order.index(cell[0]))
        return replace(row, fields=fields)

    @cached_property
    def found(self) -> set[Entry]:
        """The files that any row names, and that are there."""
        entries: set[Entry] = set()
        if FILE in self.table.mapping or COVER in self.table.mapping:
            for row in self.table.rows(self.survey):
                for path in (p for each in self.take_paths(row)[1].values() for p in each):
                    with suppress(InputError):
                        if not is_address(path) and (found := find_file(path, self.folders)):
                            entries.add(found.entry)
        return entries

    def attach(self, submission: Submission, row: Row, paths: Paths) -> Iterator[Problem]:
        """Store a row's files and put them in its content. Yields what concerns the whole sheet."""
        if not (paths and self.folders) or submission.skip or submission.content is None:
            return
        files: list[Attachment] = []
        for field, listed in paths.items():
            is_whole = True
            for path in dict.fromkeys(listed):
                problems: list[Problem] = []
                if file := self._stored(field, path, problems):
                    files += _under_a_free_name(file, files)
                elif not problems:
                    yield from self._missing(path, row, problems)
                is_whole &= bool(file)
                submission.problems += [problem.at(field) for problem in problems]
            if is_whole:
                submission.lists_files |= _ROLES[field]
        if paths.get(FILE) and (access := self._access(row, submission.problems)):
            files, submission.file_access = list(with_access(files, *access)), access
        submission.content = with_attachments(submission.content, files)

    def _stored(self, field: str, path: str, problems: list[Problem]) -> Attachment | None:
        if is_address(path):
            problems.append(_not_fetched(path))
            return None
        try:
            found = find_file(path, self.folders)
        except InputError as failure:
            problems.append(failure.problem.as_warning())
            return None
        if found is None:
            return None
        entry, self._any_came = found.entry, True
        try:
            with entry.open() as file:
                stored = (store_cover if field == COVER else store)(file, entry.name, problems)
        except StoreError:
            # No fault of this file: the import stops, to be run again.
            raise
        except (InputError, OSError) as failure:
            problems.append(not_attached(entry, failure))
            return None
        if found.elsewhere:
            problems.append(_found_elsewhere(path, found.elsewhere))
        self.on_attached(entry)
        return stored if field == COVER else replace(stored, role=role_named(stored.name))

    def _missing(self, path: str, row: Row, problems: list[Problem]) -> Iterator[Problem]:
        """Report a missing file with its row or, if all are missing, once for the sheet."""
        if self._any_came or self.found:
            problems.append(_not_found(path))
        elif not self._said_that_none_came:
            self._said_that_none_came = True
            yield _none_came(path, row.number)

    def _access(self, row: Row, problems: list[Problem]) -> Access | None:
        # A failed formula is taken out of the fields. Mending the row must not open its files.
        failed = {p.field: [("", "closed access")] for p in row.problems if p.code == "cell-error"}
        row = replace(row, fields=row.fields | failed)
        said = [*row.all(ACCESS), *self.kind.sheets.access_of(row)]
        return read_access(said, row.get(EMBARGO), problems)


def _under_a_free_name(file: Attachment, others: list[Attachment]) -> list[Attachment]:
    """Number a file that has another's name, as `a/1.pdf` and `b/1.pdf` do. Drop a repeat."""
    if file in others:
        return []
    taken, path = {each.name for each in others}, PurePosixPath(file.name)
    numbered = (f"{path.stem[:120]} ({n}){path.suffix}" if n > 1 else file.name for n in count(1))
    return [replace(file, name=next(name for name in numbered if name not in taken))]


def _not_found(path: str) -> Problem:
    return warning(
        "file-not-found",
        "",
        "“{path}” is not among the files that came with the sheet, and was not attached.",
        path=path,
    )


def _none_came(path: str, row: int) -> Problem:
    return warning(
        "files-not-sent",
        "",
        "The sheet names files, such as “{path}” in row {row}, and none of them came with it. "
        "To attach them, import it again with the files in its folder or in a zip.",
        path=path,
        row=row,
    )


def _found_elsewhere(path: str, found: str) -> Problem:
    return warning(
        "file-elsewhere",
        "",
        "“{path}” was taken to be “{found}”, the only file with that name.",
        path=path,
        found=found,
    )


def _not_fetched(address: str) -> Problem:
    return warning(
        "file-is-address",
        "",
        "“{address}” is a web address, and is not fetched. Save the file beside the sheet, and "
        "write its name.",
        address=address,
    )
