from typing import Any

from django.utils.translation import gettext_lazy as _
from django_filters.rest_framework import FilterSet
from rest_framework import serializers
from rest_framework.validators import UniqueValidator

from catalog.formats.urn import canonical
from catalog.profiles.models import ProfileRule
from catalog.publishers.enrolment import enrol
from catalog.publishers.models import Provider, Publisher
from catalog.rest.fields import Number, StrictSerializer, entries
from catalog.rest.filters import TextFilter, WholeNumberFilter
from catalog.rest.owners import OwnerSerializer, OwnerViewSet


class ProfileRuleSerializer(StrictSerializer, serializers.ModelSerializer):
    class Meta:
        model = ProfileRule
        fields = ["locality", "authority", "type", "scope"]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        parts = [attrs.get(name, "") for name in ("locality", "authority", "type")]
        core = ":".join(parts)
        if (
            core.count(":") != 2
            or not canonical(f"urn:lex:{core}")
            or core != "".join(core.split())
        ):
            raise serializers.ValidationError(
                _("Write the locality, the authority and the type as they are in a URN.")
            )
        return attrs


class PublisherSerializer(OwnerSerializer):
    id = serializers.IntegerField(source="number", read_only=True)
    number = Number(
        _("Issued by the LexML team. Leave it empty to get a local one."),
        validators=[UniqueValidator(Publisher.objects.all())],
    )
    provider = Number(_("The provider's LexML number."), source="provider.number", allow_null=False)
    contact_number = Number(allow_null=False)
    rules = entries(ProfileRuleSerializer, _("Its profile: what it may publish."))
    private_fields = frozenset({"contact_number", "contact_email"})
    fixed_fields = ("number", "collection")

    class Meta:
        model = Publisher
        fields = [
            "id", "number", "name", "acronym", "provider", "collection", "rules",
            "contact_number", "contact_email",
        ]  # fmt: skip

    def validate_provider(self, number: int) -> int:
        if not Provider.objects.filter(number=number).exists():
            raise serializers.ValidationError(_("There is no provider with this number."))
        return number

    def create(self, validated_data: dict[str, Any]) -> Publisher:
        return self.update(Publisher(), validated_data)

    def update(self, instance: Publisher, validated_data: dict[str, Any]) -> Publisher:
        rules = validated_data.pop("rules", None)
        if provider := validated_data.pop("provider", None):
            instance.provider = Provider.objects.get(**provider)
        for name, value in validated_data.items():
            setattr(instance, name, value)
        enrol(instance)
        if rules is not None:
            instance.rules.all().delete()
            ProfileRule.objects.bulk_create(ProfileRule(publisher=instance, **r) for r in rules)
        return instance


class PublisherFilter(FilterSet):
    number = WholeNumberFilter(_("The publisher's LexML number."))
    name = TextFilter(_("The whole name."))
    acronym = TextFilter(_("The acronym."))
    provider = WholeNumberFilter(_("The provider's LexML number."), "provider__number")
    collection = TextFilter(_("The collection's short name."), "collection__slug")


class PublisherViewSet(OwnerViewSet):
    queryset = Publisher.objects.select_related("provider", "collection").prefetch_related("rules")
    serializer_class = PublisherSerializer
    filterset_class = PublisherFilter
    lookup_field = "number"
    key_description = _("The publisher's LexML number.")
