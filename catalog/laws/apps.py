from django.apps import AppConfig
from django.conf import settings
from django.utils.translation import gettext_lazy as _


class LawsConfig(AppConfig):
    name = "catalog.laws"
    verbose_name = _("Legislation")

    def ready(self) -> None:
        from catalog.laws.kind import LawKind
        from catalog.laws.linkcheck.checking import check_on_schedule
        from catalog.laws.suggesting import catch_up
        from catalog.records import hooks
        from catalog.records.kinds import register

        register(LawKind())
        hooks.followers.append(catch_up)
        hooks.jobs.append(hooks.Job("suggestions", 2, catch_up, each_node=True))
        if settings.ACERVO_LINK_CHECK_DAYS:
            hooks.jobs.append(hooks.Job("links", 3600, check_on_schedule))
