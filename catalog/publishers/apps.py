from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class PublishersConfig(AppConfig):
    name = "catalog.publishers"
    verbose_name = _("LexML network")
