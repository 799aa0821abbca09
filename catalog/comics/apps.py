from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ComicsConfig(AppConfig):
    name = "catalog.comics"
    verbose_name = _("Comics")

    def ready(self) -> None:
        from catalog.comics.kind import ComicKind
        from catalog.records.kinds import register

        register(ComicKind())
