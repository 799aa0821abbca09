"""Files, rows and XML elements as submissions."""

import io
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from functools import partial
from pathlib import PurePosixPath

import msgspec

from catalog.comics.fields import ATTRIBUTES
from catalog.comics.formats import comic_info, merging, papuq, pre_papuq, sheets
from catalog.comics.formats.draft import Reading
from catalog.comics.formats.from_marc import from_marc
from catalog.comics.formats.identity import publication_key
from catalog.comics.formats.record import NO_LANGUAGE
from catalog.files.covers import store_cover
from catalog.formats import xml
from catalog.formats.archives import Archive
from catalog.formats.attachments import COVER, with_attachments
from catalog.formats.decoding import open_text
from catalog.formats.file_names import DOCUMENT_SUFFIXES
from catalog.formats.marc import iso2709, marcxml, mnemonic
from catalog.formats.marc.charsets import Charsets, declared_charset
from catalog.formats.marc.record import MarcRecord
from catalog.formats.probe import Probe
from catalog.formats.problems import InputError, Problem, warning
from catalog.formats.tables.table import Row
from catalog.records.kind_parts import FileReader
from catalog.records.models import Record
from catalog.records.submissions import Submission

KIND = "comic"
Defaults = Mapping[str, str]
# A zip with one of these is a collection's files, not a comic.
_NEVER_IN_A_COMIC = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".cbz")
_LARGEST_COVER = 50_000_000
_TAGGERS = {
    comic_info.COMIC_INFO: comic_info.read_comic_info,
    comic_info.METRON_INFO: comic_info.read_metron_info,
}


def _submission(reading: Reading, given: frozenset[str]) -> Submission:
    record, assumed = reading.record, reading.assumed
    if not record.languages:
        record = msgspec.structs.replace(record, languages=NO_LANGUAGE)
        given, assumed = given - {"languages"}, assumed | {"languages"}
    return Submission(
        KIND,
        record,
        reading.problems,
        reading.identifier,
        reading.source_key,
        given=given,
        assumed=assumed,
    )


def _whole(reading: Reading, *form: str) -> Submission:
    """Make a submission that replaces every field, except those that could not be read."""
    damaged = {ATTRIBUTES.get(field) for field in reading.damaged}
    kept = {name for name in damaged if name and not getattr(reading.record, name)}
    return _submission(reading, merging.EVERY_FIELD.union(form) - kept)


def read_row(row: Row) -> Submission:
    """Read a sheet's row. A wish is skipped, and a sold copy is marked as gone."""
    gone = sheets.is_gone(row)
    if not gone and sheets.is_not_held(row):
        return Submission(KIND, skip=True)
    reading = sheets.read_comic(row)
    submission = _submission(reading, merging.given_by_row(row, reading))
    if former := sheets.former_reading(row):
        submission.former_keys = tuple(
            {publication_key(former.record)} - {publication_key(reading.record)}
        )
    if gone:
        # Without its number, the row might be taken for another copy.
        submission.gone = "number" not in reading.damaged
        submission.skip, submission.problems = True, []
    return submission


def write_row(record: Record) -> dict[str, str]:
    """Write a comic as the cells of an exported row."""
    holder = record.data.holder or record.collection
    return sheets.to_cells(record.data) | {"collector": holder.name}


def reads_element(node: xml.Element) -> bool:
    """Tell whether an element opens a comic, in any of its XML formats."""
    return (
        xml.local_name(node) in _TAGGERS
        or pre_papuq.opens_pre_papuq(node)
        or papuq.opens_papuq(node)
        or marcxml.opens_marcxml(node)
    )


def read_element(node: xml.Element, defaults: Defaults) -> Submission:
    """Read ComicInfo, MetronInfo, Pré-PAPuQ, PAPuQ or MARCXML."""
    if read := _TAGGERS.get(xml.local_name(node)):
        return _whole(read(node, defaults))
    if pre_papuq.opens_pre_papuq(node):
        return _whole(pre_papuq.read_pre_papuq(node, defaults))
    if papuq.opens_papuq(node):
        return _whole(papuq.read_papuq(node, defaults), merging.PAPUQ)
    return _from_marc(marcxml.read_marcxml(node), defaults)


