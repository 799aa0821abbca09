"""A record's files as JSON."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from catalog.files.choices import Choices, read_embargo
from catalog.formats.attachments import ACCESS, OPEN, ROLES, Attachment, attachments_of
from catalog.formats.problems import InputError, Problem, error
from catalog.records.addresses import absolute, file_path
from catalog.records.models import Record
from catalog.rest.errors import ProblemSerializer, Refused
from catalog.rest.fields import StrictSerializer, Text


class ChoicesSerializer(StrictSerializer):
    role = serializers.ChoiceField(ROLES, required=False)
    access = serializers.ChoiceField(ACCESS, required=False)
    embargo = Text(_("The day on which the file opens by itself."))


class UploadSerializer(ChoicesSerializer):
    file = serializers.FileField(allow_empty_file=True)
    name = Text(_("Without it, the name of the file sent. A name in use replaces that file."))


class AttachmentSerializer(ChoicesSerializer):
    name = serializers.CharField(read_only=True)
    media_type = serializers.CharField(read_only=True)
    size = serializers.IntegerField(read_only=True, help_text=_("In bytes."))
    sha256 = serializers.CharField(read_only=True)
    url = serializers.URLField(read_only=True, help_text=_("Where the file is downloaded."))
    warnings = ProblemSerializer(many=True, read_only=True)


def shown_file(request: HttpRequest, record: Record, file: Attachment) -> dict[str, Any]:
    return {
        "name": file.name,
        "role": file.role,
        "media_type": file.media_type,
        "size": file.size,
        "sha256": file.sha256,
        "access": OPEN if file.is_open else file.access,
        "embargo": file.embargo,
        "url": absolute(request, file_path(record.pk, file.name)),
    }


def shown_files(request: HttpRequest, record: Record) -> list[dict[str, Any]]:
    return [shown_file(request, record, file) for file in attachments_of(record.data)]


def choices_from(values: dict[str, Any], problems: list[Problem]) -> Choices:
    """Read a serializer's validated values. Raises Refused for a date that is none."""
    try:
        day = read_embargo(values["embargo"], problems) if values.get("embargo") else ""
    except InputError as failure:
        raise Refused(failure.problem.at("embargo")) from None
    choices = Choices(values.get("role", ""), values.get("access", ""), day)
    problems += choices.doubts()
    return choices


def check_unchanged(sent: Any, shown: Sequence[dict[str, Any]]) -> list[Problem]:
    """Refuse a record's body whose `attachments` are not the ones that the record has."""
    if isinstance(sent, list) and all(isinstance(entry, dict) for entry in sent):
        by_name = {str(entry.get("name")): entry for entry in sent}
        # The address depends on the host name by which the record was read.
        if len(sent) == len(shown) and all(
            file["name"] in by_name
            and all(file.get(k) == v for k, v in by_name[file["name"]].items() if k != "url")
            for file in shown
        ):
            return []
    return [
        error(
            "attachments-fixed",
            "attachments",
            "These are not the files that the record has. Leave “attachments” out, and add, "
            "change or remove files at the record's attachments/ address.",
        )
    ]
