"""Imports files and folders, recognising each file by its content."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from catalog.formats import oai_responses
from catalog.formats.probe import Probe
from catalog.formats.problems import InputError, Problem, error
from catalog.formats.tables.table import URI
from catalog.imports import table_files, xml_files
from catalog.imports.defaults import defaults_notice, known_defaults, remember_defaults
from catalog.imports.options import ImportOptions
from catalog.imports.reference_files import import_reference, is_reference
from catalog.imports.report import Report
from catalog.records.kind_parts import FileReader
from catalog.records.kinds import Kind, all_kinds
from catalog.records.submissions import Origin, Submission
from catalog.records.write.publishing import publish_rows

# In a folder, such files are passed over with a warning.
_NOT_RECORDS = ("file-unknown", "file-empty")


def import_paths(
    paths: Sequence[Path], options: ImportOptions, origin: Origin, report: Report, folder: str = ""
) -> None:
    """Import files and folders, counting results in `report`.

    `folder` is left out of the file names that are reported.
    """
    run = _Import(options, origin, report, set(paths), folder)
    # Profiles and vocabularies first, since records are checked against them.
    references = {path for path in _files(paths) if run.configure(path)}
    records = (each for path in _files(paths) if path not in references for each in run.read(path))
    accepted = set()
    for outcome in publish_rows(records, origin):
        report.count(outcome)
        if outcome.result in ("created", "updated", "unchanged"):
            accepted.add(outcome.submission.kind)
    # Defaults with which nothing could be published are not worth remembering.
    for kind in all_kinds():
        if options.collection and kind.name in accepted:
            remember_defaults(options.collection, kind, options.defaults)
    if not (run.readable or report.failed):
        report.fail(
            error("nothing-to-import", "", "No file here can be imported."), run.shown(paths[0])
        )


def _files(paths: Iterable[Path]) -> Iterator[Path]:
    for path in dict.fromkeys(paths):
        if not path.is_dir():
            yield path
        for folder, folders, names in os.walk(path):
            folders[:] = sorted(name for name in folders if not name.startswith((".", "__MACOSX")))
            # Office keeps a `~$` lock file beside an open workbook.
            found = (
                Path(folder, name) for name in sorted(names) if not name.startswith((".", "~$"))
            )
            yield from filter(Path.is_file, found)


def read_file(
    path: Path, options: ImportOptions, origin: Origin, report: Report
) -> Iterator[Submission]:
    return _Import(options, origin, report, {path}, f"{path.parent}{os.sep}").read(path)


def is_table(probe: Probe, options: ImportOptions) -> bool:
    """Tell whether to try a file as a spreadsheet, which is when nothing else recognises it."""
    return not (_own_reader(probe, options) or xml_files.is_xml(probe))


def _own_reader(probe: Probe, options: ImportOptions) -> tuple[Kind[Any], FileReader] | None:
    readers = ((k, r) for k in all_kinds() if options.kind in ("", k.name) for r in k.files.readers)
    return next((found for found in readers if found[1].recognises(probe)), None)


def _is_export(found: table_files.RecordTable) -> bool:
    """Tell whether a table's rows name their records, and so need no remembered default."""
    first = (
        next(found.table.rows(found.survey), None) if "identifier" in found.table.mapping else None
    )
    return bool(first and URI.match(first.get("identifier")))


@dataclass
class _Import:
    options: ImportOptions
    origin: Origin
    report: Report
    # The paths that were asked for by name, not found in a folder.
    named: set[Path]
    folder: str
    readable: int = 0
    # By kind, the collection's defaults that apply.
    known: dict[str, dict[str, str]] = field(default_factory=dict)

    def shown(self, path: Path) -> str:
        return os.fsencode(path).decode(errors="replace").removeprefix(self.folder)

    def configure(self, path: Path) -> bool:
        """Import a file if it is a profile or a vocabulary.

        Returns whether the file is dealt with, as an unreadable one also is.
        """
        probe, problems = Probe(path), list[Problem]()
        try:
            if not is_reference(probe):
                return False
            self.report.counts += import_reference(probe, self.options, self.origin, problems)
            self.readable += 1
        except (InputError, OSError) as failure:
            self._give_up(path, failure)
        for problem in problems:
            self.report.note(problem, self.shown(path))
        return True

    def read(self, path: Path) -> Iterator[Submission]:
        try:
            for file, each in self._contents(Probe(path), self.shown(path)):
                if isinstance(each, Problem):
                    self.report.note(each, file)
                    continue
                each.file = f"{file}#{each.file}" if each.file else file
                each.collection = self.options.collection or each.collection
                yield each
            self.readable += 1
        except (InputError, OSError) as failure:
            self._give_up(path, failure)

    def _contents(self, probe: Probe, file: str) -> Iterator[tuple[str, Submission | Problem]]:
        options = self.options
        if not is_table(probe, options):
            yield from ((file, doubt) for doubt in probe.encoding_doubts())
        if own := _own_reader(probe, options):
            kind, reader = own
            defaults = self._options_for([kind], file).defaults
            yield from ((file, each) for each in reader.read(probe, defaults))
        elif xml_files.is_xml(probe):
            # These kinds read XML with defaults; a law's XML names all of its parts.
            kinds = [k for k in all_kinds() if options.kind in ("", k.name) and k.files.readers]
            is_export = probe.xml_root == oai_responses.ROOT
            options = self._options_for([] if is_export else kinds, file)
            yield from ((file, each) for each in xml_files.read_xml(probe, options))
        else:
            tables, notices = table_files.find_tables(probe, options)
            yield from ((file, notice) for notice in notices)
            self.report.expected += sum(found.survey.rows for found in tables)
            for found in tables:
                name = f"{file}#{found.table.sheet.name}" if len(tables) > 1 else file
                kinds = [] if _is_export(found) else [found.kind]
                rows = table_files.read_table(found, self._options_for(kinds, file))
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

    def _give_up(self, path: Path, failure: InputError | OSError) -> None:
        if isinstance(failure, OSError):
            problem = error(
                "file-unreadable", "", "The file cannot be read: {cause}.", cause=failure.strerror
            )
        else:
            problem = failure.problem
        if path not in self.named and problem.code in _NOT_RECORDS:
            self.report.note(problem.as_warning(), self.shown(path))
        else:
            self.report.fail(problem, self.shown(path))
