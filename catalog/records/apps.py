from django.apps import AppConfig
from django.core import checks
from django.utils.translation import gettext, gettext_lazy

from catalog.formats.problems import translate_with


class RecordsConfig(AppConfig):
    name = "catalog.records"
    verbose_name = gettext_lazy("Catalog")

    def ready(self) -> None:
        from catalog.records.checks import check_kinds

        translate_with(gettext)
        checks.register(check_kinds, checks.Tags.models, "kinds")
