"""The admin pages of documents."""

from catalog.documents.admin import document

__all__ = ["document"]
