from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class FilesConfig(AppConfig):
    name = "catalog.files"
    verbose_name = _("Files")

    def ready(self) -> None:
        from catalog.files.embargoes import end_embargoes
        from catalog.files.storage import remove_leftovers, stored_among
        from catalog.files.verifying import check_some
        from catalog.records import jobs, lookups

        lookups.stored_files.append(stored_among)
        jobs.scheduled.append(jobs.Job("embargoes", 60, end_embargoes))
        jobs.scheduled.append(jobs.Job("checksums", 60, check_some))
        jobs.scheduled.append(jobs.Job("leftovers", 3600, remove_leftovers, each_node=True))
