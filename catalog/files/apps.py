from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class FilesConfig(AppConfig):
    name = "catalog.files"
    verbose_name = _("Files")

    def ready(self) -> None:
        from catalog.files.embargoes import end_embargoes
        from catalog.files.pending import NewFiles, read_for_command, read_scans
        from catalog.files.storage import remove_leftovers, stored_among
        from catalog.files.verifying import check_some
        from catalog.records import jobs, lookups

        lookups.stored_files.append(stored_among)
        # First, so that the index then finds the texts.
        jobs.updaters.insert(0, read_for_command)
        # Any node may take a turn; the queues have locks of their own.
        jobs.scheduled.append(jobs.Job("file texts", 1, NewFiles(), each_node=True))
        jobs.scheduled.append(jobs.Job("scans", 5, read_scans, each_node=True))
        jobs.scheduled.append(jobs.Job("embargoes", 60, end_embargoes))
        jobs.scheduled.append(jobs.Job("checksums", 60, check_some))
        jobs.scheduled.append(jobs.Job("leftovers", 3600, remove_leftovers, each_node=True))
