"""The admin pages of collections, conflicts, rejections and the site, and those kinds share."""

from catalog.records.admin import collection, conflict, rejection, site

__all__ = ["collection", "conflict", "rejection", "site"]
