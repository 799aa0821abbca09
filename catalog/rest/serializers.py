"""A kind's content as JSON, and back."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from catalog.formats.attachments import attachments_of, with_attachments
from catalog.formats.fields import FieldTable, Use
from catalog.formats.problems import Problem
from catalog.records.addresses import absolute
from catalog.records.fields import translated
from catalog.records.kinds import Kind
from catalog.records.models import Collection, Record, Status
from catalog.records.submissions import RESULTS, Submission
from catalog.rest import changes
from catalog.rest.attachments import AttachmentSerializer, check_unchanged, shown_files
from catalog.rest.errors import ProblemSerializer, problems_of
from catalog.rest.fields import Text, field_for, unknown_fields

__all__ = ["Edit", "RecordSerializer"]


@dataclass
class Edit:
    """What a request wants changed. Values that were sent back as they were read are left out."""

    # None for a new record.
    stored: Any
    shown: dict[str, Any]
    changed: dict[str, Any] = field(default_factory=dict)
    # What a PUT did not mention, and so wants emptied.
    omitted: set[str] = field(default_factory=set)
    problems: list[Problem] = field(default_factory=list)
    # Fields whose faults are explained in `problems`; see `Submission.hints`.
    hints: dict[str, str] | None = None

    def touches(self, *names: str) -> bool:
        """Tell whether the request changes or empties any of these fields."""
        return any(name in self.changed or name in self.omitted for name in names)

    def value(self, name: str, empty: Any = "") -> Any:
        """Return a field's value as it is to be after the edit."""
        if name in self.changed:
            return self.changed[name]
        return empty if name in self.omitted else self.shown.get(name, empty)


class TombstoneSerializer(serializers.Serializer):
    id = serializers.IntegerField(read_only=True)
    identifier = Text(_("The OAI identifier. Leave it out of a new record to get one."))
    collection = Text(_("Short name of the collection that owns the record. It never changes."))
    status = serializers.ChoiceField(Status.values, read_only=True)
    deleted = serializers.BooleanField(
        required=False, help_text=_("In a bulk write, true withdraws the record.")
    )
    datestamp = serializers.DateTimeField(read_only=True)


class RecordSerializer(TombstoneSerializer):
    """A kind's JSON. Plain fields come from `table`; `show` and `content_from` add the others."""

    page = serializers.URLField(read_only=True, help_text=_("The record's page on this site."))
    warnings = ProblemSerializer(
        many=True, read_only=True, help_text=_("After a write: repairs made, and doubts.")
    )
    table: FieldTable[Any] = Kind.fields
    # Only the collection's editors read these. A PUT without them leaves them as they are.
    private_fields: frozenset[str] = frozenset()

    def __init_subclass__(cls) -> None:
        cls.private_fields |= {field.name for field in cls.table if field.private}

    def get_fields(self) -> dict[str, serializers.Field]:
        """Add the table's fields to the declared ones. One that is both takes the table's help."""
        declared = super().get_fields()
        fields = {name: declared.pop(name) for name in RecordSerializer._declared_fields}
        for each in self.table.used_in(Use.REST):
            fields[each.name] = made = declared.pop(each.name, None) or field_for(each)
            made.help_text = made.help_text or translated(each.rest_help or each.help) or None
        files = AttachmentSerializer(
            many=True, read_only=True, help_text=_("The files that it holds. See attachments/.")
        )
        return fields | declared | {"attachments": declared.get("attachments", files)}

    def show(self, record: Record) -> dict[str, Any]:
        """Return the kind's own fields, private ones included, with no query for each record."""
        values = ((f, f.value(record.data)) for f in self.table.used_in(Use.REST, plain=True))
        return {f.name: list(value) if f.repeats else value for f, value in values}

    def content_from(self, edit: Edit) -> Any:
        """Return the edited content, and add to `edit.problems` whatever cannot be read."""
        return self.with_plain_fields(edit.stored or self.table.content_type(), edit)

    def with_plain_fields(self, content: Any, edit: Edit) -> Any:
        """Return the content with the plain fields as the edit leaves them."""
        values = {}
        for each in self.table.plain:
            value = edit.value(each.name, each.empty)
            if not edit.touches(each.name):
                value = each.value(edit.stored or content)
            elif each.repeats:
                value = tuple(value or ())
            elif value and isinstance(value, str) and (read := each.parse(value)) is not None:
                value = read
            values[each.attribute] = value
        return self.table.with_values(content, values)

    def given(self, edit: Edit) -> frozenset[str] | None:
        """Name the fields to merge when a bulk entry with no identifier finds a record."""
        return None

    @cached_property
    def editable(self) -> set[int]:
        own = Collection.objects.editable_by(self.context["request"].user)
        return set(own.values_list("pk", flat=True))

    def may_read(self, record: Record) -> bool:
        is_own = record.status == Status.HIDDEN and record.collection_id in self.editable
        return is_own or record.status == Status.LIVE

    def to_representation(self, instance: Record) -> dict[str, Any]:
        if not self.may_read(instance):
            return changes.tombstone(instance)
        shown = self.show(instance)
        if self.private_fields and instance.collection_id not in self.editable:
            shown = {name: shown[name] for name in shown if name not in self.private_fields}
        page = absolute(self.context["request"], instance.get_absolute_url())
        files = {} if "attachments" in shown else {"attachments": self._files_of(instance)}
        return changes.envelope(instance) | {"page": page} | shown | files

    def _files_of(self, record: Record | None) -> list[dict[str, Any]]:
        return shown_files(self.context["request"], record) if record else []

    def read(self, data: dict[str, Any], record: Record | None, partial: bool) -> Submission:
        """Make a submission of JSON. The caller adds the kind, identifier and collection."""
        stored = record.data if record else None
        edit = Edit(stored, self.show(record) if record and stored else {})
        errors: dict[str, Any] = unknown_fields(data, self.fields)
        for name, declared in self.fields.items():
            if declared.read_only or name in RecordSerializer._declared_fields:
                continue
            if name not in data:
                if not partial and name not in self.private_fields:
                    edit.omitted.add(name)
            elif name not in edit.shown or data[name] != edit.shown[name]:
                try:
                    edit.changed[name] = declared.run_validation(data[name])
                except serializers.ValidationError as failure:
                    errors[name] = failure.detail
        problems = problems_of(errors)
        if "attachments" in data and self.fields["attachments"].read_only:
            problems += check_unchanged(data["attachments"], self._files_of(record))
        if problems:
            return Submission(problems=problems)
        content = with_attachments(self.content_from(edit), attachments_of(stored))
        given = None if record else self.given(edit)
        return Submission(
            "", content, edit.problems, given=given, replaces=bool(record), hints=edit.hints
        )


class BulkResultSerializer(serializers.Serializer):
    result = serializers.ChoiceField(RESULTS)
    id = serializers.IntegerField(allow_null=True)
    identifier = serializers.CharField(allow_blank=True)
    problems = ProblemSerializer(many=True)


class BulkReportSerializer(serializers.Serializer):
    def get_fields(self) -> dict[str, serializers.Field]:
        counts = {name: serializers.IntegerField() for name in ("read", *RESULTS)}
        results = BulkResultSerializer(many=True, help_text=_("One for each entry, in order."))
        return {**counts, "results": results}
