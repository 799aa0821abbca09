"""Rows, XML and citation files as submissions, and the exports in those formats."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import IO, NamedTuple

from msgspec.structs import replace

from catalog.formats import xml
from catalog.formats.decoding import open_text
from catalog.formats.probe import Probe
from catalog.formats.problems import Problem
from catalog.formats.tables.table import Row
from catalog.records.kind_parts import FileReader
from catalog.records.models import Record
from catalog.records.submissions import Submission
from catalog.theses.formats import bibtex, markup, sheets, tagged, urlib
from catalog.theses.formats.entries import citation_key
from catalog.theses.formats.record import Reading, ThesisRecord
from catalog.theses.rules import thesis_key

Reader = Callable[[Iterable[str], Mapping[str, str]], Iterator[Reading | Problem]]


class Citation(NamedTuple):
    """A citation format that theses are exported in."""

    label: str
    suffix: str
    media_type: str
    # Given a thesis, whether to include the source's unused fields, and a citation key.
    write: Callable[[ThesisRecord, bool, str], str]


CITATIONS = {
    "bibtex": Citation("BibTeX", "bib", "application/x-bibtex", bibtex.write_bibtex),
    "ris": Citation("RIS", "ris", "application/x-research-info-systems", tagged.write_ris),
    "refer": Citation("Refer", "enw", "application/x-endnote-refer", tagged.write_refer),
}


def submission_of(reading: Reading) -> Submission:
    """Make a submission of one entry of a file."""
    return Submission(
        "thesis",
        reading.thesis,
        reading.problems,
        source_key=reading.source_key,
        given=reading.given,
        skip=reading.skip,
        assumed=reading.assumed,
        # A file may hold several versions of a record; their dates choose among them.
        supersedes=bool(reading.thesis and reading.thesis.revised),
        hints=reading.unread or None,
        row=reading.line,
        raw=reading.raw.encode(errors="replace"),
    )


def read_row(row: Row) -> Submission:
    """Read a sheet's row, noting the key that version 0.1.0 may have given it."""
    submission = submission_of(sheets.read_thesis(row))
    if submission.content and submission.content.degree:
        # Version 0.1.0 may not have known the degree's column, or its wording.
        submission.former_keys = (thesis_key(replace(submission.content, degree="")),)
    return submission


def read_element(node: xml.Element, defaults: Mapping[str, str]) -> Submission:
    return submission_of(markup.read_markup(node, defaults))


def _file_reader(recognises: Callable[[str], bool], reader: Reader) -> FileReader:
    def is_own(probe: Probe) -> bool:
        return not (probe.xml_root or probe.zip_names) and recognises(probe.text)

    def read(probe: Probe, defaults: Mapping[str, str]) -> Iterator[Submission | Problem]:
        with open_text(probe.path) as lines:
            for each in reader(lines, defaults):
                yield each if isinstance(each, Problem) else submission_of(each)

    return FileReader(is_own, read)


def _export(citation: Citation, out: IO[bytes], records: Iterable[Record]) -> None:
    used: Counter[str] = Counter()
    for record in records:
        key = citation_key(record.data)
        used[key] += 1
        unique = key if used[key] == 1 else f"{key}-{used[key]}"
        out.write(citation.write(record.data, True, unique).encode())


READERS = (
    _file_reader(bibtex.is_bibtex, bibtex.read_bibtex),
    _file_reader(tagged.is_ris, tagged.read_ris),
    _file_reader(tagged.is_refer, tagged.read_refer),
    _file_reader(urlib.is_urlib, urlib.read_urlib),
)
EXPORTERS = {name: partial(_export, citation) for name, citation in CITATIONS.items()}
