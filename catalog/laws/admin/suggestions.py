"""Suggested relationships, accepted or dismissed in bulk."""

from typing import Any

from django.contrib import admin
from django.contrib.admin.views.main import ChangeList
from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from catalog.formats.urn import canonical
from catalog.laws import suggesting
from catalog.laws.admin.targets import target_label
from catalog.laws.works import Works
from catalog.records.admin.access import OwnCollectionFilter, ReviewAdmin, admin_origin, record_link
from catalog.records.admin.reporting import report
from catalog.records.attention import Attention, attention
from catalog.records.models import Collection, Record, Status
from catalog.relationships.labels import LABELS
from catalog.relationships.models import Suggestion


def _actionable(user: Any) -> Exists:
    """Match suggestions on the user's published records, except harvested ones.

    It is a subquery, since a join would start from all the records.
    """
    own = Collection.objects.editable_by(user).filter(mirrored=False)
    return Exists(
        Record.objects.filter(pk=OuterRef("record"), status=Status.LIVE, collection__in=own)
    )


def _waiting(user: Any) -> int:
    return Suggestion.objects.filter(_actionable(user), dismissed=False).count()


_LIST = "admin:relationships_suggestion_changelist"
attention.append(Attention(_("Suggested relationships to review"), _waiting, _LIST))


class ReviewFilter(admin.SimpleListFilter):
    title = _("state")
    parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("dismissed", _("dismissed"))]

    def choices(self, changelist: Any) -> Any:
        waiting, *others = super().choices(changelist)
        return [waiting | {"display": _("waiting")}, *others]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(dismissed=self.value() == "dismissed")


class TypeFilter(admin.SimpleListFilter):
    """Filters by relationship, offering only the types that have been suggested."""

    title = _("relationship")
    parameter_name = "type"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        used = set(Suggestion.objects.values_list("type", flat=True).order_by().distinct())
        return [(name, labels[0]) for name, labels in LABELS.items() if name in used]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(type=self.value()) if self.value() else queryset


class _WithTargets(ChangeList):
    def get_results(self, request: HttpRequest) -> None:
        """Look the whole page's targets up at once."""
        super().get_results(request)
        targets = {row: canonical(row.target) for row in self.result_list}
        works = Works(filter(None, targets.values()))
        for row, target in targets.items():
            row.matches = len(works.named_by(target)) if target else 0


@admin.register(Suggestion)
class SuggestionAdmin(ReviewAdmin):
    collection_lookup = "record__collection"
    list_display = ["source", "type", "document", "summary"]
    list_display_links = ["type"]
    list_select_related = ["record__law"]
    list_filter = [ReviewFilter, TypeFilter, ("record__collection", OwnCollectionFilter)]
    search_fields = ["record__label", "wording"]
    actions = ["accept", "accept_and_extend", "dismiss", "reconsider"]
    fields = ["source", "summary", "type", "document"]
    readonly_fields = ["source", "summary", "document"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).filter(_actionable(request.user))

    def get_changelist(self, request: HttpRequest, **kwargs: Any) -> type[ChangeList]:
        return _WithTargets

    def has_extend_permission(self, request: HttpRequest) -> bool:
        return request.user.is_superuser

    @admin.display(description=_("record"))
    def source(self, suggestion: Suggestion) -> str:
        return record_link(suggestion.record)

    @admin.display(description=_("ementa"))
    def summary(self, suggestion: Suggestion) -> str:
        return Truncator(suggestion.record.law.summary).chars(400)

    @admin.display(description=_("document"))
    def document(self, suggestion: Suggestion) -> str:
        matches = getattr(suggestion, "matches", 1)
        note = {0: _("not in this catalog"), 1: ""}.get(matches, _("several documents match"))
        path, label = reverse("urn", args=[suggestion.target]), target_label(suggestion.target)
        return format_html('<a href="{}">{}</a> <em>{}</em>', path, label, note)

    @admin.action(description=_("Accept, and publish the relationships"))
    def accept(self, request: HttpRequest, queryset: QuerySet[Any], extend: bool = False) -> None:
        note = str(_("Suggested relationships accepted"))
        origin = admin_origin(request, note=note, extend_profile=extend)
        report(request, suggesting.accept(queryset, origin))

    @admin.action(description=_("Accept, extending the profile if needed"), permissions=["extend"])
    def accept_and_extend(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        self.accept(request, queryset, extend=True)

    @admin.action(description=_("Dismiss"))
    def dismiss(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        count = queryset.update(dismissed=True)
        done = ngettext(
            "%(count)d suggestion dismissed.", "%(count)d suggestions dismissed.", count
        )
        self.message_user(request, done % {"count": count})

    @admin.action(description=_("Bring back for review"))
    def reconsider(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        queryset.update(dismissed=False)
