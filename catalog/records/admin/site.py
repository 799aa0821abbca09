"""The admin page of the site's settings."""

from typing import Any

from django.contrib import admin
from django.db.models import URLField
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from catalog.formats.attachments import COVER
from catalog.records.addresses import public_address
from catalog.records.admin.access import SuperuserAdmin, never
from catalog.records.attention import Attention, attention
from catalog.records.models import AttachedFile, Site
from catalog.records.write.refreshing import refresh_file_addresses


@admin.register(Site)
class SiteAdmin(SuperuserAdmin):
    has_add_permission = has_delete_permission = never
    formfield_overrides = {URLField: {"assume_scheme": "https"}}

    def save_model(self, request: HttpRequest, obj: Site, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        refresh_file_addresses()

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return redirect("admin:records_site_change", Site.load().pk)


def _files_without_address(user: Any) -> int:
    is_wanted = user.is_superuser and not public_address()
    return AttachedFile.objects.exclude(role=COVER).count() if is_wanted else 0


attention.append(
    Attention(
        _("Files that harvesters miss until the site has a public address"),
        _files_without_address,
        "admin:records_site_changelist",
    )
)
