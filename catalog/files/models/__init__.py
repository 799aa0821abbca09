from catalog.files.models.damage import CheckProgress, DamagedFile
from catalog.files.models.derived import FilePage, FileText, Thumbnail
from catalog.files.models.stored import StoredFile

__all__ = ["CheckProgress", "DamagedFile", "FilePage", "FileText", "StoredFile", "Thumbnail"]
