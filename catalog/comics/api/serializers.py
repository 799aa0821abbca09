"""A comic as JSON, under the names of a collector's columns."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import msgspec
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from catalog.comics.formats import physical, rules
from catalog.comics.formats.draft import ATTRIBUTES, ROLE_FIELDS
from catalog.comics.formats.names import heading, person, read_credits, split_values
from catalog.comics.formats.numbers import bare_number, bare_volume
from catalog.comics.formats.record import ComicRecord, Credit, Holder
from catalog.comics.models import Collector
from catalog.records.models import Record
from catalog.rest.fields import Number, StrictSerializer, Text, Texts, entries
from catalog.rest.serializers import Edit, RecordSerializer

_EMPTY = ComicRecord()
_READERS: dict[str, Callable[[str], str]] = {"number": bare_number, "volume": bare_volume}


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
    title = Text()
    subtitle = Text()
    other_title = Texts(split=split_values)
    volume = Text()
    number = Text()
    publisher = Texts(_("[s.n.] if it is unknown."), split_values)
    date = Text(_("A day, a month or a year; [1985?] for a presumed year."))
    date_presumed = serializers.BooleanField(required=False)
    language = Texts(_("Names or codes."), split_values)
    country = Text(_("A name or a code."))
    isbn = Texts(split=split_values)
    issn = Texts(split=split_values)
    pages = Number()
    height = Height(
        required=False,
        allow_null=True,
        min_value=0,
        max_value=10**6,
        help_text=_("In centimetres."),
    )
    colour = Text(_("color. or p&b."))
    character = Texts(split=split_values)
    credits = entries(CreditSerializer, _("Everyone who worked on it, in full."))
    rights = Texts()
    notes = Texts()
    collector = Text(_("The collector's name. A new comic may give it in place of a collection."))

    def get_fields(self) -> dict[str, serializers.Field]:
        roles = {name: Texts(_("The credits with this role."), _names) for name in ROLE_FIELDS}
        return super().get_fields() | roles

    def show(self, record: Record) -> dict[str, Any]:
        comic: ComicRecord = record.data
        values = {name: getattr(comic, attribute) for name, attribute in ATTRIBUTES.items()}
        return {
            **{name: list(v) if isinstance(v, tuple) else v for name, v in values.items()},
            "date_presumed": comic.date_presumed,
            **{name: _headings(comic.credits, role) for name, role in ROLE_FIELDS.items()},
            "credits": [msgspec.structs.asdict(credit) for credit in comic.credits],
            "collector": (comic.holder or record.collection).name,
        }

    def content_from(self, edit: Edit) -> ComicRecord:
        stored = edit.stored or _EMPTY
        values: dict[str, Any] = {"credits": _credits(edit, stored.credits)}
        for name, attribute in ATTRIBUTES.items():
            if edit.touches(name):
                value = edit.value(name, getattr(_EMPTY, attribute))
                value = _READERS[name](value) if value and name in _READERS else value
                values[attribute] = tuple(value) if isinstance(value, list) else value
        if edit.touches("date_presumed"):
            values["date_presumed"] = edit.value("date_presumed", False)
        elif "date" in edit.changed:
            # The doubt was about the former date.
            values["date_presumed"] = False
        if owner := edit.changed.get("collector"):
            values["holder"] = Holder(self._codes.get(owner, owner) if owner.isdigit() else owner)
        # Now, since an entry with no identifier is matched by its tidy values.
        return rules.tidy(msgspec.structs.replace(stored, **values), edit.problems)

    @cached_property
    def _codes(self) -> dict[str, str]:
        """A collector may be named by its `id`."""
        return {
            str(pk): slug for pk, slug in Collector.objects.values_list("pk", "collection__slug")
        }


def _headings(credits: Any, role: str) -> list[str]:
    return [heading(credit) for credit in credits if credit.role == role]


def _credits(edit: Edit, stored: tuple[Credit, ...]) -> tuple[Credit, ...]:
    """The full list, and then each role that was written by itself."""
    credits = list(stored)
    if "credits" in edit.changed:
        credits = [Credit(**values) for values in edit.changed["credits"]]
    for name, role in ROLE_FIELDS.items():
        is_said = name in edit.changed or edit.omitted.issuperset((name, "credits"))
        if is_said and (names := edit.value(name, [])) != _headings(credits, role):
            known = {heading(credit): credit for credit in credits if credit.role == role}
            credits = [credit for credit in credits if credit.role != role]
            credits += [known.get(each) or person(role, each) for each in names]
    return tuple(credits)
