from catalog.laws.admin import law

__all__ = ["law"]
