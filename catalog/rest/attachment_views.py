"""`<kind>/<id>/attachments/`: lists, adds, changes and removes a record's files."""

from typing import Any

from django.urls import URLPattern, re_path
from django.utils.translation import gettext as _
from rest_framework import exceptions, parsers
from rest_framework.request import Request
from rest_framework.response import Response

from catalog.files.attaching import Change, change_attachments, refusal_of_files
from catalog.files.choices import with_uploads
from catalog.files.storage import store
from catalog.formats.attachments import EMBARGOED, Attachment, attachments_of
from catalog.formats.problems import InputError, Problem, error
from catalog.records.addresses import absolute, file_path
from catalog.records.models import Record
from catalog.records.write.clock import writing
from catalog.rest.attachments import (
    ChoicesSerializer,
    UploadSerializer,
    choices_from,
    shown_file,
    shown_files,
)
from catalog.rest.conditions import etag
from catalog.rest.errors import Refused, described
from catalog.rest.parsing import JsonParser, sent_object
from catalog.rest.schema import AttachmentSchema
from catalog.rest.submitting import rest_origin
from catalog.rest.viewsets import RecordViewSet

_OF_A_RECORD = {"get": "retrieve", "put": "update", "patch": "partial_update", "delete": "destroy"}


class AttachmentViewSet(RecordViewSet):
    """The ETag is the record's, here as at the record's own address."""

    schema = AttachmentSchema()
    filter_backends: Any = ()
    pagination_class: Any = None
    kind = ""
    # The kind's own viewset.
    records: Any = None

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> Any:
        # An OAI identifier may itself hold “/attachments”.
        whole = request.path_info.removeprefix(f"/api/v1/{self.basename}/").removesuffix("/")
        if ":" in kwargs["id"] and whole.isprintable():
            named = Record.objects.filter(identifier__in=[whole, f"{whole}/"])
            if request.method == "PUT" or named.exists():
                view = self.records.as_view(_OF_A_RECORD, basename=self.basename, detail=True)
                return view(request, id=whole)
        return super().dispatch(request, *args, **kwargs)

    def list_files(self, request: Request, id: str) -> Response:
        record = self._readable(id)
        return Response(shown_files(request, record), headers={"ETag": etag(record.sequence)})

    def read_file(self, request: Request, id: str, name: str) -> Response:
        return self._file_answer(self._readable(id), name, [])

    def add_file(self, request: Request, id: str) -> Response:
        # Asked before the body is read, and again under the lock.
        self._changeable(id)
        problems: list[Problem] = []
        values = self._sent_upload(request)
        choices = choices_from(values, problems)
        try:
            file = store(values["file"], values.get("name") or values["file"].name, problems)
        except InputError as failure:
            raise Refused(failure.problem.at("file")) from None
        with writing():
            record = self._changeable(id)
            kind, names = record.handler, [each.name for each in attachments_of(record.data)]
            record = self._change(
                record, lambda held: with_uploads(kind, held, [file], choices), problems
            )
        response = self._file_answer(record, file.name, problems)
        if file.name not in names:
            response.status_code = 201
            quoted = file_path(record.pk, file.name).rpartition("/")[2]
            path = f"/api/v1/{self.basename}/{record.pk}/attachments/{quoted}/"
            response["Location"] = absolute(request, path)
        return response

    def change_file(self, request: Request, id: str, name: str) -> Response:
        data = sent_object(request)
        problems: list[Problem] = []
        with writing():
            record = self._changeable(id)
            file = _named(record, name)
            choices = choices_from(_changes(data, shown_file(request, record, file)), problems)
            changed = choices.applied_to(file)
            record = self._change(
                record, lambda held: (changed if f == file else f for f in held), problems
            )
        return self._file_answer(record, name, problems)

    def remove_file(self, request: Request, id: str, name: str) -> Response:
        with writing():
            record = self._changeable(id)
            file = _named(record, name)
            record = self._change(record, lambda held: (f for f in held if f != file), [])
        return Response(status=204, headers={"ETag": etag(record.sequence)})

    def _changeable(self, name: str) -> Record:
        record = self._readable(name)
        self._check_may_change(record)
        if refusal := refusal_of_files(record):
            raise Refused(refusal)
        return record

    def _sent_upload(self, request: Request) -> dict[str, Any]:
        if len(request.FILES.getlist("file")) != 1:
            raise Refused(
                error(
                    "file-missing",
                    "file",
                    "Send one file, as multipart/form-data, in a field named “file”.",
                )
            )
        # A form sends a field that was left empty.
        sent = UploadSerializer(data={k: v for k, v in request.data.items() if v != ""})
        sent.is_valid(raise_exception=True)
        return dict(sent.validated_data)

    def _change(self, record: Record, change: Change, problems: list[Problem]) -> Record:
        outcome = change_attachments(record, change, rest_origin(self.request))
        problems += outcome.problems
        if outcome.result == "rejected":
            raise Refused(*problems)
        return Record.objects.get(pk=record.pk)

    def _file_answer(self, record: Record, name: str, problems: list[Problem]) -> Response:
        shown = shown_file(self.request, record, _named(record, name))
        shown |= {"warnings": described(problems)} if problems else {}
        return Response(shown, headers={"ETag": etag(record.sequence)})


def _named(record: Record, name: str) -> Attachment:
    for file in attachments_of(record.data):
        if file.name == name:
            return file
    raise exceptions.NotFound(_("The record has no file of that name."))


def _changes(data: dict[str, Any], shown: dict[str, Any]) -> dict[str, Any]:
    """Validate a PATCH. Values that were sent back as they were read are left out."""
    changed = {k: v for k, v in data.items() if k not in shown or v != shown[k]}
    changed = {k: v for k, v in changed.items() if k not in ("url", "warnings")}
    if fixed := sorted(changed.keys() & shown.keys() - ChoicesSerializer().fields.keys()):
        raise Refused(
            error(
                "file-fixed",
                fixed[0],
                "Only a file's role, access and embargo change here. POST a file to replace it.",
            )
        )
    sent = ChoicesSerializer(data=changed)
    sent.is_valid(raise_exception=True)
    values = dict(sent.validated_data)
    if values.get("embargo") == "" and values.get("access", shown["access"]) == EMBARGOED:
        raise Refused(
            error("embargo-date", "embargo", "To end an embargo, send access: open or restricted.")
        )
    return values


def attachment_routes(basename: str, records: type[RecordViewSet]) -> list[URLPattern]:
    """Make one kind's routes. They go before its own, whose identifiers may hold a slash."""
    shared = {
        "kind": records.kind,
        "serializer_class": records.serializer_class,
        "records": records,
        "basename": basename,
        "detail": True,
    }
    start = rf"^api/v1/{basename}/(?P<id>.+?)/attachments"
    of_all = {"get": "list_files", "post": "add_file"}
    of_one = {"get": "read_file", "patch": "change_file", "delete": "remove_file"}
    view = AttachmentViewSet.as_view
    return [
        re_path(
            rf"{start}/(?P<name>[^/]+)/?$",
            view(of_one, parser_classes=[JsonParser], **shared),  # type: ignore[arg-type]
            name=f"{basename}-attachment",
        ),
        re_path(
            rf"{start}/?$",
            view(of_all, parser_classes=[parsers.MultiPartParser], **shared),  # type: ignore[arg-type]
            name=f"{basename}-attachments",
        ),
    ]
