from catalog.settings import *  # noqa: F403
from catalog.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "maps"]
