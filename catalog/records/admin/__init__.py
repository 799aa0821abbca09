from catalog.records.admin import collection, rejection, site

__all__ = ["collection", "rejection", "site"]
