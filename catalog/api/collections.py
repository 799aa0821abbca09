from django.utils.translation import gettext_lazy as _
from django_filters.rest_framework import FilterSet
from rest_framework import serializers

from catalog.records.models import Collection
from catalog.rest.filters import TextFilter
from catalog.rest.resources import Resource


class CollectionSerializer(serializers.ModelSerializer):
    published = serializers.SerializerMethodField(help_text=_("How many records, by kind."))

    class Meta:
        model = Collection
        fields = ["slug", "name", "mirrored", "published"]

    def get_published(self, collection: Collection) -> dict[str, int]:
        return {shelf.kind: shelf.live for shelf in collection.shelves.all() if shelf.live}


class CollectionFilter(FilterSet):
    slug = TextFilter(_("The collection's short name."))


class CollectionViewSet(Resource):
    queryset = Collection.objects.prefetch_related("shelves")
    serializer_class = CollectionSerializer
    filterset_class = CollectionFilter
