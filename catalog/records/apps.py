from django.apps import AppConfig
from django.utils.translation import gettext, gettext_lazy

from catalog.formats.problems import translate_with


class RecordsConfig(AppConfig):
    name = "catalog.records"
    verbose_name = gettext_lazy("Catalog")

    def ready(self) -> None:
        translate_with(gettext)
