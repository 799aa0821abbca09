"""The REST route of collectors."""

from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from django_filters.rest_framework import FilterSet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from catalog.comics.collectors import enrol
from catalog.comics.models import Collector, Contact
from catalog.records.models import Collection
from catalog.rest.fields import StrictSerializer, entries
from catalog.rest.filters import TextFilter
from catalog.rest.owners import OwnerSerializer, OwnerViewSet


class ContactSerializer(StrictSerializer, serializers.ModelSerializer):
    class Meta:
        model = Contact
        fields = ["type", "value", "public"]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        contact = Contact(**attrs)
        try:
            contact.full_clean(exclude=["collector"])
        except ValidationError as failure:
            raise serializers.ValidationError(failure.message_dict) from None
        return attrs | {"value": contact.value}


class CollectorSerializer(OwnerSerializer):
    name = serializers.CharField(max_length=255)
    public_contacts = serializers.SerializerMethodField()
    contacts = entries(ContactSerializer, _("All of them. Only the collection's editors see this."))
    private_fields = frozenset({"contacts"})

    class Meta:
        model = Collector
        fields = ["id", "name", "collection", "public_contacts", "contacts"]

    @extend_schema_field(ContactSerializer(many=True))
    def get_public_contacts(self, collector: Collector) -> Any:
        return ContactSerializer([c for c in collector.contacts.all() if c.public], many=True).data

    def create(self, validated_data: dict[str, Any]) -> Collector:
        collector = enrol(validated_data["name"], validated_data.get("collection"))
        return self.update(collector, validated_data)

    def update(self, instance: Collector, validated_data: dict[str, Any]) -> Collector:
        if "name" in validated_data:
            instance.collection.name = validated_data["name"]
            instance.collection.save(update_fields=["name"])
        if "contacts" in validated_data:
            instance.contacts.all().delete()
            Contact.objects.bulk_create(
                Contact(collector=instance, **values) for values in validated_data["contacts"]
            )
        return instance


class CollectorFilter(FilterSet):
    name = TextFilter(_("The whole name."), "collection__name")
    collection = TextFilter(_("The collection's short name."), "collection__slug")


class CollectorViewSet(OwnerViewSet):
    queryset = Collector.objects.select_related("collection").prefetch_related("contacts")
    serializer_class = CollectorSerializer
    filterset_class = CollectorFilter
    key_description = _("The collector's `id`.")

    @cached_property
    def editable(self) -> set[int]:
        return set(Collection.objects.editable_by(self.request.user).values_list("pk", flat=True))

    def may_change(self, owner: Collector) -> bool:
        return owner.collection_id in self.editable
