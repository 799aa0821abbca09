"""What `check-links` found, by publisher."""

from typing import Any

from django.contrib import admin
from django.db.models import Count, OuterRef, QuerySet, Subquery
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from catalog.laws.linkcheck.checking import FAILING, current_checks
from catalog.laws.linkcheck.reasons import in_words
from catalog.laws.models import LinkCheck
from catalog.publishers.models import Publisher
from catalog.records.admin.access import ReviewAdmin, never, record_link
from catalog.records.attention import Attention, attention
from catalog.records.models import Collection


def _failing(user: Any) -> int:
    own = Collection.objects.editable_by(user)
    return current_checks().filter(verdict__in=FAILING, law__collection__in=own).count()


attention.append(Attention(_("Dead links"), _failing, "admin:laws_linkcheck_changelist"))


class VerdictFilter(admin.SimpleListFilter):
    title = _("result")
    parameter_name = "result"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return LinkCheck.Verdict.choices

    def choices(self, changelist: Any) -> Any:
        failing, *others = super().choices(changelist)
        return [failing | {"display": _("all that fail")}, *others]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(verdict__in=[self.value()] if self.value() else FAILING)


class PublisherFilter(admin.SimpleListFilter):
    title = _("publisher")
    parameter_name = "publisher"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        failing = model_admin.get_queryset(request).filter(verdict__in=FAILING)
        counted = failing.values_list("publisher", "publisher_name").annotate(Count("pk"))
        return [(str(number), f"{name or number} ({n})") for number, name, n in counted.order_by()]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        number = self.value() or ""
        return queryset.filter(publisher=number[:18]) if number.isdecimal() else queryset


@admin.register(LinkCheck)
class LinkCheckAdmin(ReviewAdmin):
    collection_lookup = "law__collection"
    list_display = ["record", "address", "published_by", "why", "since"]
    list_display_links = None
    list_select_related = ["law"]
    list_filter = [VerdictFilter, PublisherFilter]
    search_fields = ["url"]
    ordering = ["publisher", "law"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        names = Publisher.objects.filter(number=OuterRef("publisher")).values("name")[:1]
        rows = super().get_queryset(request) & current_checks()
        return rows.annotate(publisher_name=Subquery(names))

    has_change_permission = never

    @admin.display(description=_("record"))
    def record(self, check: LinkCheck) -> str:
        return record_link(check.law)

    @admin.display(description=_("address"), ordering="url")
    def address(self, check: LinkCheck) -> str:
        return format_html('<a href="{0}" rel="noopener noreferrer">{0}</a>', check.url)

    @admin.display(description=_("publisher"), ordering="publisher")
    def published_by(self, check: Any) -> Any:
        return check.publisher_name or check.publisher

    @admin.display(description=_("failing since"), ordering="failing_since")
    def since(self, check: LinkCheck) -> Any:
        return check.failing_since and check.failing_since.date()

    @admin.display(description=_("reason"), ordering="reason")
    def why(self, check: LinkCheck) -> str:
        return in_words(check.reason)
