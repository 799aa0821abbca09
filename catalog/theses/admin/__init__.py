"""The admin pages of theses."""

from catalog.theses.admin import thesis

__all__ = ["thesis"]
