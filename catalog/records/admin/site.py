"""The admin page of the site's settings."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from catalog.records.admin.access import SuperuserAdmin, never
from catalog.records.models import Site
from catalog.records.write.refreshing import refresh_file_addresses


@admin.register(Site)
class SiteAdmin(SuperuserAdmin):
    has_add_permission = has_delete_permission = never

    def save_model(self, request: HttpRequest, obj: Site, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        refresh_file_addresses()

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return redirect("admin:records_site_change", Site.load().pk)
