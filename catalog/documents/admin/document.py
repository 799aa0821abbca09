"""The read-only admin pages of documents."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from catalog.documents.models import Document
from catalog.records.admin.access import never
from catalog.records.admin.record import RecordAdmin


@admin.register(Document)
class DocumentAdmin(RecordAdmin):
    """Shows documents, which are edited at their source, and withdraws or restores them."""

    list_display = ["heading", "creator", "date", "collection", "status", "datestamp"]

    has_add_permission = never

    def statements(self, document: Document) -> str:
        """List the document's values, under the name that version 0.1.0 had for this."""
        return self.listed_values(document)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return obj is None and super().has_change_permission(request)
