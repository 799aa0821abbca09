"""The file: gzipped JSON lines. A header, each table's heading and rows, and an end mark.

Before the end mark come the stored files, each a heading and its pieces. A piece is a line that
gives its size, then that many raw bytes and a line break.
"""

import datetime
import gzip
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any

import msgspec

# Format 1 had no files.
FORMAT = 2
_LARGEST_PIECE = 1 << 24


class BackupError(Exception):
    pass


class Header(msgspec.Struct, tag="acervo-backup"):
    format: int
    made: datetime.datetime
    migrations: list[tuple[str, str]]


class Table(msgspec.Struct, tag="table"):
    model: str
    columns: list[str]


class File(msgspec.Struct, tag="file"):
    sha256: Annotated[str, msgspec.Meta(pattern=r"\A[0-9a-f]{64}\Z")]
    size: Annotated[int, msgspec.Meta(gt=0)]


class Piece(msgspec.Struct, tag="piece"):
    size: Annotated[int, msgspec.Meta(gt=0, le=_LARGEST_PIECE)]


class Lost(File, tag="lost"):
    """Follows whatever could be read of a file that was missing or damaged."""

    report: str


class End(msgspec.Struct, tag="end", omit_defaults=True):
    rows: int
    files: int = 0


class Summary(dict[str, int]):
    """The number of rows of each model saved or restored, and what became of the files."""

    def __init__(self, rows: dict[str, int], files: int = 0, lost: Sequence[Lost] = ()) -> None:
        super().__init__(rows)
        self.files, self.lost = files, lost


Entry = Header | Table | File | Lost | End | list[Any] | bytes
encode = msgspec.json.Encoder().encode_lines
_decode = msgspec.json.Decoder(Header | Table | File | Piece | Lost | End | list[Any]).decode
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
    entry, rows, files = None, 0, 0
    try:
        with gzip.open(path) as file:
            for line in file:
                entry = _decode(line)
                yield file.read(entry.size + 1)[:-1] if isinstance(entry, Piece) else entry
                files += type(entry) is File
                rows += isinstance(entry, list)
    except (gzip.BadGzipFile, EOFError, zlib.error, ValueError, msgspec.DecodeError) as failure:
        raise BackupError(f"{path} is damaged after row {rows} ({failure}).") from None
    if entry != End(rows, files):
        raise BackupError(f"{path} is damaged: rows or files are missing.")


def verify(path: Path) -> Header:
    """Read a whole backup to check it, and return its header. Raises BackupError."""
    return survey(path)[0]


def survey(path: Path) -> tuple[Header, list[Lost]]:
    """Verify a backup, and return its header and the files that it lacks."""
    entries = read_entries(path)
    header = next(entries)
    assert isinstance(header, Header)
    if header.format > FORMAT:
        raise BackupError(f"{path} was made by a later version of Acervo. Install that one.")
    return header, [entry for entry in entries if isinstance(entry, Lost)]