def _from_marc(marc: MarcRecord, defaults: Defaults) -> Submission:
    submission = _whole(from_marc(marc, defaults), merging.MARC)
    status, kind = marc.leader[5:6], marc.leader[6:7]
    submission.delete = status == "d" and bool(submission.source_key)
    # Authority and holdings records travel in the same files as the books.
    submission.skip = kind in ("u", "v", "x", "y", "z") and not marc.tagged("245")
    return submission


def _numbered(
    number: int, raw: bytes, read: Callable[[], MarcRecord], defaults: Defaults
) -> Submission:
    """Read one record of a MARC file. One that is damaged is rejected, and the file goes on."""
    try:
        submission = _from_marc(read(), defaults)
    except InputError as failure:
        submission = Submission(KIND, None, [failure.problem])
    submission.row, submission.raw = number, raw
    return submission


def _read_iso2709(probe: Probe, defaults: Defaults) -> Iterator[Submission | Problem]:
    charsets, announced = Charsets(probe.head), set()
    for number, data in enumerate(iso2709.split_records(probe.path), 1):
        charset = charsets.of(data)
        if charset != declared_charset(data) and charset not in announced:
            announced.add(charset)
            yield warning(
                "marc-mislabelled",
                "",
                "Records labelled {declared}, from number {number} on, were read as {charset}. "
                "Check their accents.",
                declared=declared_charset(data),
                number=number,
                charset=charset,
            )
        yield _numbered(number, data, partial(iso2709.read_iso2709, data, charset), defaults)


def _read_mnemonic(probe: Probe, defaults: Defaults) -> Iterator[Submission]:
    with open_text(probe.path) as lines:
        for number, text in enumerate(mnemonic.split_records(lines), 1):
            yield _numbered(number, text.encode(), partial(mnemonic.read_mnemonic, text), defaults)


def _is_archive(probe: Probe) -> bool:
    names = probe.zip_names
    is_zip = probe.path.suffix.lower() == ".zip"
    if is_zip and any(name.lower().endswith(_NEVER_IN_A_COMIC) for name in names):
        return False
    if comic_info.description_among(names):
        return True
    is_workbook = "[Content_Types].xml" in names or "mimetype" in names
    files = [name for name in names if not name.endswith("/")]
    has_documents = is_zip and any(name.lower().endswith(DOCUMENT_SUFFIXES) for name in files)
    return bool(comic_info.pages_among(files)) and not (is_workbook or has_documents)


def _read_archive(probe: Probe, defaults: Defaults) -> Iterator[Submission]:
    name = comic_info.description_among(probe.zip_names)
    if not name:
        raise InputError(
            "file-unknown", "The archive has no ComicInfo.xml or MetronInfo.xml to describe it."
        )
    data = b""
    try:
        data = comic_info.read_member(probe.path, name)
        submission = read_element(xml.parse(data), defaults)
    except InputError as failure:
        submission = Submission(KIND, None, [failure.problem])
    submission.raw = data or probe.head
    if submission.content is not None:
        try:
            _add_cover(submission, probe)
        except InputError as failure:
            submission.problems.append(failure.problem.as_warning().at("cover"))
    yield submission


def _add_cover(submission: Submission, probe: Probe) -> None:
    """Store the archive's cover, and none of its other pages."""
    with closing(Archive(probe.path)) as archive, io.BytesIO() as picture:
        page = comic_info.cover_in(archive)
        if not page:
            return
        archive.copy(page, picture, _LARGEST_COVER)
        name = f"cover{PurePosixPath(page).suffix.lower()}"
        cover = store_cover(picture, name, submission.problems)
    submission.content = with_attachments(submission.content, [cover])
    submission.lists_files = frozenset({COVER})


FILE_READERS = (
    FileReader(_is_archive, _read_archive),
    FileReader(lambda probe: iso2709.is_iso2709(probe.head), _read_iso2709),
    FileReader(lambda p: not p.xml_root and mnemonic.is_mnemonic(p.text), _read_mnemonic),
)
