from typing import Any

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class KitConfig(AppConfig):
    name = "catalog.imports.kit"
    verbose_name = _("LexML Kit")

    def ready(self) -> None:
        from catalog.imports.kit.models import KitDatabase
        from catalog.imports.kit.syncing import sync_due
        from catalog.records import jobs
        from catalog.records.attention import Attention, attention

        def failing(user: Any) -> int:
            return KitDatabase.objects.exclude(trouble="").count() if user.is_superuser else 0

        jobs.scheduled.append(jobs.Job("kit-sync", 20, sync_due))
        attention.append(
            Attention(_("Kit databases in trouble"), failing, "admin:kit_kitdatabase_changelist")
        )
