"""A thesis as JSON. What it has no field for, such as affiliations, stays as it is stored."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from msgspec.structs import asdict, replace
from rest_framework import serializers

from catalog.formats.fields import Use
from catalog.records.models import Record
from catalog.rest.fields import Number, StrictSerializer, Text, entries
from catalog.rest.links import AddressField, edited_links, first_address
from catalog.rest.serializers import Edit, RecordSerializer
from catalog.theses import labels
from catalog.theses.fields import FIELDS, flat_names
from catalog.theses.formats import record as thesis
from catalog.theses.formats.flat import FLAT, read_fields, to_fields
from catalog.theses.formats.merging import edited, merge_fields
from catalog.theses.formats.texts import short_code
from catalog.theses.formats.values import Values, address
from catalog.theses.rows import file_row

_SINGLE, _LISTS = flat_names(Use.REST)


class FileSerializer(StrictSerializer):
    url = serializers.CharField()
    format = Text(_("A media type, such as application/pdf."))
    access = Text(_("Publico or Restrito."))


class AbstractSerializer(StrictSerializer):
    value = Text(required=True, allow_blank=False)
    language = Text()


class ThesisSerializer(RecordSerializer):
    table = FIELDS
    year = Number(_("Needed only when there is no date."), max_value=9999)
    abstracts = entries(AbstractSerializer, _("Each abstract with its language."))
    url = AddressField(_("The address of the first file."))
    files = entries(FileSerializer, _("Where to read it, in full."))
    visibility = serializers.ChoiceField(
        list(labels.VISIBILITIES),
        required=False,
        help_text=_("For editors. Only “shown” is public."),
    )

    def show(self, record: Record) -> dict[str, Any]:
        content: thesis.ThesisRecord = record.data
        fields = to_fields(content)
        shown: dict[str, Any] = {name: fields.get(name, [""])[0] for name in _SINGLE}
        shown |= {name: fields.get(name, []) for name in _LISTS}
        shown |= {
            "year": int(content.year) if content.year else None,
            "abstracts": [asdict(text) for text in content.abstracts],
            "url": first_address(content.files),
            "files": [file_row(file) for file in content.files],
            "visibility": content.visibility,
        }
        return super().show(record) | shown

    def content_from(self, edit: Edit) -> thesis.ThesisRecord:
        fields = {name: [edit.value(name)] for name in _SINGLE}
        fields |= {name: edit.value(name, []) for name in _LISTS}
        touched = {name for name in fields if edit.touches(name)}
        if edit.changed.get("year") and not edit.changed.get("date"):
            fields["date"] = [str(edit.changed["year"])]
            touched.add("date")
        if "degree" in edit.changed and "degree_name" not in edit.changed:
            fields["degree_name"] = []
        reading = read_fields(fields, Values(), {})
        edit.problems += reading.problems
        edit.hints = reading.unread
        stored, new = edit.stored, reading.thesis
        assert new is not None
        content = merge_fields(stored, new, touched) if stored else new
        content = replace(
            self.with_plain_fields(content, edit),
            files=self._files(edit),
            abstracts=self._abstracts(edit, content.abstracts),
        )
        return edited(stored, content) if stored else content

    def given(self, edit: Edit) -> frozenset[str]:
        unsaid = self.private_fields - edit.changed.keys()
        return frozenset({FLAT, "url", *_SINGLE, *_LISTS}) - unsaid

    def _files(self, edit: Edit) -> tuple[thesis.File, ...]:
        stored = edit.stored.files if edit.stored else ()
        captions = {file.url: file.captions for file in stored}

        def read(values: dict[str, Any]) -> thesis.File:
            url = address(values["url"])
            return thesis.File(**values | {"url": url}, captions=captions.get(url, ()))

        return edited_links(edit, "files", stored, read)

    def _abstracts(self, edit: Edit, read: tuple[thesis.Text, ...]) -> tuple[thesis.Text, ...]:
        """Take the abstracts from the list if it was edited or came alone; else the text."""
        if "abstracts" in edit.changed:
            return tuple(
                thesis.Text(each["value"], short_code(each.get("language", "")))
                for each in edit.changed["abstracts"]
            )
        is_only_list = "abstract" in edit.omitted and "abstracts" not in edit.omitted
        return edit.stored.abstracts if is_only_list else read
