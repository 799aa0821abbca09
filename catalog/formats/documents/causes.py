"""Why a file, or a part of it, could not be read."""

from collections.abc import Iterator
from contextlib import contextmanager

ENCRYPTED, DAMAGED, UNSUPPORTED = "encrypted", "damaged", "unsupported"
# More time or memory than a reader may have; more text than is kept.
TOO_COSTLY, TOO_LONG = "too-costly", "too-long"
# The file store did not give the bytes. Unlike the others, it may pass.
UNAVAILABLE = "unavailable"


class UnreadableError(Exception):
    """A file that gives no text or thumbnail. Its first argument is the cause."""

    @property
    def cause(self) -> str:
        return str(self.args[0])


@contextmanager
def blaming_the_file() -> Iterator[None]:
    """Turn whatever a parser raises into an UnreadableError."""
    try:
        yield
    except UnreadableError:
        raise
    except MemoryError:
        raise UnreadableError(TOO_COSTLY) from None
    except Exception as failure:
        raise UnreadableError(DAMAGED) from failure
