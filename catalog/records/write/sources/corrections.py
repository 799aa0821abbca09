"""Ties a row to the rejection of its earlier version, which was too damaged to have its key."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from catalog.records.models import Door, Rejection
from catalog.records.write.batch import Case
from catalog.records.write.rejections import fingerprint_of, kept_of
from catalog.records.write.sources.memory import source_name

# Of a collection's queue, only the newest entries are searched.
_MOST_SEARCHED = 10_000
# Ends the name of the download of an import's rejected rows.
DOWNLOAD_SUFFIX = "-rejected"


class _Entry(NamedTuple):
    pk: int
    source: str
    fingerprint: str
    is_dismissed: bool
    values: dict[str, str]


class RejectedRows:
    """The rows that earlier imports left in one collection's queue, by their sound values."""

    def __init__(self, scope: tuple[int, str], run: str) -> None:
        # The names of the sound fields → their values → the entries.
        self._index: dict[tuple[str, ...], dict[tuple[str, ...], list[_Entry]]] = {}
        # The fingerprints of rows that have come again, and the entries that have a successor.
        self._repeated: set[str] = set()
        self._taken: set[int] = set()
        self._fingerprints: set[str] = set()
        queue = Rejection.objects.filter(
            collection=scope[0], kind=scope[1], door=Door.FILE, is_row=True
        ).exclude(state=Rejection.State.MENDED)
        for rejection in queue.exclude(run=run).defer("raw").order_by("-pk")[:_MOST_SEARCHED]:
            self._add(rejection)

    def _add(self, rejection: Rejection) -> None:
        kept = kept_of(rejection)
        errors = [p for p in (*kept.problems, *rejection.problems) if p.severity == "error"]
        # An error about the date may quote the year's cell.
        named, quoted = {p.field for p in errors}, {v for p in errors for v in p.values.values()}
        sound = {f: text for f, text in kept.values.items() if not (f in named or text in quoted)}
        is_dismissed = rejection.state == Rejection.State.DISMISSED
        source = source_name(rejection.file)
        entry = _Entry(rejection.pk, source, rejection.fingerprint, is_dismissed, kept.values)
        self._fingerprints.add(entry.fingerprint)
        if sound:
            by_values = self._index.setdefault(tuple(sound), defaultdict(list))
            by_values[tuple(sound.values())].append(entry)

    def hand_over(self, changed: Sequence[Case], is_sent_again: Callable[[str], bool]) -> None:
        """Give each entry the fingerprint of its row's new version.

        The queue then closes the entry, or rewrites it, as it does for a row that comes again.
        """
        if not self._index:
            return
        rows = [(case, fingerprint_of(case.submission)) for case in changed]
        self._repeated |= self._fingerprints.intersection(each for _, each in rows)
        moved = []
        for case, fingerprint in rows:
            if fingerprint not in self._repeated and (entry := self._earlier(case, is_sent_again)):
                self._taken.add(entry.pk)
                moved.append(Rejection(pk=entry.pk, fingerprint=fingerprint))
        Rejection.objects.bulk_update(moved, ["fingerprint"])

    def _earlier(self, case: Case, is_sent_again: Callable[[str], bool]) -> _Entry | None:
        values, source = case.submission.values, source_name(case.submission.file)
        found = [
            entry
            for fields, by_values in self._index.items()
            for entry in by_values.get(tuple(values.get(field, "") for field in fields), ())
            if entry.pk not in self._taken and entry.fingerprint not in self._repeated
            # What was dismissed stays so only while it says the same.
            if values == entry.values or not entry.is_dismissed
            if values == entry.values
            or source in (entry.source, source_name(entry.source + DOWNLOAD_SUFFIX))
            or is_sent_again(entry.source)
        ]
        return max(found, key=lambda e: len(e.values.items() & values.items()), default=None)
