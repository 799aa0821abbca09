from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from catalog.publishers.enrolment import enrol
from catalog.publishers.models import Provider, Publisher
from catalog.records.admin.access import SuperuserAdmin
from catalog.records.admin.named_in_records import ShownInRecordsAdmin


@admin.register(Provider)
class ProviderAdmin(SuperuserAdmin):
    list_display = ["name", "number", "type"]
    fields = ["name", "number", "type", "base_url", "contact_number", "contact_email"]

    def save_model(self, request: HttpRequest, obj: Provider, form: Any, change: bool) -> None:
        if obj.number is None:
            obj.number = Provider.next_number()
        obj.save()


@admin.register(Publisher)
class PublisherAdmin(ShownInRecordsAdmin, SuperuserAdmin):
    list_display = ["name", "acronym", "number", "collection"]
    list_select_related = ["collection"]
    search_fields = ["name", "acronym"]
    autocomplete_fields = ["collection"]
    fields = [
        "name",
        "acronym",
        "number",
        "provider",
        "collection",
        "contact_number",
        "contact_email",
    ]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        # Published Items carry the number.
        return ["number", "collection"] if obj else []

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_delete_permission(request) and not (obj and self.is_shown(obj))

    def save_model(self, request: HttpRequest, obj: Publisher, form: Any, change: bool) -> None:
        enrol(obj)
