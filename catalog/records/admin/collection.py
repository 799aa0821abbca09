"""The admin page of collections."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet, Sum
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from catalog.records.admin.access import SuperuserAdmin
from catalog.records.admin.named_in_records import ShownInRecordsAdmin
from catalog.records.models import Collection


@admin.register(Collection)
class CollectionAdmin(ShownInRecordsAdmin, SuperuserAdmin):
    list_display = ["name", "slug", "published", "mirrored"]
    search_fields = ["name", "slug"]
    fields = ["name", "slug", "editors"]
    autocomplete_fields = ["editors"]
    ordering = ["name", "pk"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Collection]:
        return super().get_queryset(request).annotate(live=Sum("shelves__live", default=0))

    @admin.display(description=_("published records"), ordering="live")
    def published(self, collection: Any) -> int:
        return collection.live

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["slug"] if obj else []

    def get_prepopulated_fields(self, request: HttpRequest, obj: Any = None) -> dict[str, Any]:
        return {} if obj else {"slug": ["name"]}

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        form.instance.editors.update(is_staff=True)
