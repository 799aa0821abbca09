"""The shapes of a law and of its parts in REST."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from catalog.formats.lexml.record import LexmlRecord
from catalog.laws.api import content
from catalog.laws.fields import FIELDS
from catalog.laws.force.marks import stored_force
from catalog.laws.labels import FORCES
from catalog.records.models import Record
from catalog.rest.fields import JoinedText, Number, StrictSerializer, Text, entries
from catalog.rest.links import AddressField
from catalog.rest.serializers import Edit, RecordSerializer

PUBLISHER = _("The publisher's LexML number. By default, that of the collection's publisher.")
FORCE = _("`in-force` means that no repeal is recorded. Null for rulings and doctrine.")
RELATIONSHIP_TYPE = _("A LexML type, such as altera, revoga or regulamenta.")


class ItemSerializer(StrictSerializer):
    url = Text()
    publisher = Number(PUBLISHER, min_value=None)
    type = Text(_("A LexML Item type, such as conteudo or metadado."))
    format = Text(_("A media type from LexML's list, such as application/pdf."))
    pages = Number(min_value=None)
    note = Text()


class FurtherTextSerializer(StrictSerializer):
    element = serializers.CharField(help_text=_("A LexML element, such as Apelido or Ementa."))
    value = Text()
    language = Text(_("A code such as es. Empty means pt-BR."))


class StatedRelationshipSerializer(StrictSerializer):
    type = Text(RELATIONSHIP_TYPE)
    target = serializers.CharField(help_text=_("The other document's URN."))
    publisher = Number(PUBLISHER, min_value=None)


class LawSerializer(RecordSerializer):
    table = FIELDS
    year = Number(max_value=9999)
    nickname = JoinedText()
    keywords = JoinedText()
    url = AddressField()
    items = entries(ItemSerializer, _("Where to read it: every Item, in full."))
    texts = entries(FurtherTextSerializer, _("Translations, more nicknames, doctrine fields."))
    relationships = entries(StatedRelationshipSerializer)
    force = serializers.ChoiceField(list(FORCES), read_only=True, allow_null=True, help_text=FORCE)

    def show(self, record: Record) -> dict[str, Any]:
        return content.show(record.data) | super().show(record)

    def to_representation(self, instance: Record) -> dict[str, Any]:
        """Add the force, which a list has looked up for its whole page."""
        shown = super().to_representation(instance)
        if self.may_read(instance):
            forces = self.context.get("forces") or stored_force([instance])
            shown["force"] = forces.get(instance.pk) or None
        return shown

    def content_from(self, edit: Edit) -> LexmlRecord:
        return self.with_plain_fields(content.edited(edit), edit)
