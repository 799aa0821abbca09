"""Finds missing and damaged index files, which the engine would read without complaint."""

import json
import os
import struct
import zlib
from pathlib import Path

# Inode, size and time of change, by file name.
Stamps = dict[str, tuple[int, int, int]]

PARTS = ("idx", "pos", "term", "store", "fast", "fieldnorm")
# Each file ends with a JSON footer that holds its CRC-32, the footer's length, and a magic number.
_ENDING = struct.Struct("<II")
_MAGIC = struct.pack("<I", 1337)
_LONGEST_FOOTER = 10_000
_BLOCK = 1 << 20
# A request leaves larger files to the worker, unless it has seen them change.
_QUICK_SIZE = 16 << 20

_seen: Stamps = {}
_verified: Stamps = {}


def stamps_of(folder: Path, meta: bytes) -> Stamps:
    """Stat each file that a commit needs. Raises OSError or ValueError."""
    try:
        names = []
        for segment in json.loads(meta)["segments"]:
            stem = segment["segment_id"].replace("-", "")
            names += [f"{stem}.{part}" for part in PARTS]
            if segment["deletes"]:
                names.append(f"{stem}.{segment['deletes']['opstamp']}.del")
    except (LookupError, TypeError, AttributeError) as failure:
        raise ValueError("meta.json lists no segments") from failure
    found = {name: os.stat(f"{folder}/{name}") for name in names}  # noqa: PTH116 (each request)
    return {name: (s.st_ino, s.st_size, s.st_mtime_ns) for name, s in found.items()}


def verify(folder: Path, stamps: Stamps, thoroughly: bool) -> None:
    """Check files against their checksums. Raises ValueError.

    A process reads each file once, and again if it changes.
    """
    for name, stamp in stamps.items():
        has_changed = _seen.setdefault(name, stamp) != stamp
        if _verified.get(name) != stamp and (thoroughly or has_changed or stamp[1] < _QUICK_SIZE):
            if not _is_whole(folder / name, stamp[1]):
                # No file has this stamp, so even a request will not trust it again.
                _seen[name] = (0, 0, 0)
                raise ValueError(f"{name} does not match its checksum")
            _verified[name] = stamp
    for name in _seen.keys() - stamps.keys():
        del _seen[name]
        _verified.pop(name, None)


def forget_verified() -> None:
    """Have every file checked again: a failing disk changes a file and not its stamp."""
    _verified.clear()


def is_finished(path: Path) -> bool:
    """Tell whether the engine has written a file to its end."""
    with path.open("rb") as file:
        file.seek(max(os.fstat(file.fileno()).st_size - len(_MAGIC), 0))
        return file.read() == _MAGIC


def _is_whole(path: Path, size: int) -> bool:
    with path.open("rb") as file:
        file.seek(max(size - _LONGEST_FOOTER, 0))
        tail = file.read()
        try:
            length, _ = _ENDING.unpack(tail[-_ENDING.size :])
            expected = json.loads(tail[-_ENDING.size - length : -_ENDING.size])["crc"]
        except (struct.error, ValueError, LookupError, TypeError):
            return False
        file.seek(0)
        checksum, left = 0, size - _ENDING.size - length
        while left > 0 and (block := file.read(min(left, _BLOCK))):
            checksum, left = zlib.crc32(block, checksum), left - len(block)
    return bool(checksum == expected)
