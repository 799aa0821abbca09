"""What the rows of files last said of a batch's records."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from operator import attrgetter
from pathlib import PurePosixPath

from django.db.models import Max

from catalog.db import bulk
from catalog.db.scratch import is_dry_run
from catalog.formats.problems import Problem
from catalog.formats.text import match_key
from catalog.records.kinds import kind_named
from catalog.records.models import Action, Conflict, Door, Revision, SourceRow
from catalog.records.submissions import Submission
from catalog.records.write.cleaning import digest, short_key
from catalog.records.write.merging import Sides
from catalog.records.write.rejections import fingerprint_of
from catalog.records.write.storing import Stored

# What a browser adds to the name of a file that is downloaded again.
_COPY_NUMBER = re.compile(r" ?\(\d+\)$")
CHANGES_OF_CONTENT = (Action.CREATED, Action.UPDATED, Action.RESTORED)


@lru_cache(maxsize=100)
def source_name(file: str) -> str:
    """Return a key that is equal for `leis.csv`, `2024/Leis (1).xlsx` and `leis.xlsx#Sheet1`."""
    return short_key(match_key(_COPY_NUMBER.sub("", PurePosixPath(file.partition("#")[0]).stem)))


def row_key(submission: Submission, key: str) -> str:
    """Return the natural key or, for a row too damaged to have one, a digest of what was read."""
    if key:
        return key
    return digest(sorted(submission.hints.items())) if submission.hints else ""


def excuse_for(problem: Problem) -> str:
    """Return a digest that is equal for the same error about the same value."""
    return digest(problem.code, problem.field, problem.values)


@dataclass(slots=True)
class Said:
    """A SourceRow's columns, without the cost of a model instance."""

    record_id: int
    source: str
    run: str
    key: str
    sequence: int
    content: str
    gone: bool = False
    inherited: bool = False
    mended: str = ""
    excused: str = ""


_COLUMNS = tuple(Said.__dataclass_fields__)
_CONTENT = _COLUMNS.index("content")
_values = attrgetter(*_COLUMNS)


class Memory:
    """What files said of some records. Call `load` for them, and `flush` after any `add`."""

    def __init__(self) -> None:
        self._said: dict[int, list[Said]] = {}
        self._by_key: dict[str, list[int]] = defaultdict(list)
        self._mended: dict[str, list[Said]] = defaultdict(list)
        self._added: list[tuple[object, ...]] = []

    def find(self, keys: set[str], submissions: Iterable[Submission]) -> set[int]:
        """Return the ids of the records that came from these very rows, or rows with these keys."""
        ids = set()
        for key, pk in SourceRow.objects.filter(key__in=keys).values_list("key", "record"):
            self._by_key[key].append(pk)
            ids.add(pk)
        mended = SourceRow.objects.filter(mended__gt="")
        if mended.exists():
            rows = mended.filter(mended__in=set(map(fingerprint_of, submissions)))
            for said in (Said(*row) for row in rows.values_list(*_COLUMNS)):
                self._mended[said.mended].append(said)
                ids.add(said.record_id)
        return ids

    def load(self, records: Iterable[Stored]) -> None:
        wanted = {record.id: record for record in records if record.id not in self._said}
        self._said |= {pk: [] for pk in wanted}
        rows = SourceRow.objects.filter(record__in=wanted).values_list("id", *_COLUMNS)
        # The rows of a dry run have no ids.
        loaded = [Said(*row[1:]) for row in sorted(rows, key=lambda row: row[0] or math.inf)]
        loaded += _last_imported(wanted.keys() - {said.record_id for said in loaded})
        for said in loaded:
            self._said[said.record_id].append(said)
            if not said.content and said.sequence == wanted[said.record_id].sequence:
                said.content = wanted[said.record_id].content
        revisions = Revision.objects.filter(pk__in={s.sequence for s in loaded if not s.content})
        contents = dict(revisions.values_list("pk", "content"))
        for said in loaded:
            said.content = said.content or contents.get(said.sequence, "")

    def latest(self, record: Stored) -> Said | None:
        """Return what any file last said of the record."""
        history = self._said.get(record.id)
        return history[-1] if history else None

    def own(self, record: Stored, source: str) -> Said | None:
        """Return what this file last said of the record or, if it never did, what any file did."""
        history = reversed(self._said.get(record.id, ()))
        return next((said for said in history if said.source == source), self.latest(record))

    def imports_of(self, record: Stored) -> set[tuple[str, str]]:
        """Return the (run, source) of each import that has said something of the record."""
        return {(said.run, said.source) for said in self._said.get(record.id, ()) if said.run}

    def sides(self, record: Stored, source: str, conflicts: Mapping[str, Conflict]) -> Sides:
        """Return the record's content beside what was said of it, ready to merge."""
        said = (self.own(record, source), self.latest(record))
        texts = [record.content, *(each.content if each else "" for each in said)]
        decoded = {text: kind_named(record.kind).decode(text) for text in set(texts) if text}
        return Sides(decoded[texts[0]], decoded.get(texts[1]), decoded.get(texts[2]), conflicts)

    def with_key(self, key: str) -> list[int]:
        return self._by_key.get(key, [])

    def mended_from(self, submission: Submission) -> list[Said]:
        return self._mended.get(fingerprint_of(submission), []) if self._mended else []

    def add(self, said: Said, record: Stored) -> None:
        self._said.setdefault(record.id, []).append(said)
        is_revision = said.content == record.content and not is_dry_run()
        row = _values(said)
        self._added.append((*row[:_CONTENT], "", *row[_CONTENT + 1 :]) if is_revision else row)

    def flush(self) -> None:
        bulk.insert(SourceRow, _COLUMNS, self._added)
        self._added.clear()


def _last_imported(ids: set[int]) -> list[Said]:
    """Return the last imported revision of each record that left no row.

    Those are the records that came with an identifier.
    """
    imported = Revision.objects.filter(
        record__in=ids, door__in=[Door.FILE, Door.SYSTEM], action__in=CHANGES_OF_CONTENT
    )
    found = imported.values_list("record").annotate(last=Max("sequence"))
    return [Said(pk, "", "", "", sequence, "") for pk, sequence in found]
