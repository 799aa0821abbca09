"""The file: gzipped JSON lines. A header, each table's heading and rows, and an end mark."""

import datetime
import gzip
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import msgspec

FORMAT = 1


class BackupError(Exception):
    pass


class Header(msgspec.Struct, tag="acervo-backup"):
    format: int
    made: datetime.datetime
    migrations: list[tuple[str, str]]


class Table(msgspec.Struct, tag="table"):
    model: str
    columns: list[str]


class End(msgspec.Struct, tag="end"):
    rows: int


Entry = Header | Table | End | list[Any]
_decode = msgspec.json.Decoder(Entry).decode
_OPENING = b'{"type":"acervo-backup"'


def is_backup(path: Path) -> bool:
    try:
        with gzip.open(path) as file:
            return file.read(len(_OPENING)) == _OPENING
    except (gzip.BadGzipFile, EOFError, zlib.error):
        return False


def read_entries(path: Path) -> Iterator[Entry]:
    """Yield a backup's entries. Raises BackupError if it is damaged.

    Damage may show only at the end, where gzip keeps its checksum.
    """
    if not is_backup(path):
        raise BackupError(f"{path} is not an Acervo backup, or its start is damaged.")
    entry, rows = None, 0
    try:
        with gzip.open(path) as file:
            for line in file:
                yield (entry := _decode(line))
                rows += isinstance(entry, list)
    except (gzip.BadGzipFile, EOFError, zlib.error, ValueError, msgspec.DecodeError) as failure:
        raise BackupError(f"{path} is damaged after row {rows} ({failure}).") from None
    if entry != End(rows):
        raise BackupError(f"{path} is damaged: rows are missing.")


def verify(path: Path) -> Header:
    """Read a whole backup to check it, and return its header. Raises BackupError."""
    entries = read_entries(path)
    header = next(entries)
    assert isinstance(header, Header)
    if header.format != FORMAT:
        raise BackupError(f"{path} was made by a later version of Acervo. Install that one.")
    for _ in entries:
        pass
    return header
