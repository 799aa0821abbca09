"""How resources describe themselves in OpenAPI."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter

from catalog.rest.attachments import AttachmentSerializer, ChoicesSerializer, UploadSerializer
from catalog.rest.errors import ProblemSerializer
from catalog.rest.serializers import BulkReportSerializer

_SUMMARIES = {
    "list": _("List, with filters"),
    "retrieve": _("Read one"),
    "create": _("Add one"),
    "update": _("Replace one"),
    "partial_update": _("Change some fields"),
    "destroy": _("Delete one"),
}
_FILE_SUMMARIES = {
    "list_files": _("List a record's files"),
    "add_file": _("Add a file, or replace the one with its name"),
    "read_file": _("Read about one file"),
    "change_file": _("Change a file's role or access"),
    "remove_file": _("Remove a file"),
}
_BULK_SUMMARIES = {
    "POST": _("Add, replace or withdraw up to 1000, by identifier"),
    "PATCH": _("Change some fields of up to 1000, by identifier"),
}
_IF_MATCH = OpenApiParameter(
    "If-Match",
    location="header",
    description=_("The ETag that you read. The write is refused if there has been another since."),
)
_EXTEND_PROFILE = OpenApiParameter(
    "extend_profile",
    bool,
    description=_("For administrators: add the publishers and profile rules that are needed."),
)


class ResourceSchema(AutoSchema):
    view: Any

    def get_tags(self) -> list[str]:
        return [self.view.basename]

    def get_summary(self) -> str:
        return str(_SUMMARIES.get(self.view.action) or _BULK_SUMMARIES[self.method])

    def get_description(self) -> str:  # type: ignore[override]
        return ""

    def get_auth(self) -> list[Any]:
        return [{"token": []}, {}] if self.method == "GET" else [{"token": []}]

    def get_override_parameters(self) -> list[Any]:
        view, parameters = self.view, []
        if view.detail:
            parameters.append(OpenApiParameter("id", str, "path", description=view.key_description))
        if view.detail and self.method != "GET":
            parameters.append(_IF_MATCH)
        if self.method in ("POST", "PUT", "PATCH") and getattr(view, "has_profile", False):
            parameters.append(_EXTEND_PROFILE)
        return parameters

    def get_request_serializer(self) -> Any:
        serializer = self.view.serializer_class
        return serializer(many=True) if self.view.action == "bulk" else serializer

    def get_response_serializers(self) -> Any:
        view = self.view
        self.resolve_serializer(ProblemSerializer, "response")
        if view.action == "list" and view.tombstone_class:
            shapes = [self.resolve_serializer(each, "response").ref for each in self._own_shapes]
            return {200: {"anyOf": shapes}}
        if view.action == "bulk":
            return {200: BulkReportSerializer}
        if view.action == "update" and hasattr(view, "kind"):
            return dict.fromkeys((200, 201), view.serializer_class)
        return view.serializer_class

    def _map_serializer(
        self, serializer: Any, direction: Any, bypass_extensions: bool = False
    ) -> Any:
        schema = super()._map_serializer(serializer, direction, bypass_extensions)
        if direction == "response" and type(serializer) in (
            *self._own_shapes,
            AttachmentSerializer,
        ):
            # Optional in a request, yet always in an answer.
            sometimes = {"warnings", *getattr(serializer, "private_fields", ())}
            schema["required"] = [name for name in schema["properties"] if name not in sometimes]
            if type(serializer) is self.view.tombstone_class:
                schema["properties"]["deleted"] = {"type": "boolean", "enum": [True]}
        return schema

    @property
    def _own_shapes(self) -> tuple[Any, Any]:
        return self.view.serializer_class, self.view.tombstone_class


class AttachmentSchema(ResourceSchema):
    def get_operation_id(self) -> str:
        return f"{self.view.basename}_{self.view.action}"

    def get_summary(self) -> str:
        return str(_FILE_SUMMARIES[self.view.action])

    def get_override_parameters(self) -> list[Any]:
        name = OpenApiParameter("name", str, "path", description=str(_("The file's name.")))
        return super().get_override_parameters() + [name] * ("{name}" in self.path)

    def get_request_serializer(self) -> Any:
        return UploadSerializer if self.method == "POST" else ChoicesSerializer

    def get_response_serializers(self) -> Any:
        if self.view.action == "list_files":
            return AttachmentSerializer(many=True)
        if self.method == "POST":
            return dict.fromkeys((200, 201), AttachmentSerializer)
        return AttachmentSerializer
