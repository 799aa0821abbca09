"""The part of an upload that the preview shows, got without copying the files that came with it."""

import io
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from catalog.formats.archives import Archive
from catalog.formats.attachments import ANNEX
from catalog.formats.file_names import DOCUMENT_SUFFIXES, SHEET_SUFFIXES, role_named
from catalog.formats.probe import Probe
from catalog.formats.tar_files import is_tar, repack
from catalog.imports.entries import Entry
from catalog.imports.importing import is_document
from catalog.imports.inputs import is_office_file, unpack
from catalog.imports.models import PART, Upload
from catalog.imports.named_files import kind_of_documents
from catalog.records.kinds import Kind

# Files that may hold records of any kind.
_RECORD_SUFFIXES = (".xml", ".mrc", ".marc", ".mrk", ".bib", ".ris", ".cbz")


class _Parts(io.RawIOBase):
    """One of an upload's files, read from the database wherever it is asked for."""

    def __init__(self, upload: Upload, is_beside: bool) -> None:
        self._contents = upload.parts.values_list("content", flat=True)
        parts = upload.parts.filter(is_beside=is_beside).order_by("pk")
        self._ids = list(parts.values_list("pk", flat=True))
        self._position, self._loaded = 0, (-1, b"")

    def _part(self, number: int) -> bytes:
        if self._loaded[0] != number and number < len(self._ids):
            self._loaded = number, bytes(self._contents.get(pk=self._ids[number]))
        return self._loaded[1] if self._loaded[0] == number else b""

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if whence == io.SEEK_END:
            last = max(len(self._ids) - 1, 0)
            offset += last * PART + len(self._part(last))
        elif whence == io.SEEK_CUR:
            offset += self._position
        if offset < 0:
            raise OSError("There is nothing before the start of a file.")
        self._position = offset
        return offset

    def readinto(self, buffer: Any) -> int:
        number, start = divmod(self._position, PART)
        data = self._part(number)[start : start + len(buffer)]
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)


def _archive(upload: Upload, is_beside: bool = False) -> Archive:
    return Archive(io.BufferedReader(_Parts(upload, is_beside)))


def check_zip_beside(upload: Upload) -> None:
    """Raise InputError if the zip that came beside the sheet cannot be used."""
    if upload.beside:
        _archive(upload, is_beside=True)


def kind_of_texts(upload: Upload, file: Path | None) -> Kind[Any] | None:
    """Return the kind that takes an upload of documents alone, so that its defaults are asked for.

    `file` is what `sheet_of` gave.
    """
    if file:
        is_texts = Entry(file).is_document or is_document(Probe(file), upload.options)
    else:
        with _opened(upload) as archive:
            suffixes = {Path(name).suffix.lower() for name in archive.members} if archive else set()
        texts = {*DOCUMENT_SUFFIXES, ".txt"}
        is_texts = bool(suffixes & texts) and suffixes.isdisjoint(_RECORD_SUFFIXES)
    return kind_of_documents(upload.options) if is_texts else None


@contextmanager
def sheet_of(upload: Upload) -> Iterator[Path | None]:
    """Give the file that was sent or, of an archive, its topmost sheet; None if it has none.

    Raises InputError for an archive that cannot be used.
    """
    with _opened(upload) as archive:
        if archive is None:
            with upload.as_file(with_zip=False) as path:
                yield path
        else:
            with tempfile.TemporaryDirectory() as folder:
                yield _top_sheet(archive, Path(folder))


@contextmanager
def _opened(upload: Upload) -> Iterator[Archive | None]:
    """Give the archive that was sent; None for a single file, such as a workbook."""
    if is_tar(upload.name):
        with tempfile.TemporaryDirectory() as folder:
            source = io.BufferedReader(_Parts(upload, is_beside=False))
            with closing(Archive(repack(source, Path(folder, "repacked.zip")))) as archive:
                yield archive
    elif upload.is_zip:
        with closing(_archive(upload)) as archive:
            yield None if is_office_file(archive) else archive
    else:
        yield None


def _top_sheet(archive: Archive, folder: Path) -> Path | None:
    sheets = (name for name in archive.members if name.lower().endswith(SHEET_SUFFIXES))
    lists = [name for name in sheets if role_named(name.rpartition("/")[2]) != ANNEX]
    top = min(lists, key=lambda name: (name.count("/"), name), default=None)
    return unpack(archive, top, folder) if top else None
