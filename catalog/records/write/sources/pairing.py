"""Pairs the rows that an import put off with the records that no other row has claimed."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from enum import IntEnum
from typing import Any, NamedTuple

from catalog.db.bulk import batches
from catalog.formats.problems import has_errors
from catalog.records.kinds import kind_named
from catalog.records.models import Status
from catalog.records.write.batch import Case
from catalog.records.write.cleaning import encode
from catalog.records.write.matching import Matches
from catalog.records.write.sources.candidates import Candidates
from catalog.records.write.sources.marks import LeftOut
from catalog.records.write.sources.memory import row_key
from catalog.records.write.sources.progress import Progress
from catalog.records.write.storing import Stored

_AT_ONCE = 1000
_CLEARLY_CLOSER = 0.15
_COMPARED = 500


class Reason(IntEnum):
    """Why a row may be about a record, the strongest first."""

    KEY = 0
    SOURCE_KEY = 1
    # The natural key, in a sheet whose rows have been numbered afresh.
    KEY_DESPITE_SOURCE_KEY = 2
    # An ID on a row that would otherwise be new, such as the next issue of a series.
    SOURCE_KEY_ALONE = 3
    FORMER_KEY = 4
    MARK = 5


class Offer(NamedTuple):
    """A record that a row might take. Offers sort from the best to the worst."""

    reason: Reason
    is_changed: bool
    other_source_key: bool
    other_row_key: bool
    changed_fields: int
    # 0 for equal values in the changed fields, 1 for nothing in common.
    unlikeness: float
    is_refused: bool
    other_status: bool
    position: int
    record: int
    # Whether a rival that fits as well should leave the row unpaired.
    needs_to_be_clear: bool


class Pair(NamedTuple):
    record: int
    reason: Reason


def pair(progress: Progress) -> dict[int, Pair]:
    """Choose a record for each row that was put off, by the row's position.

    It only reads, so the write lock need not be held.
    """
    search = _Search(progress)
    search.choose(search.offers_by_keys())
    search.choose(search.offers_by_marks())
    return search.pairs


def _is_toss_up(best: Offer, rival: Offer) -> bool:
    """Tell whether two records fit a row equally. It is then a further copy, not an edit."""
    return (
        best.needs_to_be_clear
        and best[:5] == rival[:5]
        and rival.unlikeness - best.unlikeness < _CLEARLY_CLOSER
    )


@dataclass
class _Numbering:
    """What a file's rows show of its IDs."""

    # Rows whose ID and natural key lead to the same record, to different records, or only by ID.
    agreeing: int = 0
    shifted: int = 0
    alone: int = 0

    @property
    def is_trusted(self) -> bool:
        """Whether the IDs name records: not if they are moved row numbers, or another sheet's."""
        return not self.shifted and (self.agreeing > 0 or self.alone == 1)


