"""Keeps laws' split texts up with their files, and tells `text_changed` of each new one."""

import math
import time

from django.db.models import Exists, F, OuterRef

from catalog.db import bulk
from catalog.db.locks import exclusive
from catalog.files import pending as files
from catalog.files.extraction import ScanQueue, TextQueue
from catalog.files.pending import COMMAND_SECONDS
from catalog.formats.acts.model import PARSER_VERSION
from catalog.formats.attachments import TEXT
from catalog.laws.models import Law
from catalog.laws.text.models import FollowedText
from catalog.laws.text.packing import digest_of
from catalog.laws.text.queues import ScannedQueue, SplitQueue, enrol, enrol_outdated
from catalog.laws.text.stored import latest_corrections, sources_of, text_changed
from catalog.records.models import AttachedFile
from catalog.records.write.clock import read_clock, writing

_LAWS_A_TURN = 500
_SECONDS_A_ROUND = 3
_SECONDS_BETWEEN_SWEEPS = 3600


def split_for_command() -> None:
    """Split a command's files, as far as that keeps nobody waiting for long."""
    if AttachedFile.objects.exists() or FollowedText.objects.exists():
        _catch_up(0, COMMAND_SECONDS, wait=True)


def split_everything() -> None:
    """Split every file that waits, however long it takes."""
    files.enrol()
    for queue in (TextQueue(), ScanQueue()):
        queue.work()
    _catch_up(0, math.inf, wait=True)


class NewTexts:
    """The worker's job: it follows the change sequence, and now and then looks at every law."""

    def __init__(self) -> None:
        self._seen, self._next_sweep = 0, 0.0

    def __call__(self) -> None:
        last = read_clock().sequence
        # A sequence that went back is a restored catalog's.
        if time.monotonic() >= self._next_sweep or last < self._seen:
            self._seen, self._next_sweep = 0, time.monotonic() + _SECONDS_BETWEEN_SWEEPS
        _catch_up(self._seen, _SECONDS_A_ROUND, wait=False)
        self._seen = last


def _catch_up(after: int, seconds: float, wait: bool) -> None:
    if not after:
        enrol_outdated()
    enrol(after)
    for queue in (SplitQueue(), ScannedQueue()):
        queue.work(seconds, wait)
    for ids in bulk.batches(_unfollowed(after), _LAWS_A_TURN):
        follow(ids, unless_done=True)


def _unfollowed(after: int) -> list[int]:
    """List the laws whose text may have changed."""
    # Each query starts from the laws that have files, which may be few among many.
    current = FollowedText.objects.filter(
        law=OuterRef("record"), sequence=OuterRef("record__sequence")
    )
    files = AttachedFile.objects.filter(role=TEXT, record__kind="law", record__sequence__gt=after)
    changed = FollowedText.objects.filter(law__sequence__gt=after)
    found = (
        files.exclude(Exists(current)).values_list("record", flat=True),
        changed.exclude(sequence=F("law__sequence")).values_list("pk", flat=True),
        FollowedText.objects.filter(sequence=0).values_list("pk", flat=True),
    )
    return sorted({pk for ids in found for pk in ids})


def follow(ids: list[int], unless_done: bool = False) -> None:
    """Tell `text_changed` which of these laws have another text than when it was last told."""
    with exclusive("law texts"):
        if unless_done:
            # Another process may have followed them while this one waited.
            done = FollowedText.objects.filter(pk__in=ids, sequence=F("law__sequence"))
            if not (ids := sorted(set(ids).difference(done.values_list("pk", flat=True)))):
                return
        before = dict(FollowedText.objects.filter(pk__in=ids).values_list("pk", "stamp"))
        laws = list(Law.objects.filter(pk__in=ids))
        stamps = _stamps(laws)
        if changed := [law.pk for law in laws if stamps[law.pk] != before.get(law.pk, "")]:
            for callback in text_changed:
                callback(changed)
        corrected = latest_corrections(ids)
        in_use = sources_of([law for law in laws if law.pk in corrected], closed_too=True)
        stale = {pk for pk in corrected if not (pk in in_use and in_use[pk].correction)}
        with writing():
            # A file may have been split meanwhile.
            now = _stamps(laws)
            rows = [
                (pk := law.pk, law.sequence * (now[pk] == stamps[pk]), stamps[pk], pk in stale)
                for law in laws
            ]
            bulk.delete(FollowedText, "law_id", ids)
            bulk.insert(FollowedText, ("law_id", "sequence", "stamp", "has_stale_correction"), rows)


def _stamps(laws: list[Law]) -> dict[int, str]:
    sources = sources_of(laws)
    return {
        law.pk: digest_of(f"{PARSER_VERSION} {law.urn} {sources[law.pk].digest}".encode())
        if law.pk in sources
        else ""
        for law in laws
    }
