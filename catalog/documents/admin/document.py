"""The read-only admin pages of documents."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _

from catalog.documents.models import Document
from catalog.records.admin.access import never
from catalog.records.admin.record import RecordAdmin


@admin.register(Document)
class DocumentAdmin(RecordAdmin):
    """Shows documents, which are edited at their source, and withdraws or restores them."""

    list_display = ["heading", "creator", "date", "collection", "status", "datestamp"]
    fields = readonly_fields = ("collection", "datestamp", "statements")

    @admin.display(description=_("Dublin Core"))
    def statements(self, document: Document) -> str:
        pairs = self.kind.curation.describe(document.data)
        rows = format_html_join("", "<dt>{}</dt><dd>{}</dd>", pairs)
        return format_html('<dl class="differences">{}</dl>', rows)

    has_add_permission = never

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return obj is None and super().has_change_permission(request)
