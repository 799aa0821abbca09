"""Finds the attached files that lack a text or a thumbnail, and has them made."""

import time

from catalog.files.extraction import ScanQueue, TextQueue, forget_incomplete
from catalog.files.models import StoredFile
from catalog.files.thumbnails import ThumbnailQueue
from catalog.formats.attachments import COVER
from catalog.formats.documents.signatures import PAGED
from catalog.records.models import AttachedFile
from catalog.records.write.clock import read_clock

# What a command spends before it leaves the rest to the worker.
COMMAND_SECONDS, COMMAND_SECONDS_OF_OCR = 60, 10
_SECONDS_A_ROUND = 3
_SECONDS_BETWEEN_SWEEPS = 3600


def enrol(after: int = 0) -> None:
    """Queue the files of the records that changed after a sequence number."""
    attached = AttachedFile.objects.all()
    if after:
        attached = attached.filter(record__sequence__gt=after)
    TextQueue().enrol(attached.exclude(role=COVER), StoredFile.objects.all())
    ThumbnailQueue().enrol(attached, StoredFile.objects.filter(media_type__in=PAGED))


def read_for_command() -> None:
    """Leave a command's files searchable, as far as that keeps nobody waiting for long."""
    if AttachedFile.objects.exists():
        enrol()
        TextQueue().work(COMMAND_SECONDS)
        ThumbnailQueue().work(COMMAND_SECONDS / 2)
        ScanQueue().work(COMMAND_SECONDS_OF_OCR, wait=False)


def read_scans() -> None:
    """The worker's job for OCR, apart from the other so that no new file waits for it."""
    ScanQueue().work(wait=False)


class NewFiles:
    """The worker's job: it follows the change sequence, and now and then looks at every file."""

    def __init__(self) -> None:
        self._seen, self._next_sweep = 0, 0.0

    def __call__(self) -> None:
        while True:
            self._enrol()
            queues = (TextQueue(), ThumbnailQueue())
            started = time.monotonic()
            for queue in queues:
                queue.work(_SECONDS_A_ROUND, wait=False)
            if time.monotonic() - started < _SECONDS_A_ROUND:
                return

    def _enrol(self) -> None:
        last = read_clock().sequence
        # A sequence that went back is a restored catalog's.
        if time.monotonic() >= self._next_sweep or last < self._seen:
            forget_incomplete()
            enrol()
            self._next_sweep = time.monotonic() + _SECONDS_BETWEEN_SWEEPS
        elif last > self._seen:
            enrol(self._seen)
        self._seen = last
