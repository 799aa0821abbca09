"""The admin pages of comics."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, path
from django.utils.translation import gettext_lazy as _

from catalog.comics import labels
from catalog.comics.admin.forms import ComicForm, CreditForm
from catalog.comics.admin.names import names_page
from catalog.comics.fields import FIELDS
from catalog.comics.formats import record
from catalog.comics.formats.record import ComicRecord
from catalog.comics.models import Comic, Credit
from catalog.records.admin.forms import ContentInline, Rows
from catalog.records.admin.record import RecordAdmin


class CreditInline(ContentInline):
    model = Credit
    form = CreditForm
    extra = 2
    problem_fields = {"credits": "name"}


@admin.register(Comic)
class ComicAdmin(RecordAdmin):
    form = ComicForm
    inlines = [CreditInline]
    list_display = ["heading", "publisher", "date", "collection", "status"]
    problem_fields = {"collector": "collection"}
    fieldsets = [
        (None, {"fields": ["collection", "opened_at", "title", "subtitle", ("volume", "number")]}),
        (
            _("Publication"),
            {"fields": ["publishers", ("date", "date_presumed"), "languages", "country"]},
        ),
        (_("Codes and format"), {"fields": ["isbns", "issns", ("pages", "height", "colour")]}),
        (_("Description"), {"fields": ["characters", "other_titles", "rights", "notes"]}),
    ]

    @admin.display(description=labels.PUBLISHER)
    def publisher(self, comic: Comic) -> str:
        return ", ".join(comic.data.publishers)

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.names_view)
        return [path("names/", view, name="comics_comic_names"), *super().get_urls()]

    def names_view(self, request: HttpRequest) -> HttpResponse:
        return names_page(self, request)

    def content_from(self, values: dict[str, Any], rows: Rows, previous: Any) -> ComicRecord:
        credits = tuple(
            record.Credit(row["role"], row["name"], row["forename"], row["surname"])
            for row in rows[Credit]
        )
        return FIELDS.with_typed_row(ComicRecord(credits=credits), values)
