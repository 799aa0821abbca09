"""Changes a stored record's attachments, through the write path."""

from collections.abc import Callable, Iterable, Sequence

from catalog.formats.attachments import Attachment, added_to, attachments_of, with_attachments
from catalog.formats.problems import Problem, error
from catalog.records.models import Record, Status
from catalog.records.submissions import Origin, Outcome, Submission
from catalog.records.write import refusals
from catalog.records.write.clock import writing
from catalog.records.write.publishing import publish_one

Change = Callable[[tuple[Attachment, ...]], Iterable[Attachment]]


def refusal_of_files(record: Record) -> Problem | None:
    """Say why a record takes no files, so that a door can refuse them before storing any."""
    if record.collection.mirrored:
        return refusals.mirrored(record.collection)
    if record.status == Status.DELETED:
        return error("withdrawn", "", "Restore the record before changing its files.")
    if not record.handler.holds_files:
        return error("no-files", "", "This kind of record holds no files.")
    return None


def change_attachments(record: Record, change: Change, origin: Origin) -> Outcome:
    """Publish the record with `change` applied to the attachments that it has by then."""
    with writing():
        record = Record.objects.get(pk=record.pk)
        submission = Submission(record.kind, identifier=record.identifier, replaces=True)
        if refusal := refusal_of_files(record):
            submission.problems.append(refusal)
        else:
            submission.content = with_attachments(record.data, change(attachments_of(record.data)))
        return publish_one(submission, origin)


def attach(record: Record, files: Sequence[Attachment], origin: Origin) -> Outcome:
    """Add stored files to a record. One with a known name replaces that file, and stays closed."""
    return change_attachments(record, lambda stored: added_to(stored, files), origin)
