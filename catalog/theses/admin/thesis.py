"""The admin of a thesis, with its committee, abstracts and files."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.html import format_html_join
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from catalog.records.admin.forms import ContentInline
from catalog.records.admin.record import RecordAdmin
from catalog.theses.admin import content
from catalog.theses.admin.forms import AbstractForm, FileForm, MemberForm, ThesisForm
from catalog.theses.formats.people import inverted
from catalog.theses.models import Abstract, CommitteeMember, Thesis, ThesisFile


class CommitteeInline(ContentInline):
    model = CommitteeMember
    form = MemberForm
    extra = 1
    problem_fields = {"committee": "name"}


class AbstractInline(ContentInline):
    model = Abstract
    form = AbstractForm
    extra = 1


class FileInline(ContentInline):
    model = ThesisFile
    form = FileForm
    extra = 1
    problem_fields = {"url": "url"}


@admin.register(Thesis)
class ThesisAdmin(RecordAdmin):
    form = ThesisForm
    inlines = [CommitteeInline, AbstractInline, FileInline]
    list_display = ["heading", "first_author", "degree", "defended", "collection", "status"]
    list_filter = [*RecordAdmin.list_filter, "degree"]
    content_from = staticmethod(content.content_from)
    readonly_fields = ["kept_fields"]

    def layout(self, request: HttpRequest, obj: Any) -> Any:
        work = ["title", "other_title", "author", "language", "keywords", "pages", "visibility"]
        award = ["degree", "degree_name", "institution", "programme", "area", "date", "city"]
        rest = ["state", "country", "funders", "rights", "library", "call_number"]
        kept = ["kept_fields"] if obj and obj.data and obj.data.extras else []
        return [
            (None, {"fields": ["collection", "opened_at", *work]}),
            (_("Degree and defence"), {"fields": award}),
            (_("Further details"), {"fields": rest + kept, "classes": ["collapse"]}),
        ]

    @admin.display(description=_("author"))
    def first_author(self, thesis: Thesis) -> str:
        return Truncator(inverted(thesis.data.authors[0])).chars(60)

    @admin.display(description=_("year"), ordering="year")
    def defended(self, thesis: Thesis) -> str:
        return str(thesis.year or "")

    @admin.display(description=_("other fields of the source"))
    def kept_fields(self, thesis: Thesis) -> str:
        pairs = ((extra.name, extra.value) for extra in thesis.data.extras)
        return format_html_join("", "<div><code>{}</code> {}</div>", pairs)
