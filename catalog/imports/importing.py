"""Imports files, folders and zips, recognising each file by its content."""

import os
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from catalog.files.stores.base import StoreError
from catalog.formats import oai_responses
from catalog.formats.attachments import ANNEX, attachments_of
from catalog.formats.documents.signatures import COMPOUND, HTML, PLAIN, XML, ZIP, sniff
from catalog.formats.file_names import SHEET_SUFFIXES, role_named
from catalog.formats.probe import Probe
from catalog.formats.problems import InputError, Problem, error
from catalog.formats.tables.table import URI
from catalog.imports import table_files, xml_files
from catalog.imports.defaults import defaults_notice, known_defaults, remember_defaults
from catalog.imports.entries import Entry, problem_of
from catalog.imports.inputs import Inputs
from catalog.imports.named_files import NamedFiles, kind_of_documents, names_a_record
from catalog.imports.options import ImportOptions
from catalog.imports.reference_files import import_reference, is_reference
from catalog.imports.report import Report
from catalog.imports.row_files import RowFiles
from catalog.records.kind_parts import FileReader
from catalog.records.kinds import Kind, all_kinds
from catalog.records.submissions import Origin, Outcome, Submission
from catalog.records.write.publishing import publish_rows

# In a folder, such files are passed over with a warning.
_NOT_RECORDS = ("file-unknown", "file-empty", "file-outside")
# Sheets are opened once for their files and again for their rows; this many stay open between.
_TABLES_KEPT = 20
_Tables = tuple[list[table_files.RecordTable], list[Problem]]


def import_paths(
    paths: Sequence[Path], options: ImportOptions, origin: Origin, report: Report, folder: str = ""
) -> None:
    """Import files, folders and zips. `folder` is left out of the file names that are reported."""
    accepted = set()
    with closing(_Import(paths, options, origin, report, folder)) as run:
        for outcome in run.outcomes():
            report.count(outcome)
            if outcome.result in ("created", "updated", "unchanged"):
                accepted.add(outcome.submission.kind)
    # Defaults with which nothing could be published are not worth remembering.
    for kind in all_kinds():
        if options.collection and kind.name in accepted:
            remember_defaults(options.collection, kind, options.defaults)
    if not (run.readable or accepted or report.failed):
        nothing = error("nothing-to-import", "", "No file here can be imported.")
        report.fail(nothing, run.shown(Entry(paths[0])))


def read_file(
    path: Path, options: ImportOptions, origin: Origin, report: Report
) -> Iterator[Submission]:
    with closing(_Import([path], options, origin, report, f"{path.parent}{os.sep}")) as run:
        yield from run.read(Entry(path))


def is_table(probe: Probe, options: ImportOptions) -> bool:
    """Tell whether to try a file as a spreadsheet, which is when nothing else recognises it."""
    return not (_own_reader(probe, options) or xml_files.is_xml(probe))


def is_document(probe: Probe, options: ImportOptions) -> bool:
    """Tell by its content whether a file is a record's own text, and no list of records."""
    kind = kind_of_documents(options)
    reader = kind.files.documents if kind else None
    return bool(reader and reader.recognises(probe) and not _own_reader(probe, options))


def _is_stray(probe: Probe) -> bool:
    """Tell whether a file is neither text nor a workbook."""
    return sniff(probe.head[:8192]) not in (PLAIN, HTML, XML, ZIP, COMPOUND)


def _own_reader(probe: Probe, options: ImportOptions) -> tuple[Kind[Any], FileReader] | None:
    readers = ((k, r) for k in all_kinds() if options.kind in ("", k.name) for r in k.files.readers)
    return next((found for found in readers if found[1].recognises(probe)), None)


def _is_export(found: table_files.RecordTable) -> bool:
    """Tell whether a table's rows name their records, and so need no remembered default."""
    first = (
        next(found.table.rows(found.survey), None) if "identifier" in found.table.mapping else None
    )
    return bool(first and URI.match(first.get("identifier")))


