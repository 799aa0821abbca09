"""The admin's queue of rejected input."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from catalog.records.admin.access import OwnCollectionFilter, ReviewAdmin
from catalog.records.admin.reporting import report
from catalog.records.attention import Attention, attention
from catalog.records.kinds import all_kinds
from catalog.records.models import Collection, Door, Rejection
from catalog.records.submissions import Origin
from catalog.records.write.curation import recheck


class StateFilter(admin.SimpleListFilter):
    """Filters by state, and starts with what is waiting."""

    title = _("state")
    parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return Rejection.State.choices

    def value(self) -> str:
        return super().value() or Rejection.State.OPEN

    def choices(self, changelist: Any) -> Any:
        return list(super().choices(changelist))[1:]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(state=self.value())


def _waiting(user: Any) -> int:
    queue = Rejection.objects.filter(state=Rejection.State.OPEN)
    own = queue.filter(collection__in=Collection.objects.editable_by(user))
    return (queue if user.is_superuser else own).count()


attention.append(
    Attention(_("Rejected records to mend"), _waiting, "admin:records_rejection_changelist")
)


@admin.register(Rejection)
class RejectionAdmin(ReviewAdmin):
    list_display = ["subject_name", "first_error", "source", "collection", "received"]
    list_select_related = ["collection"]
    list_filter = [StateFilter, ("collection", OwnCollectionFilter), "door"]
    search_fields = ["label", "identifier", "file", "=run"]
    actions = ["check_again", "dismiss"]

    @admin.display(description=_("record"))
    def subject_name(self, rejection: Rejection) -> str:
        cells = " · ".join(filter(None, rejection.cells.values()))
        name = rejection.label or rejection.identifier or cells or rejection.place
        return name[:120] or str(_("(unreadable)"))

    @admin.display(description=_("problem"))
    def first_error(self, rejection: Rejection) -> str:
        return next((p.message for p in rejection.problems if p.severity == "error"), "")

    @admin.display(description=_("from"))
    def source(self, rejection: Rejection) -> str:
        return rejection.place.rpartition("/")[2] or rejection.get_door_display()

    @admin.action(description=_("Check again, and publish what passes"))
    def check_again(self, request: HttpRequest, queryset: QuerySet[Rejection]) -> None:
        report(request, recheck(queryset, Origin(Door.FILE, request.user)))

    @admin.action(description=_("Dismiss (the input is kept)"))
    def dismiss(self, request: HttpRequest, queryset: QuerySet[Rejection]) -> None:
        queryset.filter(state=Rejection.State.OPEN).update(state=Rejection.State.DISMISSED)

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        rejection = self.get_object(request, object_id)
        if rejection is None:
            raise Http404
        if request.method == "POST":
            action = self.dismiss if "dismiss" in request.POST else self.check_again
            action(request, Rejection.objects.filter(pk=rejection.pk))
            return redirect("admin:records_rejection_changelist")
        context = self.admin_site.each_context(request) | {
            "opts": self.opts,
            "title": self.subject_name(rejection),
            "rejection": rejection,
            "forms": self._forms_for(request, rejection),
        }
        return TemplateResponse(request, "admin/records/rejection/detail.html", context)

    def _forms_for(self, request: HttpRequest, rejection: Rejection) -> list[tuple[str, str]]:
        """List the forms in which to correct a rejection: any, if its kind is unknown."""
        if rejection.collection and rejection.collection.mirrored:
            return []
        return [
            (kind.label, reverse(f"admin:{kind.model._meta.label_lower.replace('.', '_')}_add"))
            for kind in all_kinds()
            if rejection.kind in ("", kind.name)
            and self.admin_site.is_registered(kind.model)
            and self.admin_site.get_model_admin(kind.model).has_add_permission(request)
        ]
