"""Finds the records whose rows may have had their natural keys corrected in the sheet."""

from collections import defaultdict
from collections.abc import Callable

from catalog.db.bulk import batches
from catalog.records.comparison import Evidence
from catalog.records.kinds import kind_named
from catalog.records.models import Record
from catalog.records.write.batch import Case
from catalog.records.write.sources.memory import Memory
from catalog.records.write.sources.progress import Progress
from catalog.records.write.storing import Stored

_AT_ONCE = 1000
# Of a collection's records that an import left out, only the newest are searched.
_MOST_SEARCHED = 50_000
# A mark that many records share tells nothing.
_MOST_WITH_A_MARK = 20


class LeftOut:
    """The records that no row of an import has claimed, by their marks."""

    def __init__(self, is_claimed: Callable[[int], bool], progress: Progress) -> None:
        self.is_claimed, self.progress = is_claimed, progress
        self._indexes: dict[tuple[int, str], dict[int, list[int]]] = {}

    def marked_like(self, case: Case) -> set[int]:
        if case.scope not in self._indexes:
            self._indexes[case.scope] = self._index(*case.scope)
        index, compare = self._indexes[case.scope], kind_named(case.submission.kind).comparison
        marks = compare.marks(case.submission.content) if index else ()
        found = (index.get(hash(mark), []) for mark in marks)
        return {pk for ids in found if len(ids) <= _MOST_WITH_A_MARK for pk in ids}

    def _index(self, collection: int, kind_name: str) -> dict[int, list[int]]:
        kind, index = kind_named(kind_name), defaultdict(list)
        held = Record.objects.filter(collection=collection, kind=kind_name)
        ids = list(held.values_list("pk", flat=True))
        left_out = sorted(pk for pk in ids if not self.is_claimed(pk))
        # A file with most of a collection's records is its sheet, whatever its history.
        is_whole = len(left_out) * 3 <= len(ids)
        for some in batches(left_out[-_MOST_SEARCHED:], _AT_ONCE):
            records, memory = Stored.load(Record.objects.filter(pk__in=some)), Memory()
            memory.load(records)
            for record in records:
                if not (said := memory.latest(record)):
                    continue
                holds = {
                    Evidence.ALWAYS: True,
                    Evidence.EARLIER_RELEASE: said.inherited,
                    Evidence.SAME_SHEET: is_whole or self.progress.is_sent_again(record, memory),
                }
                contents = map(kind.decode, {said.content, record.content} - {""})
                marks = (mark for content in contents for mark in kind.comparison.marks(content))
                for hashed in {hash(mark) for mark in marks if holds[mark[0]]}:
                    index[hashed].append(record.id)
        return index
