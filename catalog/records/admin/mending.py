"""From a rejection to the form in which a librarian mends it."""

from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from catalog.records.kinds import Kind
from catalog.records.models import Collection, Record, Rejection
from catalog.records.submissions import Origin, Submission
from catalog.records.write.cleaning import is_usable_identifier, short_key
from catalog.records.write.merging import two_way
from catalog.records.write.rejections import kept_of, submission_of
from catalog.records.write.sources.mending import draft_for, remember_mended


@dataclass
class Mending:
    """A rejected input that is being corrected in a record's form."""

    rejection: Rejection
    submission: Submission
    # The record that the rejected input was meant to replace.
    target: Record | None
    content: Any

    @classmethod
    def asked_for(cls, request: HttpRequest, kind: Kind[Any]) -> "Mending | None":
        """Load the rejection that `?rejection=` names, if the user may see it."""
        number = request.GET.get("rejection", "")
        if not number:
            return None
        queue = Rejection.objects.filter(kind__in=["", kind.name])
        own = Collection.objects.editable_by(request.user)
        if not request.user.is_superuser:
            queue = queue.filter(collection__in=own)
        if not (number.isascii() and number.isdigit()):
            raise Http404
        rejection = get_object_or_404(queue, pk=number)
        submission = submission_of(rejection)
        if not is_usable_identifier(submission.identifier):
            submission.identifier = ""
        records = Record.objects.filter(kind=kind.name, collection__in=own)
        target, content = _target(rejection, submission, kind, records), submission.content
        if target and target.content and content is None:
            content = target.data
        elif target and target.content:
            merges = rejection.is_from_file and not submission.identifier
            content = draft_for(submission, target) if merges else two_way(target.data, submission)
        return cls(rejection, submission, target, content)

    def address(self, mended: Submission) -> None:
        """Give the corrected submission the identifier, key and set of the rejected one."""
        mended.identifier = self.target.identifier if self.target else self.submission.identifier
        mended.source_key = self.submission.source_key
        mended.named_set = self.submission.named_set

    def close(self, record_id: int | None = None, origin: Origin | None = None) -> None:
        """Take the entry out of the queue, and tie a file's row to the record that it became."""
        if record_id and origin and self.rejection.is_from_file and not self.submission.identifier:
            remember_mended(self.rejection, record_id, origin)
        Rejection.objects.filter(pk=self.rejection.pk).update(state=Rejection.State.MENDED)


def _target(
    rejection: Rejection, submission: Submission, kind: Kind[Any], records: QuerySet[Record]
) -> Record | None:
    """Find the stored record that the rejected input was meant to replace."""
    if submission.identifier:
        return records.filter(identifier=submission.identifier).first()
    records, matched = records.filter(collection=rejection.collection), kept_of(rejection).target
    if matched:
        return records.filter(pk=matched).first()
    if submission.source_key:
        return records.filter(source_key=submission.source_key).first() if matched is None else None
    key = short_key(kind.key(submission.content)) if submission.content else ""
    return records.filter(key=key).first() if key and not kind.repeats_are_copies else None
