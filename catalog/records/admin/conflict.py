"""The list of fields that both an editor and a file have changed, with a button for each side."""

from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html
from django.utils.text import Truncator, capfirst
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from catalog.records.admin.access import OwnCollectionFilter, ReviewAdmin, admin_origin
from catalog.records.admin.history import marked
from catalog.records.admin.reporting import report
from catalog.records.attention import Attention, attention
from catalog.records.models import Collection, Conflict
from catalog.records.write.conflicts import open_conflicts, take_files_values
from catalog.records.write.merging import contrast_field

_LIST = "admin:records_conflict_changelist"


def _waiting(user: Any) -> int:
    own = Collection.objects.editable_by(user)
    return open_conflicts().filter(record__collection__in=own).count()


attention.append(Attention(_("Import conflicts to settle"), _waiting, _LIST))


def _contrast(conflict: Conflict) -> tuple[str, str, str]:
    record = conflict.record
    return contrast_field(record.handler, record.data, conflict.offered_content, conflict.field)


@admin.register(Conflict)
class ConflictAdmin(ReviewAdmin):
    collection_lookup = "record__collection"
    list_display = ["subject", "sides"]
    list_display_links = None
    list_select_related = ["record"]
    list_filter = [("record__collection", OwnCollectionFilter)]
    ordering = ["pk"]
    sortable_by = ()
    actions = ["keep_records", "take_files"]
    list_per_page = 50
    show_facets = admin.ShowFacets.NEVER

    def get_queryset(self, request: HttpRequest) -> QuerySet[Conflict]:
        return super().get_queryset(request) & open_conflicts()

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        title = _("Changed both in the catalog and in a file: choose which value stays")
        return super().changelist_view(request, {"title": title})

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        return redirect(_LIST)

    @admin.display(description=_("record"))
    def subject(self, conflict: Conflict) -> str:
        record = conflict.record
        return format_html(
            '<a href="{}">{}</a><br><strong>{}</strong>',
            record.admin_url,
            Truncator(str(record)).chars(100),
            capfirst(_contrast(conflict)[0]),
        )

    @admin.display(description=_("values"))
    def sides(self, conflict: Conflict) -> str:
        _label, kept, offered = _contrast(conflict)
        context = {
            "conflict": conflict,
            "kept": marked(offered, kept, shows_removed=False),
            "offered": marked(kept, offered, shows_removed=False),
            "url": reverse("admin:records_conflict_settle", args=[conflict.pk]),
        }
        return render_to_string("admin/records/conflict_sides.html", context)

    @admin.action(description=_("Keep the catalog's values"))
    def keep_records(self, request: HttpRequest, queryset: QuerySet[Conflict]) -> None:
        count, _by_model = queryset.delete()
        messages.success(request, _("The catalog's values were kept: {count}.").format(count=count))

    @admin.action(description=_("Take the file's values"))
    def take_files(self, request: HttpRequest, queryset: QuerySet[Conflict]) -> None:
        origin = admin_origin(request, note=str(_("Took the file's value in a conflict")))
        report(request, take_files_values(queryset, origin))

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(require_POST(self.settle_view))
        return [path("<int:pk>/settle/", view, name="records_conflict_settle"), *super().get_urls()]

    def settle_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        chosen = self.get_queryset(request).filter(pk=pk)
        sides = {"record": self.keep_records, "file": self.take_files}
        if not chosen.exists():
            messages.warning(request, _("That conflict has already been settled."))
        elif side := sides.get(request.POST.get("side", "")):
            side(request, chosen)
        return redirect(_LIST)
