"""The admin of any kind of record: list, withdraw, restore, history, preview."""

from typing import Any

from django.contrib import admin
from django.contrib.admin.views.main import ORDER_VAR, PAGE_VAR
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import QuerySet, Sum
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from catalog.formats import xml
from catalog.records.admin.access import OwnCollectionFilter, admin_origin, never, remembered
from catalog.records.admin.editing import EditingAdmin
from catalog.records.admin.history import with_differences
from catalog.records.admin.panels import panels
from catalog.records.admin.reporting import report
from catalog.records.lookups import find_records
from catalog.records.models import Collection, Record, Shelf, Status
from catalog.records.write import curation

__all__ = ["RecordAdmin"]

_REVISIONS_A_PAGE = 25
_COUNTED_EXACTLY = 5000
_BY_STATUS, _BY_COLLECTION = "status__exact", "collection__id__exact"


class RecordAdmin(EditingAdmin):
    """The admin of one kind of record.

    A kind adds `fieldsets` (with `collection` and `opened_at`), `inlines` and `content_from`.
    """

    change_form_template = "admin/records/record_form.html"
    list_display: Any = ["heading", "collection", "status", "datestamp"]
    list_select_related = ["collection"]
    list_filter = ["status", ("collection", OwnCollectionFilter)]
    # Only to show the box: the search index answers.
    search_fields = ["label"]
    ordering = ["-kind", "-sequence"]
    actions: Any = ["withdraw", "restore"]
    save_as = True
    show_full_result_count = False
    show_facets = admin.ShowFacets.NEVER
    list_per_page = 50
    view_on_site = False

    @admin.display(description=_("title"))
    def heading(self, record: Record) -> str:
        return Truncator(str(record)).chars(120)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        """List the kind's records, with implied conditions that lead to an index."""
        rows, name = super().get_queryset(request), self.kind.name
        if Status.LIVE not in request.GET.getlist(_BY_STATUS, [Status.LIVE]):
            return rows.filter(kind=name).exclude(status=Status.LIVE)
        if request.user.is_superuser and request.GET.keys() <= {PAGE_VAR, _BY_STATUS}:
            # Given an equality, a planner walks through other kinds or sorts all of this one.
            return rows.filter(kind__range=(name, name))
        return rows.filter(kind=name)

    def get_paginator(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        paginator: Any = super().get_paginator(request, *args, **kwargs)
        # Counting many rows is slower than the rest of the page.
        if (total := self._on_the_shelves(request)) > _COUNTED_EXACTLY:
            paginator.count = total
        return paginator

    def _on_the_shelves(self, request: HttpRequest) -> int:
        """Count the list from the stored totals; 0 if they cannot tell."""
        asked = {name: value for name, value in request.GET.items() if value}
        is_live = asked.get(_BY_STATUS) == Status.LIVE
        known = {ORDER_VAR, PAGE_VAR, _BY_COLLECTION, *[_BY_STATUS] * is_live}
        if asked.keys() - known or any(len(values) > 1 for _, values in request.GET.lists()):
            return 0
        own = Collection.objects.editable_by(request.user)
        if _BY_COLLECTION in asked:
            own = own.filter(pk=str(asked[_BY_COLLECTION]))
        shelves = Shelf.objects.filter(kind=self.kind.name, collection__in=own)
        return int(shelves.aggregate(n=Sum("live" if is_live else "total", default=0))["n"])

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        own = self.kind.curation.collections(Collection.objects.editable_by(request.user))
        return request.user.is_superuser or remembered(request, self.kind.name, own.exists)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        locked = obj and (obj.collection.mirrored or obj.status == Status.DELETED)
        # A form opened before the withdrawal is still answered, with the usual warning.
        reopened = obj and "opened_at" in request.POST and not obj.collection.mirrored
        return self.has_view_permission(request) and (not locked or bool(reopened))

    has_delete_permission = never

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Any], search_term: str
    ) -> tuple[QuerySet[Any], bool]:
        if not (text := search_term.strip()):
            return queryset, False
        own = Collection.objects.editable_by(request.user).values_list("pk", flat=True)
        ids = list(Record.objects.filter(identifier=text).values_list("pk", flat=True))
        ids = ids or find_records(
            text, self.kind.name, None if request.user.is_superuser else list(own)
        )
        return queryset.filter(pk__in=ids), False

    @admin.action(description=_("Withdraw the selected records"), permissions=["change"])
    def withdraw(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        report(request, curation.withdraw(self._each(queryset), admin_origin(request)))

    @admin.action(description=_("Restore the selected records"), permissions=["change"])
    def restore(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        report(request, curation.restore(self._each(queryset), admin_origin(request)))

    def _each(self, queryset: QuerySet[Any]) -> Any:
        """Iterate by id, since writing moves records in the list's own order."""
        return queryset.order_by("pk").iterator()

    def get_urls(self) -> list[URLPattern]:
        views = {
            "withdraw": require_POST(self.withdraw_view),
            "restore": require_POST(self.restore_view),
            "revert": require_POST(self.revert_view),
            "xml": self.xml_view,
        }
        stem = self.opts.label_lower.replace(".", "_")
        own = [
            path(f"<int:pk>/{name}/", self.admin_site.admin_view(view), name=f"{stem}_{name}")
            for name, view in views.items()
        ]
        own += [url for panel in panels if panel.suits(self.kind) for url in panel.urls(self)]
        return own + super().get_urls()

    def _record(self, request: HttpRequest, pk: int | str) -> Record:
        if not self.has_view_permission(request):
            raise PermissionDenied
        record = self.get_object(request, str(pk))
        if record is None:
            raise Http404
        return record

    def _page(
        self, request: HttpRequest, name: str, record: Record, **context: Any
    ) -> HttpResponse:
        context |= self.admin_site.each_context(request) | {"opts": self.opts, "record": record}
        return TemplateResponse(request, f"admin/records/{name}.html", context)

    def withdraw_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        record = self._record(request, pk)
        report(request, curation.withdraw([record], admin_origin(request)))
        return redirect(record.admin_url)

    def restore_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        record = self._record(request, pk)
        report(request, curation.restore([record], admin_origin(request)))
        return redirect(record.admin_url)

    def revert_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        record = self._record(request, pk)
        number = request.POST.get("revision", "")
        if not (number.isascii() and number.isdigit()):
            raise Http404
        revision = get_object_or_404(record.revisions.exclude(content=""), pk=number)
        note = _("Reverted to the version of {when}").format(
            when=f"{revision.at:%Y-%m-%d %H:%M:%S}"
        )
        report(request, [curation.revert(revision, admin_origin(request, note=note))])
        return redirect(record.admin_url)

    def history_view(
        self, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> HttpResponse:
        record = self._record(request, object_id)
        revisions = record.revisions.order_by("-sequence")
        page = Paginator(revisions, _REVISIONS_A_PAGE).get_page(request.GET.get("p"))
        shown = list(page)
        earlier = revisions.filter(sequence__lt=shown[-1].sequence).first()
        entries = with_differences(self.kind, shown, earlier.content if earlier else "")
        return self._page(
            request, "history", record, title=_("History"), page=page, entries=list(entries)
        )

    def xml_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        record = self._record(request, pk)
        renditions = record.renditions.exclude(body="").order_by("-prefix")
        documents = [(each.prefix, xml.indented(each.metadata)) for each in renditions]
        return self._page(
            request, "xml", record, title=_("What harvesters receive"), documents=documents
        )
