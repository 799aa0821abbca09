"""What every store offers, and how it fails."""

import errno
from typing import IO, Protocol

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class StoreError(OSError):
    """The store cannot be used now. The message names it and the cause, for its operator."""

    def __init__(self, message: str, is_full: bool = False) -> None:
        super().__init__(message)
        self.is_full = is_full


class DamageError(OSError):
    """A file's bytes are not those that its SHA-256 stands for."""


class Store(Protocol):
    """What Acervo needs beyond Django's storage API."""

    def open_part(self, name: str, start: int, stop: int) -> tuple[IO[bytes], int]:
        """Return a stream from byte `start` to at least `stop`, and the size of the whole file.

        Raises FileNotFoundError, DamageError or StoreError, as may reading the stream.
        """

    def check_usable(self) -> None:
        """Raise StoreError if the store cannot be reached."""

    def remove_leftovers(self, before: float) -> None:
        """Remove what writes that began before this Unix time left unfinished."""
