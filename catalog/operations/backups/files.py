"""Carries the stored files into a backup and back, a piece at a time."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import IO, cast

from catalog.files.storage import fault_of, find_fault, read_stored, write_stored
from catalog.files.stores.base import DamageError
from catalog.files.verifying import describe, note_fault, stored_files
from catalog.operations.backups.archive import (
    BackupError,
    Entry,
    File,
    Lost,
    Piece,
    encode,
    read_entries,
)


def save_files(archive: IO[bytes]) -> tuple[int, list[Lost]]:
    """Write every stored file. Return how many there are, and those that are missing or damaged.

    No file is ever changed or deleted, so this needs no snapshot to hold all that the rows name.
    """
    count, lost = 0, []
    for file in stored_files():
        count += 1
        fault = ""
        archive.write(encode([File(file.pk, file.size)]))
        try:
            for piece in read_stored(file.pk, file.size):
                archive.write(encode([Piece(len(piece))]))
                archive.write(piece + b"\n")
        except (FileNotFoundError, DamageError) as failure:
            fault = fault_of(failure)
            lost.append(Lost(file.pk, file.size, describe(file, fault)))
            archive.write(encode(lost[-1:]))
        note_fault(file, fault)
    return count, lost


def restore_files(path: Path, lost: list[Lost]) -> tuple[int, list[Lost]]:
    """Copy a backup's files to the store, but for those that are sound there already.

    Return how many were copied, and those of `lost` that the store has no sound copy of either.
    """
    count, skipped = 0, {each.sha256 for each in lost}
    entries = read_entries(path)
    for file in entries:
        if not isinstance(file, File) or file.sha256 in skipped:
            continue
        if find_fault(file.sha256, file.size):
            try:
                write_stored(cast(IO[bytes], _Pieces(entries)), file.sha256, file.size)
            except DamageError:
                raise BackupError(f"{path} is damaged in the file {file.sha256}.") from None
            count += 1
    return count, [each for each in lost if find_fault(each.sha256, each.size)]


class _Pieces(io.BufferedIOBase):
    """Reads the pieces that follow a file's heading."""

    def __init__(self, entries: Iterator[Entry]) -> None:
        self._entries, self._piece = entries, io.BytesIO()

    def read(self, size: int | None = -1) -> bytes:
        if data := self._piece.read(size):
            return data
        entry = next(self._entries, None)
        self._piece = io.BytesIO(entry if isinstance(entry, bytes) else b"")
        return self._piece.read(size)
