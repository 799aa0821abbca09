"""The admin pages of comics and collectors."""

from catalog.comics.admin import collector, comic

__all__ = ["collector", "comic"]