class _Search:
    def __init__(self, progress: Progress) -> None:
        self.progress = progress
        self.pairs: dict[int, Pair] = {}
        self._taken: set[int] = set()
        self._numberings: dict[str, _Numbering] = defaultdict(_Numbering)

    def is_claimed(self, record: int) -> bool:
        return record in self._taken or record in self.progress.origin.seen

    def choose(self, offers: list[Offer]) -> None:
        chosen: dict[int, Offer] = {}
        offers.sort()
        for offer in offers:
            if offer.position not in chosen and offer.record not in self._taken:
                chosen[offer.position] = offer
                self._taken.add(offer.record)
        for rival in offers:
            best = chosen.get(rival.position)
            if best and rival.record not in self._taken and _is_toss_up(best, rival):
                del chosen[rival.position]
        self.pairs |= {at: Pair(offer.record, offer.reason) for at, offer in chosen.items()}

    def _unpaired(self) -> Iterator[list[Case]]:
        said = set()
        for cases in batches(self.progress.waiting(), _AT_ONCE):
            wanting = []
            for case in cases:
                submission = case.submission
                if not kind_named(submission.kind).repeats_are_copies:
                    # A row that is said twice needs only one record.
                    row = hash((case.scope, submission.source_key, encode(submission.content)))
                    if row in said:
                        continue
                    said.add(row)
                if not submission.delete and case.position not in self.pairs:
                    wanting.append(case)
            yield wanting

    def offers_by_keys(self) -> list[Offer]:
        offers, doubtful = [], []
        for cases in self._unpaired():
            found = Candidates(Matches())
            found.matches.load_keys(
                {case.submission.source_key for case in cases} - {""},
                {case.key for case in cases} - {""},
            )
            found.load_former(cases)
            found.load(cases)
            for case in cases:
                reasons = self._reasons(case, found)
                for offer in self._offers(case, reasons, found):
                    if offer.reason == Reason.SOURCE_KEY_ALONE:
                        doubtful.append((case.submission.file, offer))
                    else:
                        offers.append(offer)
                    if offer.reason == Reason.KEY and len(reasons) == 1:
                        self.progress.note_repeat(found.matches.by_id[offer.record], found.memory)
        for file in self.progress.named_in:
            self._numberings[file].agreeing += 1
        return offers + [offer for file, offer in doubtful if self._numberings[file].is_trusted]

    def offers_by_marks(self) -> list[Offer]:
        offers, left_out = [], LeftOut(self.is_claimed, self.progress)
        for cases in self._unpaired():
            marked = [(c, left_out.marked_like(c)) for c in cases if not c.submission.gone]
            found = Candidates(Matches())
            found.matches.load_keys({c.submission.source_key for c, ids in marked if ids}, set())
            found.load([], [pk for _, ids in marked for pk in ids])
            for case, ids in marked:
                reasons = {
                    record.id: Reason.MARK
                    for record in (found.matches.by_id[pk] for pk in ids)
                    if found.shares_a_mark(case, record)
                    and (self._is_untied(case, record) or _may_move(case, found))
                }
                offers += self._offers(case, reasons, found)
        return offers

    def _is_untied(self, case: Case, record: Stored) -> bool:
        """Tell whether the record's own ID, if any, does not tie it to a row that is absent."""
        return not (
            case.submission.source_key and record.source_key
        ) or self.progress.has_source_key(case.scope, record.source_key)

    def _reasons(self, case: Case, found: Candidates) -> dict[int, Reason]:
        """Return the records that the row's keys lead to, each with its strongest reason."""
        named = [record for record in found.by_source_key(case) if record.content]
        keyed = [r for r in found.by_key(case) if r.content and not found.is_other_variant(case, r)]
        reasons = {record.id: Reason.FORMER_KEY for record in found.by_former_key(case)}
        for record in (each for each in named if found.may_be_corrected(case, each)):
            if found.says_less(case, record) or found.shares_a_mark(case, record):
                reasons[record.id] = Reason.SOURCE_KEY
            elif found.is_mostly_unchanged(case, record):
                reasons[record.id] = Reason.SOURCE_KEY_ALONE
        for record in keyed:
            may_move = _may_move(case, found)
            if self._is_untied(case, record) or (may_move and not found.changes(case, record)):
                reasons[record.id] = Reason.KEY
            elif named:
                reasons[record.id] = Reason.KEY_DESPITE_SOURCE_KEY
        if named:
            numbering = self._numberings[case.submission.file]
            if any(record in named for record in keyed):
                numbering.agreeing += 1
            elif any(r.source_key and not self.is_claimed(r.id) for r in keyed):
                numbering.shifted += 1
            else:
                numbering.alone += 1
        return reasons

    def _offers(self, case: Case, reasons: dict[int, Reason], found: Candidates) -> list[Offer]:
        records = [found.matches.by_id[pk] for pk in reasons if not self.is_claimed(pk)]
        has_rivals = (
            len(records) > 1 and len({encode(found.last_read(case, r)) for r in records}) > 1
        )
        return [self._offer(case, r, reasons[r.id], found, has_rivals) for r in records]

    def _offer(
        self, case: Case, record: Stored, reason: Reason, found: Candidates, has_rivals: bool
    ) -> Offer:
        submission, said = case.submission, found.own(case, record)
        changed = found.changes(case, record)
        is_named = bool(submission.source_key) and record.source_key == submission.source_key
        is_sent_again = self.progress.is_sent_again(record, found.memory)
        return Offer(
            reason,
            bool(changed),
            not is_named,
            not said or said.key != row_key(submission, case.key),
            len(changed),
            _unlikeness(case, found.last_read(case, record)) if has_rivals else 0,
            submission.gone or has_errors(case.problems),
            (record.status == Status.DELETED) != submission.gone,
            case.position,
            record.id,
            bool(has_rivals and changed and not is_named and not is_sent_again),
        )


def _may_move(case: Case, found: Candidates) -> bool:
    """Tell whether the row may take a record with another ID. A copy with a new ID is new."""
    return (
        bool(found.by_source_key(case)) or not kind_named(case.submission.kind).repeats_are_copies
    )


def _unlikeness(case: Case, earlier: Any) -> float:
    """Measure how little the row and an earlier content share, in the fields where they differ."""
    compare, row = kind_named(case.submission.kind).comparison, case.submission.content
    names = sorted(compare.differing(earlier, row))
    first, second = (
        "".join(encode(values.get(name, ""))[:_COMPARED] for name in names)
        for values in map(compare.fields, (earlier, row))
    )
    return 1 - SequenceMatcher(None, first, second).ratio()
