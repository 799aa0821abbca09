"""Works through a queue of files in short turns, any of which may be cut off by a kill."""

import datetime
import logging
import tempfile
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import Generic, TypeVar

from django.conf import settings
from django.db.models import Exists, F, OuterRef, QuerySet
from django.utils import timezone

from catalog.db.bulk import batches
from catalog.db.locks import exclusive
from catalog.files.models import StoredFile
from catalog.files.models.derived import Derived, State
from catalog.files.storage import file_store, key_of, read_stored
from catalog.files.stores.base import DamageError, StoreError
from catalog.formats.documents.causes import DAMAGED, TOO_COSTLY, UNAVAILABLE, UnreadableError
from catalog.formats.limited_process import LimitedProcess, ProcessEndedError
from catalog.records.models import AttachedFile
from catalog.records.write.clock import writing

logger = logging.getLogger(__name__)
Row = TypeVar("Row", bound=Derived)
Item = TypeVar("Item")

MEMORY = 1_500_000_000
SECONDS_A_PAGE = 60
SECONDS_A_TURN = 3.0
MOST_ATTEMPTS = 4
_FILES_A_TURN = 100
_PAUSE_FOR_THE_STORE = datetime.timedelta(minutes=10)


class InterruptedReadError(Exception):
    """Someone ended the reading process."""


class Reader:
    """Runs functions on stored files in a limited process."""

    def __init__(self) -> None:
        self._process = LimitedProcess(MEMORY, SECONDS_A_PAGE)

    def close(self) -> None:
        self._process.close()

    def call(self, generator: Callable[..., Iterator[Item]], *arguments: object) -> Iterator[Item]:
        """Yield what the function does. Raises UnreadableError or InterruptedReadError."""
        try:
            yield from self._process.call(generator, *arguments)
        except ProcessEndedError as ended:
            if ended.was_stopped:
                raise InterruptedReadError from None
            raise UnreadableError(TOO_COSTLY if ended.is_over_limit else DAMAGED) from None
        except UnreadableError as failure:
            if failure.cause == TOO_COSTLY:
                # The memory that it holds would count against the next file.
                self.close()
            raise


@contextmanager
def _on_disk(sha256: str) -> Iterator[Path]:
    """Give the path of a stored file, or of a copy, once its checksum is right.

    Raises UnreadableError.
    """
    with ExitStack() as held:
        try:
            pieces = read_stored(sha256, StoredFile.objects.get(pk=sha256).size)
            path = _checked_path(sha256, pieces, held)
        except (OSError, DamageError, StoreError, StoredFile.DoesNotExist) as failure:
            logger.warning("The stored file %s cannot be read: %s", sha256, failure)
            raise UnreadableError(UNAVAILABLE) from None
        yield path


def _checked_path(sha256: str, pieces: Iterator[bytes], held: ExitStack) -> Path:
    with suppress(NotImplementedError):
        path = Path(file_store().path(key_of(sha256)))
        deque(pieces, maxlen=0)
        return path
    # Where what a killed process leaves is cleared away.
    (spool := Path(settings.ACERVO_HOME, "spool")).mkdir(parents=True, exist_ok=True)
    copy = held.enter_context(tempfile.NamedTemporaryFile(dir=spool))  # noqa: SIM115
    copy.writelines(pieces)
    copy.flush()
    return Path(copy.name)


class Queue(Generic[Row]):
    """The rows of a table that are in one state. Subclasses say what is done with each."""

    model: type[Row]
    state = State.WAITING

    def advance(self, row: Row, path: Path, reader: Reader, seconds: float) -> None:
        """Work on a file for about `seconds`, changing its row only in memory.

        Raises UnreadableError if nothing more can be done with it.
        """
        raise NotImplementedError

    def save(self, rows: list[Row]) -> None:
        """Store a turn's results. It is called in a transaction."""
        for row in rows:
            row.save()

    def due(self) -> QuerySet[Row]:
        return self.model._default_manager.filter(state=self.state, due__lte=timezone.now())

    def enrol(self, attached: QuerySet[AttachedFile], stored: QuerySet[StoredFile]) -> None:
        """Add a row for each of the `stored` files that is `attached` and has none."""
        rows = self.model._default_manager
        new = attached.exclude(Exists(rows.filter(pk=OuterRef("sha256")))).values_list(
            "sha256", flat=True
        )
        for hashes in batches(sorted(set(new)), 500):
            found = stored.filter(pk__in=hashes).values_list("pk", "media_type")
            made = [self.model(sha256=sha256, media_type=each) for sha256, each in found]
            rows.bulk_create(made, ignore_conflicts=True)

    def work(self, seconds: float = float("inf"), wait: bool = True) -> None:
        """Take turns until nothing is due, or `seconds` have passed.

        Without `wait`, it leaves the queue to another process that is at work on it.
        """
        deadline = time.monotonic() + seconds
        with closing(Reader()) as reader:
            while time.monotonic() < deadline and self.due().exists():
                with exclusive(f"{self.model.__name__} {self.state}", wait) as got:
                    if not got:
                        return
                    self.turn(list(self.due().order_by("due")[:_FILES_A_TURN]), reader)

    def turn(self, rows: list[Row], reader: Reader) -> None:
        """Advance as many of the rows as one turn has time for, and save them together."""
        # A file whose turn was cut off goes alone, so that it takes no others down with it.
        rows = [row for row in rows if row.attempts][:1] or rows
        taken = self.model._default_manager.filter(pk__in=[row.pk for row in rows])
        taken.update(attempts=F("attempts") + 1)
        deadline, advanced = time.monotonic() + SECONDS_A_TURN, []
        for row in rows:
            self._attempt(row, reader)
            advanced.append(row)
            if time.monotonic() > deadline:
                break
        with writing():
            taken.update(attempts=0)
            # One that was deleted meanwhile is to be made again from its start.
            remaining = set(taken.values_list("pk", flat=True))
            self.save([row for row in advanced if row.pk in remaining])

    def _attempt(self, row: Row, reader: Reader) -> None:
        attempts, row.attempts = row.attempts + 1, 0
        row.cause = "" if row.cause == UNAVAILABLE else row.cause
        started = time.monotonic()
        try:
            if attempts > MOST_ATTEMPTS:
                raise UnreadableError(TOO_COSTLY)
            with _on_disk(row.sha256) as path:
                # Or a large file would spend its turns being fetched and checked.
                self.advance(row, path, reader, SECONDS_A_TURN + 10 * (time.monotonic() - started))
        except InterruptedReadError:
            row.attempts = attempts
        except UnreadableError as failure:
            row.cause = failure.cause
            if failure.cause != UNAVAILABLE:
                row.state = State.DONE
        # To the back of the queue, so that a long file keeps no short one waiting.
        row.due = timezone.now()
        if row.cause == UNAVAILABLE:
            row.due += _PAUSE_FOR_THE_STORE
