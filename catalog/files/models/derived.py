"""What the worker makes of a stored file. A row that is deleted is made again."""

from django.db import models
from django.utils import timezone


class State(models.TextChoices):
    WAITING = "waiting"
    # The text that the file has is read, and its scanned pages wait for OCR.
    SCANS = "scans"
    DONE = "done"


class Derived(models.Model):
    """A file's place in a queue of work, and how that work ended."""

    sha256 = models.CharField(max_length=64, primary_key=True)
    media_type = models.CharField(max_length=100)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    # Why not all of the file could be read: one of `formats.documents.causes`.
    cause = models.CharField(max_length=20, blank=True)
    # Turns that began since the last one that ended.
    attempts = models.PositiveSmallIntegerField(default=0)
    due = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True
        indexes = [models.Index(fields=["state", "due"], name="%(class)s_queue")]

    def __str__(self) -> str:
        return self.sha256


class FileText(Derived):
    """How far a file's text has been read. The counts are those of its pages' rows."""

    pages = models.PositiveIntegerField(default=0)
    scans = models.PositiveIntegerField(default=0)
    # Pages that the reader failed on.
    skipped = models.PositiveIntegerField(default=0)
    characters = models.PositiveIntegerField(default=0)


class FilePage(models.Model):
    """The text of one page, or of a few paragraphs of a file that has no pages."""

    file = models.ForeignKey(FileText, models.CASCADE, db_index=False)
    number = models.PositiveIntegerField()
    text = models.TextField(blank=True)
    # True until OCR has read it.
    is_scan = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["file", "number"], name="one_row_a_page")]

    def __str__(self) -> str:
        return f"{self.file_id} {self.number}"


class Thumbnail(Derived):
    """A small JPEG of a picture or of a PDF's first page. Empty if none could be made."""

    image = models.BinaryField(default=b"")
