from catalog.theses.admin import thesis

__all__ = ["thesis"]
