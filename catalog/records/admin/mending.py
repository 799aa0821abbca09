"""From a rejection to the form in which a librarian mends it."""

from dataclasses import dataclass
from typing import Any

from django.http import Http404, HttpRequest

from catalog.records.cleaning import is_usable_identifier, short_key
from catalog.records.kinds import Kind
from catalog.records.models import Collection, Record, Rejection
from catalog.records.rejections import submission_of
from catalog.records.submissions import Submission


@dataclass
class Mending:
    rejection: Rejection
    submission: Submission
    # The record that the rejected input was meant to replace.
    target: Record | None
    content: Any

    @classmethod
    def asked_for(cls, request: HttpRequest, kind: Kind[Any]) -> "Mending | None":
        number = request.GET.get("rejection", "")
        if not number:
            return None
        queue = Rejection.objects.filter(kind__in=["", kind.name])
        own = Collection.objects.editable_by(request.user)
        if not request.user.is_superuser:
            queue = queue.filter(collection__in=own)
        rejection = (
            queue.filter(pk=number).first() if number.isascii() and number.isdigit() else None
        )
        if rejection is None:
            raise Http404
        submission = submission_of(rejection)
        if not is_usable_identifier(submission.identifier):
            submission.identifier = ""
        records = Record.objects.filter(kind=kind.name, collection__in=own)
        content, target = submission.content, None
        if submission.identifier:
            target = records.filter(identifier=submission.identifier).first()
        elif submission.source_key:
            target = records.filter(
                collection=rejection.collection, source_key=submission.source_key
            ).first()
        elif content and not kind.repeats_are_copies and (key := short_key(kind.key(content))):
            target = records.filter(collection=rejection.collection, key=key).first()
        if target and target.content:
            content = kind.merge(target.data, content, submission.given) if content else target.data
        return cls(rejection, submission, target, content)

    def address(self, mended: Submission) -> None:
        mended.identifier = self.target.identifier if self.target else self.submission.identifier
        mended.source_key = self.submission.source_key
        mended.named_set = self.submission.named_set

    def close(self) -> None:
        Rejection.objects.filter(pk=self.rejection.pk).update(state=Rejection.State.MENDED)
