from django.apps import AppConfig
from django.conf import settings
from django.utils.translation import gettext_lazy as _


class LawsConfig(AppConfig):
    name = "catalog.laws"
    verbose_name = _("Legislation")

    def ready(self) -> None:
        from catalog.laws.amending.suggesting import follow_texts
        from catalog.laws.force.updating import expire_acts, follow_repealing_texts
        from catalog.laws.kind import LawKind
        from catalog.laws.linkcheck.checking import check_on_schedule
        from catalog.laws.suggesting import catch_up
        from catalog.laws.text.citing import index_citations
        from catalog.laws.text.following import NewTexts, split_for_command
        from catalog.laws.text.stored import text_changed
        from catalog.records import jobs
        from catalog.records.kinds import register

        register(LawKind())
        text_changed.append(index_citations)
        text_changed.append(follow_texts)
        text_changed.append(follow_repealing_texts)
        jobs.updaters += [split_for_command, catch_up]
        jobs.scheduled.append(jobs.Job("law texts", 1, NewTexts(), each_node=True))
        jobs.scheduled.append(jobs.Job("suggestions", 2, catch_up, each_node=True))
        jobs.updaters.insert(0, expire_acts)
        jobs.scheduled.append(jobs.Job("end dates", 1, expire_acts, each_node=True))
        if settings.ACERVO_LINK_CHECK_DAYS:
            jobs.scheduled.append(jobs.Job("links", 3600, check_on_schedule))
