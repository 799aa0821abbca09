"""Who may have a record's files. Every route that reveals one asks here."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request
from rest_framework.views import APIView

from catalog.formats.attachments import Attachment, attachments_of
from catalog.records.models import Collection, Record, Status


class ClosedFileError(PermissionDenied):
    """A public record's file is restricted or under embargo."""

    def __init__(self, record: Record, file: Attachment) -> None:
        super().__init__()
        self.record, self.file = record, file


def token_user(request: HttpRequest) -> Any:
    """Return the owner of the request's REST token, or None. Raises AuthenticationFailed."""
    found = (each.authenticate(Request(request)) for each in APIView().get_authenticators())
    return next((each[0] for each in found if each), None)


def user_of(request: HttpRequest) -> Any:
    """Return who asks for a file: the owner of a valid REST token, else the session's user."""
    try:
        return token_user(request) or request.user
    except AuthenticationFailed:
        return request.user


def is_public(record: Record, file: Attachment) -> bool:
    return record.status == Status.LIVE and file.is_open


def public_files(record: Record) -> list[Attachment]:
    """List the files that anyone may have."""
    return [file for file in attachments_of(record.data) if is_public(record, file)]


def may_read(user: Any, record: Record, file: Attachment) -> bool:
    """Tell whether a file is public, or the user edits its collection."""
    own = Collection.objects.editable_by(user).filter(pk=record.collection_id)
    return is_public(record, file) or own.exists()


def readable_file(user: Any, record_id: int, name: str) -> tuple[Record, Attachment]:
    """Find a record's file for a user. Raises Http404, or ClosedFileError for a closed one."""
    record = get_object_or_404(Record, pk=record_id)
    file = next((each for each in attachments_of(record.data) if each.name == name), None)
    if file and may_read(user, record, file):
        return record, file
    raise ClosedFileError(record, file) if file and record.status == Status.LIVE else Http404
