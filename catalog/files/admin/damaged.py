"""The admin's list of damaged files, with the records that hold them."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet, Window
from django.db.models.functions import RowNumber
from django.http import HttpRequest
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from catalog.files.models import DamagedFile
from catalog.records.admin.access import EditorAdmin
from catalog.records.attention import Attention, attention
from catalog.records.models import AttachedFile, Collection

_TITLE = _("Damaged files to upload again")
_MOST_RECORDS = 20


def _uses(user: Any) -> QuerySet[AttachedFile]:
    return AttachedFile.objects.filter(record__collection__in=Collection.objects.editable_by(user))


def _damaged(user: Any) -> QuerySet[DamagedFile]:
    """A superuser also sees the files that only history names."""
    files = DamagedFile.objects.all()
    return files if user.is_superuser else files.filter(pk__in=_uses(user).values("sha256"))


attention.append(
    Attention(
        _TITLE,
        lambda user: _damaged(user).count(),
        "admin:files_damagedfile_changelist",
    )
)


@admin.register(DamagedFile)
class DamagedFileAdmin(EditorAdmin):
    list_display = ["held_by", "fault", "found"]
    list_display_links = None
    list_select_related = ["file"]
    fields = ["fault"]
    ordering = ["-found"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return _damaged(request.user)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return super().changelist_view(request, {"title": _TITLE, **(extra_context or {})})

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        """Give each file of the page its first `uses`, in one query."""
        page: Any = super().get_changelist_instance(request)
        uses = _uses(request.user).filter(sha256__in=[each.pk for each in page.result_list])
        ranked = uses.annotate(rank=Window(RowNumber(), "sha256", "pk")).select_related("record")
        first = list(ranked.filter(rank__lte=_MOST_RECORDS))
        for damaged in page.result_list:
            damaged.uses = [use for use in first if use.sha256 == damaged.pk]
        return page

    @admin.display(description=_("file and record"))
    def held_by(self, damaged: Any) -> str:
        links = ((use.name, use.record.admin_url, use.record) for use in damaged.uses)
        listed = format_html_join("", '<div>{} — <a href="{}">{}</a></div>', links)
        return listed or _("{name} (no record holds it now)").format(name=damaged.file.name)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
