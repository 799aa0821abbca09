from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class LawsConfig(AppConfig):
    name = "catalog.laws"
    verbose_name = _("Legislation")

    def ready(self) -> None:
        from catalog.laws.kind import LawKind
        from catalog.records.kinds import register

        register(LawKind())
