"""A file's rejected row that an editor mends: its record, and remembering that it was mended."""

from typing import Any

from catalog.records.kinds import kind_named
from catalog.records.models import Record, Rejection
from catalog.records.submissions import Origin, Submission
from catalog.records.write.cleaning import encode, short_key
from catalog.records.write.clock import writing
from catalog.records.write.merging import three_way, two_way
from catalog.records.write.rejections import submission_of
from catalog.records.write.sources.memory import Memory, Said, excuse_for, row_key, source_name
from catalog.records.write.storing import Stored


def _with_memory(pk: int) -> tuple[Stored, Memory]:
    [record], memory = Stored.load(Record.objects.filter(pk=pk)), Memory()
    memory.load([record])
    return record, memory


def draft_for(submission: Submission, target: Record) -> Any:
    """Apply a rejected row's changes to its record, to start the form from. Edits stay."""
    record, memory = _with_memory(target.pk)
    sides = memory.sides(record, source_name(submission.file), {})
    return three_way(submission, sides, lambda content: content).content


def remember_mended(rejection: Rejection, record_id: int, origin: Origin) -> None:
    """Record that an editor mended a rejected row.

    Sent again, the row finds its record and is not rejected for the same faults.
    """
    submission, source = submission_of(rejection), source_name(rejection.file)
    with writing():
        record, memory = _with_memory(record_id)
        kind, own = kind_named(record.kind), memory.own(record, source)
        key, content = "", own.content if own else record.content
        if (read := submission.content) is not None:
            key = row_key(submission, short_key(kind.key(read)))
            read = two_way(kind.decode(own.content), submission) if own else read
            collection = Record.objects.get(pk=record_id).collection
            content = encode(kind.cataloguer(origin).complete(read, collection, []))
        said = Said(record.id, source, rejection.run, key, record.sequence, content)
        errors = (problem for problem in submission.problems if problem.severity == "error")
        said.mended, said.excused = rejection.fingerprint, " ".join(map(excuse_for, errors))
        memory.add(said, record)
        memory.flush()
