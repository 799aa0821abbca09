from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.files.models.stored import StoredFile


class DamagedFile(models.Model):
    """A stored file whose copy was found missing or changed. The row goes when it is mended."""

    class Fault(models.TextChoices):
        MISSING = "missing", _("missing from the file store")
        CHANGED = "changed", _("damaged in the file store")

    file = models.OneToOneField(StoredFile, models.CASCADE, primary_key=True, related_name="damage")
    fault = models.CharField(_("problem"), max_length=10, choices=Fault)
    found = models.DateTimeField(_("found on"), auto_now_add=True)

    class Meta:
        verbose_name = _("damaged file")
        verbose_name_plural = _("damaged files")

    def __str__(self) -> str:
        return self.file_id


class CheckProgress(models.Model):
    """How far the scheduled check of the file store has come. There is one row."""

    started = models.DateTimeField()
    # The last SHA-256 checked in this round, and None once the round has ended.
    reached = models.CharField(max_length=64, null=True)  # noqa: DJ001

    def __str__(self) -> str:
        return self.reached or ""
