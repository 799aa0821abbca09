from catalog.files.models.derived import FilePage, FileText, Thumbnail
from catalog.files.models.stored import StoredFile

__all__ = ["FilePage", "FileText", "StoredFile", "Thumbnail"]
