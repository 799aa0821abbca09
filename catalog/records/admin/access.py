"""Who may use which admin page. Django's per-model permissions play no part."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html

from catalog.records.models import Collection, Door, Record
from catalog.records.submissions import Origin


def admin_origin(request: HttpRequest, **options: Any) -> Origin:
    """Make the origin of a write that the request's user makes in the admin."""
    return Origin(Door.ADMIN, request.user, keep_rejections=False, **options)


def remembered(request: HttpRequest, name: str, answer: Any) -> Any:
    """Call `answer` once a request: the admin asks about permissions dozens of times a page."""
    answers = vars(request).setdefault("_acervo_answers", {})
    if name not in answers:
        answers[name] = answer()
    return answers[name]


def never(self: Any, request: HttpRequest, obj: Any = None) -> bool:
    """Refuse everyone, as in `has_add_permission = never`."""
    return False


def record_link(record: Record) -> str:
    """Link to a record's edit page, by its title."""
    return format_html('<a href="{}">{}</a>', record.admin_url, record)


class SuperuserAdmin(admin.ModelAdmin):
    """A page that only superusers may use."""

    def _is_permitted(self, request: HttpRequest, *args: Any, **kwargs: Any) -> bool:
        return self.has_view_permission(request)

    has_module_permission = has_add_permission = _is_permitted
    has_change_permission = has_delete_permission = _is_permitted

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.is_active and request.user.is_superuser


class EditorAdmin(admin.ModelAdmin):
    """Editors view and change the rows of their own collections; only superusers add or delete."""

    # The look-up from this model to its collection.
    collection_lookup = "collection"

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        rows = super().get_queryset(request)
        if request.user.is_superuser:
            return rows
        own = Collection.objects.editable_by(request.user)
        return rows.filter(**{f"{self.collection_lookup}__in": own})

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        own = Collection.objects.editable_by(request.user)
        return request.user.is_superuser or remembered(request, "is editor", own.exists)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_view_permission(request)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return request.user.is_superuser

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.is_superuser


class ReviewAdmin(EditorAdmin):
    """A list that the catalog fills for editors to review. Nobody adds or deletes its rows."""

    has_add_permission = has_delete_permission = never
    show_full_result_count = False


class OwnCollectionFilter(admin.RelatedFieldListFilter):
    """Filters by collection, offering only the user's own."""

    def field_choices(self, field: Any, request: HttpRequest, model_admin: Any) -> list[Any]:
        return list(Collection.objects.editable_by(request.user).values_list("pk", "name"))
