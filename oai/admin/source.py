from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import QuerySet, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from catalog.records.admin.access import EditorAdmin, remembered
from oai.admin.chart import BARS, RESULTS, chart
from oai.admin.forms import SourceForm, kind_choices
from oai.harvester.sources import add
from oai.models import Source
from oai.tasks import harvest_now

_CHOSEN = ["url", "kind", "set_spec", "prefix"]
_LEARNT = ["collection", "lists", "contact", "takes_seconds", "reports_deletions", "last_full"]


@admin.register(Source)
class SourceAdmin(EditorAdmin):
    """A collection's editors can watch, schedule and start its harvests."""

    form = SourceForm
    list_display = ["__str__", "url", "state", "published", "due"]
    list_filter = ["state"]
    list_select_related = ["collection"]
    search_fields = ["url", "collection__name"]
    ordering = ["collection__name", "pk"]
    actions = ["harvest_selected"]

    class Media:
        css = {"all": ["oai/admin.css"]}

    def get_queryset(self, request: HttpRequest) -> QuerySet[Source]:
        live = Sum("collection__shelves__live", default=0)
        return super().get_queryset(request).annotate(live=live)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        own = Source.objects.visible_to(request.user)
        return request.user.is_superuser or remembered(request, "has sources", own.exists)

    @admin.display(description=_("published records"), ordering="live")
    def published(self, source: Any) -> int:
        return source.live

    @admin.display(description=_("formats taken"))
    def lists(self, source: Source) -> str:
        return ", ".join(map(str, source.feeds.all()))

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        if obj is None:
            return [(None, {"fields": [*_CHOSEN, "interval"]})]
        return [
            (_("Schedule"), {"fields": ["interval", "full_every", "overlap"]}),
            (_("What is harvested"), {"fields": [*_CHOSEN, *_LEARNT]}),
        ]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        # The address decides where this server sends requests.
        return (_LEARNT if obj else []) + ([] if request.user.is_superuser else _CHOSEN)

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        if db_field.name == "kind":
            kwargs["widget"] = forms.Select(choices=kind_choices())
        if db_field.name == "url":
            kwargs["widget"] = forms.TextInput({"class": "wide"})
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def changeform_view(
        self,
        request: HttpRequest,
        object_id: str | None = None,
        form_url: str = "",
        extra_context: Any = None,
    ) -> HttpResponse:
        """Show or save the form outside the usual transaction.

        On SQLite that would hold the write lock while the provider answers.
        """
        return self._changeform_view(request, object_id, form_url, extra_context)  # type: ignore[attr-defined]

    def render_change_form(
        self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any
    ) -> Any:
        if source := kwargs.get("obj"):
            page = Paginator(source.harvests.all(), BARS).get_page(request.GET.get("p"))
            rows = [(each, [each.counts.get(name, 0) for name in RESULTS]) for each in page]
            context.update(page=page, history=rows, results=RESULTS, chart=chart(list(page)))
        return super().render_change_form(request, context, *args, **kwargs)

    def save_model(self, request: HttpRequest, obj: Source, form: Any, change: bool) -> None:
        if not change:
            add(obj, *form.examined)
            return
        # Only these: a harvest may be writing the others.
        changed = list(form.changed_data)
        if "interval" in changed or form.examined:
            obj.due = timezone.now() if obj.interval else None
            changed.append("due")
        obj.save(update_fields=changed)

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: Any = None) -> Any:
        if "_addanother" in request.POST:
            return super().response_add(request, obj, post_url_continue)
        self.message_user(request, _("“{name}” was added.").format(name=obj))
        return redirect("admin:oai_source_change", obj.pk)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Name only the sources on the confirmation page, and not their million sightings."""
        note = _("{name}, with its history. Its records stay published.")
        return [note.format(name=each) for each in objs], {}, set(), []

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(require_POST(self.harvest_view))
        return [path("<int:pk>/harvest/", view, name="oai_source_harvest"), *super().get_urls()]

    def harvest_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        if not self.has_change_permission(request):
            raise PermissionDenied
        source = get_object_or_404(self.get_queryset(request), pk=pk)
        # No more than were shown, whatever the provider does next.
        confirmed = source.held_back if "confirm" in request.POST else 0
        harvest_now.enqueue(source.pk, "full" in request.POST or bool(confirmed), confirmed)
        self.message_user(request, _("The harvest is about to start. Reload to follow it."))
        return redirect("admin:oai_source_change", source.pk)

    @admin.action(description=_("Harvest the selected sources now"), permissions=["change"])
    def harvest_selected(self, request: HttpRequest, queryset: QuerySet[Source]) -> None:
        for source in queryset:
            harvest_now.enqueue(source.pk)
        self.message_user(request, _("The harvests are about to start."))
