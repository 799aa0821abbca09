from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ThesesConfig(AppConfig):
    name = "catalog.theses"
    verbose_name = _("Theses")

    def ready(self) -> None:
        from catalog.records.kinds import register
        from catalog.theses.kind import ThesisKind

        register(ThesisKind())
