from catalog.imports.admin import upload

__all__ = ["upload"]
