from typing import Any

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class OaiConfig(AppConfig):
    name = "oai"
    verbose_name = _("Harvesting")

    def ready(self) -> None:
        from catalog.records import jobs
        from catalog.records.attention import Attention, attention
        from oai.harvester.scheduling import harvest_due
        from oai.models import Source

        jobs.scheduled.append(jobs.Job("harvest", 30, harvest_due))
        labels = {
            Source.State.FAILED: _("sources whose last harvest failed"),
            Source.State.HELD: _("sources with deletions to confirm"),
        }
        for state, label in labels.items():

            def count(user: Any, state: str = state) -> int:
                return Source.objects.visible_to(user).filter(state=state).count()

            attention.append(
                Attention(label, count, "admin:oai_source_changelist", f"state__exact={state}")
            )
