"""Checks stored files against their SHA-256, and reports the damaged ones."""

import datetime
import logging
import time
from collections.abc import Iterator

from django.conf import settings
from django.utils import timezone

from catalog.files.models import CheckProgress, DamagedFile, StoredFile
from catalog.files.storage import find_fault
from catalog.files.stores.base import StoreError
from catalog.records.models import AttachedFile

logger = logging.getLogger(__name__)

ADVICE = "Upload it again, or run `acervo restore --files-only` on an earlier backup."
_TURN_SECONDS = 5
_NAMED_RECORDS = 5


def stored_files(after: str = "") -> Iterator[StoredFile]:
    """Yield the files in the order of their SHA-256, keeping no query open meanwhile."""
    ordered = StoredFile.objects.select_related("damage").order_by("pk")
    while batch := list(ordered.filter(pk__gt=after)[:200]):
        yield from batch
        after = batch[-1].pk


def describe(file: StoredFile, fault: str) -> str:
    """Name a faulty file and its records, for the operator."""
    uses = AttachedFile.objects.filter(sha256=file.pk).order_by("record")
    named = [f"“{use.name}” of record {use.record_id}" for use in uses[: _NAMED_RECORDS + 1]]
    named[_NAMED_RECORDS:] = ["others"] if named[_NAMED_RECORDS:] else []
    names = ", ".join(named) or f"“{file.name}”, which no record holds now,"
    state = "missing" if fault == DamagedFile.Fault.MISSING else "damaged"
    return f"{names} is {state} (SHA-256 {file.pk})."


def note_fault(file: StoredFile, fault: str) -> None:
    """Put a file on the admin's list of damaged ones, or with no fault take it off."""
    known = file.damage.fault if hasattr(file, "damage") else ""
    if fault and fault != known:
        DamagedFile.objects.update_or_create(file=file, defaults={"fault": fault})
    elif known and not fault:
        DamagedFile.objects.filter(file=file).delete()


def check_file(file: StoredFile) -> str:
    """Read a file through, note what was found, and return its fault or ""."""
    fault = find_fault(file.pk, file.size)
    note_fault(file, fault)
    return fault


def recheck_damaged() -> None:
    """Take the files that have been mended off the admin's list."""
    for file in StoredFile.objects.select_related("damage").filter(damage__isnull=False):
        check_file(file)


def check_some(seconds: float = _TURN_SECONDS) -> None:
    """Take the scheduled check a little further. A round starts every ACERVO_FILE_CHECK_DAYS."""
    now, progress = timezone.now(), CheckProgress.objects.first()
    period = datetime.timedelta(days=settings.ACERVO_FILE_CHECK_DAYS)
    if not progress or (progress.reached is None and progress.started + period <= now):
        progress = CheckProgress(pk=1, started=now, reached="")
    if progress.reached is None:
        return
    deadline = time.monotonic() + seconds
    try:
        for file in stored_files(progress.reached):
            if fault := check_file(file):
                logger.error("%s %s", describe(file, fault), ADVICE)
            progress.reached = file.pk
            if time.monotonic() >= deadline:
                break
        else:
            progress.reached = None
    except StoreError as failure:
        logger.error("The check of the files must wait. %s", failure)
    progress.save()
