from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ImportsConfig(AppConfig):
    name = "catalog.imports"
    verbose_name = _("Import")

    def ready(self) -> None:
        from catalog.imports.cleanup import forget_unused_files
        from catalog.records import jobs

        jobs.scheduled.append(jobs.Job("forget unused uploads", 3600, forget_unused_files))
