"""A comic as JSON, under the names of a collector's columns."""

from functools import cached_property
from typing import Any

import msgspec
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from catalog.comics.fields import FIELDS
from catalog.comics.formats import physical, rules
from catalog.comics.formats.draft import ROLE_FIELDS
from catalog.comics.formats.names import heading, headings, person, read_credits
from catalog.comics.formats.record import ComicRecord, Credit, Holder
from catalog.comics.models import Collector
from catalog.records.fields import translated
from catalog.records.models import Record
from catalog.rest.fields import StrictSerializer, Text, Texts, entries
from catalog.rest.serializers import Edit, RecordSerializer

_EMPTY = ComicRecord()


class Height(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        written = physical.read_height(data) if isinstance(data, str) else None
        return super().to_internal_value(written or data)


class CreditSerializer(StrictSerializer):
    role = serializers.CharField(help_text=_("A MARC relator code such as aut, or a role's name."))
    name = Text(_("Give this, or the forename and the surname."))
    forename = Text()
    surname = Text()


def _names(cell: str) -> list[str]:
    return [heading(credit) for credit in read_credits(cell, "")]


class ComicSerializer(RecordSerializer):
    table = FIELDS
    height = Height(required=False, allow_null=True, min_value=0, max_value=10**6)
    credits = entries(CreditSerializer, _("Everyone who worked on it, in full."))

    def get_fields(self) -> dict[str, serializers.Field]:
        return super().get_fields() | {
            name: Texts(translated(FIELDS[name].help), _names) for name in ROLE_FIELDS
        }

    def show(self, record: Record) -> dict[str, Any]:
        comic: ComicRecord = record.data
        return super().show(record) | {
            **{name: headings(comic.credits, role) for name, role in ROLE_FIELDS.items()},
            "credits": [msgspec.structs.asdict(credit) for credit in comic.credits],
            "collector": (comic.holder or record.collection).name,
        }

    def content_from(self, edit: Edit) -> ComicRecord:
        stored = self.with_plain_fields(edit.stored or _EMPTY, edit)
        values: dict[str, Any] = {"credits": _credits(edit, stored.credits)}
        if "date" in edit.changed and not edit.touches("date_presumed"):
            # The doubt was about the former date.
            values["date_presumed"] = False
        if owner := edit.changed.get("collector"):
            values["holder"] = Holder(self._codes.get(owner, owner) if owner.isdigit() else owner)
        # Now, since an entry with no identifier is matched by its tidy values.
        return rules.tidy(msgspec.structs.replace(stored, **values), edit.problems)

    @cached_property
    def _codes(self) -> dict[str, str]:
        """Map each collector's `id` to its code, since a request may use either."""
        return {
            str(pk): slug for pk, slug in Collector.objects.values_list("pk", "collection__slug")
        }


def _credits(edit: Edit, stored: tuple[Credit, ...]) -> tuple[Credit, ...]:
    """Return the edited credits: the full list, then each role that was sent by itself."""
    credits = list(stored)
    if "credits" in edit.changed:
        credits = [Credit(**values) for values in edit.changed["credits"]]
    for name, role in ROLE_FIELDS.items():
        is_said = name in edit.changed or edit.omitted.issuperset((name, "credits"))
        if is_said and (names := edit.value(name, [])) != headings(credits, role):
            known = {heading(credit): credit for credit in credits if credit.role == role}
            credits = [credit for credit in credits if credit.role != role]
            credits += [known.get(each) or person(role, each) for each in names]
    return tuple(credits)
