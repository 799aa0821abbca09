"""The admin site: its titles, and the order of its sections."""

from typing import Any

from django.contrib import admin
from django.contrib.admin.apps import AdminConfig
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

# After the kinds come daily work, then set-up.
_DAILY = ("imports", "records")
_LAST = ("auth", "django_tasks_database")


# Django's Portuguese for these takes every noun as masculine (“O lei”), so we translate them too.
GENDER_FREE = (
    gettext_noop("The {name} “{obj}” was added successfully."),
    gettext_noop("The {name} “{obj}” was added successfully. You may add another {name} below."),
    gettext_noop("The {name} “{obj}” was changed successfully."),
    gettext_noop("The {name} “{obj}” was changed successfully. You may add another {name} below."),
    gettext_noop("The {name} “{obj}” was changed successfully. You may edit it again below."),
    gettext_noop("The %(name)s “%(obj)s” was deleted successfully."),
)


class CatalogAdminSite(admin.AdminSite):
    site_header = site_title = "Acervo"
    index_title = _("Curation")

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        # Django loads this module before any model.
        from catalog.records.kinds import all_kinds

        first = [*(kind.model._meta.app_label for kind in all_kinds()), *_DAILY]
        ranks = {label: rank - len(first) for rank, label in enumerate(first)}
        ranks |= dict.fromkeys(_LAST, 1)
        apps = super().get_app_list(request, app_label)
        return sorted(apps, key=lambda app: ranks.get(app["app_label"], 0))


class CatalogAdminConfig(AdminConfig):
    default_site = "catalog.records.admin_site.CatalogAdminSite"

    def ready(self) -> None:
        super().ready()
        from django.contrib.auth.models import Group

        # Collections name their editors; groups would grant nothing.
        admin.site.unregister(Group)
