from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from catalog.imports.kit.models import KitDatabase
from catalog.records.admin.access import SuperuserAdmin


@admin.register(KitDatabase)
class KitDatabaseAdmin(SuperuserAdmin):
    """A read-only list: `acervo kit-sync` makes and schedules them, and holds the password."""

    list_display = fields = ("name", "collection", "interval", "synced", "due", "trouble")

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request) and KitDatabase.objects.exists()

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