class _Import:
    def __init__(
        self,
        paths: Sequence[Path],
        options: ImportOptions,
        origin: Origin,
        report: Report,
        folder: str,
    ) -> None:
        self.options, self.origin, self.report, self.folder = options, origin, report, folder
        self.inputs = Inputs(paths, lambda probe: bool(_own_reader(probe, options)))
        self.readable = 0
        # By kind, the collection's defaults that apply.
        self.known: dict[str, dict[str, str]] = {}
        # Files that are not read for records: references, and those that rows name.
        self.taken: set[Entry] = set()
        self.documents: list[Entry] = []
        self._tables: dict[Entry, _Tables] = {}

    def close(self) -> None:
        self.inputs.close()

    def shown(self, entry: Entry) -> str:
        return entry.place.removeprefix(self.folder)

    def outcomes(self) -> Iterator[Outcome]:
        """Publish the records, then attach the documents that are named for them."""
        sheets, count = [], 0
        # Profiles and vocabularies first, since records are checked against them.
        for entry in self.inputs.entries():
            count += 1
            if self.configure(entry):
                self.taken.add(entry)
            elif entry.suffix in SHEET_SUFFIXES and not self._is_to_attach(entry):
                sheets.append(entry)
        for sheet in sheets if count > 1 else ():
            self._set_aside_files_of(sheet)
        others = (each for each in self.inputs.entries() if self._is_free(each))
        yield from publish_rows(
            (each for entry in others for each in self.read(entry)), self.origin
        )
        if documents := list(filter(self._is_free, self.documents)):
            kind = kind_of_documents(self.options)
            options = self._options_for([kind] if kind else [], self.shown(documents[0]))
            named = NamedFiles(self.options, self.origin, self.report, self.shown)
            yield from named.attach(documents, options.defaults)

    def _is_free(self, entry: Entry) -> bool:
        """Tell whether no row names a file, or the zip that it is in."""
        return entry not in self.taken and not (entry.member and Entry(entry.path) in self.taken)

    def configure(self, entry: Entry) -> bool:
        """Import a profile or a vocabulary. Returns whether the file was one."""
        if entry.is_document or entry.is_archive:
            return False
        problems, found = list[Problem](), False
        try:
            with self.inputs.on_disk(entry) as path:
                if found := is_reference(probe := Probe(path)):
                    counts = import_reference(probe, self.options, self.origin, problems)
                    self.report.counts += counts
                    self.readable += 1
        except (InputError, OSError) as failure:
            if found:
                self._give_up(entry, failure)
        for problem in problems:
            self.report.note(problem, self.shown(entry))
        return found

    def _set_aside_files_of(self, sheet: Entry) -> None:
        """Keep the files that a sheet names from being read as records, as an annex might be."""
        # A fault is reported when the sheet is read.
        with suppress(InputError, OSError), self.inputs.on_disk(sheet) as path:
            if not is_table(probe := Probe(path), self.options):
                return
            tables = table_files.find_tables(probe, self.options)
            if len(self._tables) < _TABLES_KEPT:
                self._tables[sheet] = tables
            for found in tables[0]:
                self.taken |= self._files_of(found, sheet).found - {sheet}

    def _files_of(self, found: table_files.RecordTable, sheet: Entry) -> RowFiles:
        folders = self.inputs.folders_of(sheet) if self.options.with_files else []
        return RowFiles(found.kind, found.table, found.survey, folders, self._note_attached)

    def _note_attached(self, entry: Entry) -> None:
        self.taken.add(entry)
        self.report.count_file()

    def read(self, entry: Entry) -> Iterator[Submission]:
        if self._is_to_attach(entry):
            self.documents.append(entry)
            return
        # A zip of covers would pass for a comic with no description.
        if not entry.member and entry.suffix == ".zip" and self._lent_files(entry):
            return
        try:
            entry.check()
            with self.inputs.on_disk(entry) as path:
                if is_document(probe := Probe(path), self.options):
                    self.documents.append(entry)
                    return
                for file, each in self._contents(probe, entry):
                    if isinstance(each, Problem):
                        self.report.note(each, file)
                        continue
                    each.file = f"{file}#{each.file}" if each.file else file
                    each.collection = self.options.collection or each.collection
                    yield each
            self.readable += 1
        except StoreError:
            raise
        except (InputError, OSError) as failure:
            self._give_up(entry, failure)

    def _is_to_attach(self, entry: Entry) -> bool:
        """Tell a document from a file of records, by its name."""
        if self.inputs.was_named(entry):
            # A saved page may hold records.
            is_page = entry.suffix in (".html", ".htm")
            return names_a_record(entry, self.options) if is_page else entry.is_document
        # A law's plain text, or a table that is its annex, might pass for a list of acts.
        is_in_doubt = entry.suffix == ".txt" or role_named(entry.name) == ANNEX
        return entry.is_document or (is_in_doubt and names_a_record(entry, self.options))

    def _lent_files(self, archive: Entry) -> bool:
        return any(each.member and each.path == archive.path for each in self.taken)

    def _contents(self, probe: Probe, entry: Entry) -> Iterator[tuple[str, Submission | Problem]]:
        options, file = self.options, self.shown(entry)
        if not is_table(probe, options):
            yield from ((file, doubt) for doubt in probe.encoding_doubts())
        if own := _own_reader(probe, options):
            kind, reader = own
            defaults = self._options_for([kind], file).defaults
            for each in reader.read(probe, defaults):
                if isinstance(each, Submission):
                    self.report.files += len(attachments_of(each.content))
                yield file, each
        elif xml_files.is_xml(probe):
            # These kinds read XML with defaults; a law's XML names all of its parts.
            kinds = [k for k in all_kinds() if options.kind in ("", k.name) and k.files.readers]
            is_export = probe.xml_root == oai_responses.ROOT
            options = self._options_for([] if is_export else kinds, file)
            yield from ((file, each) for each in xml_files.read_xml(probe, options))
        elif entry.is_archive and entry.member:
            raise InputError("file-unknown", "A zip inside a zip is not opened. Send it by itself.")
        elif entry.suffix not in SHEET_SUFFIXES and (
            entry.member or (not self.inputs.was_named(entry) and _is_stray(probe))
        ):
            raise InputError("file-unknown", "This is not a kind of file that can be imported.")
        else:
            opened = self._tables.pop(entry, None)
            tables, notices = opened or table_files.find_tables(probe, options)
            yield from ((file, notice) for notice in notices)
            self.report.expected += sum(found.survey.rows for found in tables)
            for found in tables:
                name = f"{file}#{found.table.sheet.name}" if len(tables) > 1 else file
                kinds = [] if _is_export(found) else [found.kind]
                rows = table_files.read_table(
                    found, self._options_for(kinds, file), self._files_of(found, entry)
                )
                yield from ((name, each) for each in rows)

    def _options_for(self, kinds: list[Kind[Any]], file: str) -> ImportOptions:
        """Return the options, with the collection's defaults where none was given."""
        given, known = self.options.defaults, dict[str, str]()
        for kind in kinds:
            if kind.name not in self.known:
                found = known_defaults(self.options.collection, kind)
                self.known[kind.name] = {name: found[name] for name in found if name not in given}
                if self.known[kind.name]:
                    self.report.note(defaults_notice(self.known[kind.name]), file)
            known |= self.known[kind.name]
        return replace(self.options, defaults=known | {n: v for n, v in given.items() if v})

    def _give_up(self, entry: Entry, failure: InputError | OSError) -> None:
        problem = problem_of(failure)
        is_no_list = problem.code in _NOT_RECORDS
        if is_no_list and names_a_record(entry, self.options):
            self.documents.append(entry)
        elif is_no_list and not self.inputs.was_named(entry):
            self.report.note(problem.as_warning(), self.shown(entry))
        else:
            self.report.fail(problem, self.shown(entry))
