from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class FilesConfig(AppConfig):
    name = "catalog.files"
    verbose_name = _("Files")

    def ready(self) -> None:
        from catalog.files.embargoes import end_embargoes
        from catalog.files.storage import stored_among
        from catalog.records import jobs, lookups

        lookups.stored_files.append(stored_among)
        jobs.scheduled.append(jobs.Job("embargoes", 60, end_embargoes))
