"""The admin's list of damaged files, with the records that hold them."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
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
    list_display_links = None
    list_select_related = ["file"]
    fields = ["fault"]
    ordering = ["-found"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return _damaged(request.user)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return super().changelist_view(request, {"title": _TITLE, **(extra_context or {})})

    def get_list_display(self, request: HttpRequest) -> Any:
        @admin.display(description=_("file and record"))
        def held_by(damaged: DamagedFile) -> str:
            uses = _uses(request.user).filter(sha256=damaged.pk).select_related("record")
            links = ((u.name, u.record.admin_url, u.record) for u in uses[:_MOST_RECORDS])
            listed = format_html_join("", '<div>{} — <a href="{}">{}</a></div>', links)
            return listed or _("{name} (no record holds it now)").format(name=damaged.file.name)

        return [held_by, "fault", "found"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
