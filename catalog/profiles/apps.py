from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ProfilesConfig(AppConfig):
    name = "catalog.profiles"
    verbose_name = _("Profiles and vocabularies")
