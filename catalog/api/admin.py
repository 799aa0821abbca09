"""Editors make and revoke their own tokens; administrators, anyone's."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from catalog.api.models import Token
from catalog.records.addresses import absolute
from catalog.records.admin.access import EditorAdmin


@admin.register(Token)
class TokenAdmin(EditorAdmin):
    list_display = ["__str__", "user", "start", "created", "last_used", "expires", "valid"]
    list_select_related = ["user"]
    actions = ["revoke"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Token]:
        tokens = Token.objects.all()
        return tokens if request.user.is_superuser else tokens.filter(user=request.user.pk)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_view_permission(request)

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        if obj:
            return ["name", "expires", *self.get_readonly_fields(request, obj)]
        return ["name", "user", "expires"] if request.user.is_superuser else ["name", "expires"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["user", "start", "created", "last_used", "revoked"] if obj else []

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        return {"user": request.user.pk}

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if change:
            obj.save(update_fields=["name", "expires"])
            return
        obj.user = form.cleaned_data.get("user", request.user)
        obj.key = obj.issue()

    def response_add(
        self, request: HttpRequest, obj: Any, post_url_continue: str | None = None
    ) -> HttpResponse:
        """Show the new key on a page. A message would pass through a cookie or the session."""
        context = self.admin_site.each_context(request) | {
            "title": _("Your new token"),
            "key": obj.key,
            "api": absolute(request, "/api/v1/"),
        }
        return TemplateResponse(request, "admin/api/token/issued.html", context)

    @admin.display(description=_("valid"), boolean=True)
    def valid(self, token: Token) -> bool:
        return token.is_valid

    @admin.action(description=_("Revoke the selected tokens"))
    def revoke(self, request: HttpRequest, tokens: QuerySet[Token]) -> None:
        count = tokens.filter(revoked=None).update(revoked=timezone.now())
        self.message_user(request, _("Revoked: {count}.").format(count=count))
