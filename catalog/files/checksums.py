"""Reads a file while checking it against its SHA-256."""

import errno
import hashlib
import io
from collections.abc import Iterator
from typing import IO

from catalog.files.stores.base import DamageError

_PIECE = 1 << 18


class CheckedReader(io.BufferedIOBase):
    """Reads `size` bytes. If they are wrong, raises DamageError in place of the last of them.

    So nothing that copies from it can finish a wrong copy. With no `sha256`, only the length is
    checked. Closing it leaves the source open.
    """

    def __init__(self, source: IO[bytes], size: int, sha256: str = "") -> None:
        self._source, self._left, self._sha256 = source, size, sha256
        self._digest = hashlib.sha256()

    def readable(self) -> bool:
        return True

    def read(self, size: int | None = -1) -> bytes:
        wanted = self._left if size is None or size < 0 else min(size, self._left)
        pieces = []
        while wanted:
            pieces.append(piece := self._read_some(wanted))
            wanted -= len(piece)
        return b"".join(pieces)

    def pieces(self) -> Iterator[bytes]:
        return iter(lambda: self.read(_PIECE), b"")

    def _read_some(self, most: int) -> bytes:
        try:
            piece = self._source.read(most)
        except OSError as failure:
            if failure.errno == errno.EIO:
                raise DamageError("The disk cannot read the file.") from None
            raise
        if not piece:
            raise DamageError("The file is cut short.")
        self._left -= len(piece)
        if self._sha256:
            self._digest.update(piece)
            if not self._left and self._digest.hexdigest() != self._sha256:
                raise DamageError("The file does not match its SHA-256.")
        return piece
