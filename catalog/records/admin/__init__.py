from catalog.records.admin import collection, conflict, rejection, site

__all__ = ["collection", "conflict", "rejection", "site"]
