from django.contrib import admin

from catalog.records.admin.record import RecordAdmin
from maps.kind import NAMES, MapRecord
from maps.models import Map


@admin.register(Map)
class MapAdmin(RecordAdmin):
    fieldsets = [(None, {"fields": ["collection", "opened_at", *NAMES]})]

    def content_from(self, values, rows, previous):
        return MapRecord(*(values[name] for name in NAMES))
