from catalog.comics.admin import collector, comic

__all__ = ["collector", "comic"]
