from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.formats.attachments import LONGEST_NAME


class StoredFile(models.Model):
    """Bytes that are whole in the file store. The row is written after them."""

    sha256 = models.CharField("SHA-256", max_length=64, primary_key=True)
    size = models.BigIntegerField(_("size"))
    media_type = models.CharField(_("type"), max_length=100)
    # The name under which it first came, to report a file that only history holds.
    name = models.CharField(max_length=LONGEST_NAME, default="")
    # Of a text file.
    charset = models.CharField(max_length=20, default="")
    stored = models.DateTimeField(_("stored"), auto_now_add=True)

    class Meta:
        verbose_name = _("stored file")
        verbose_name_plural = _("stored files")

    def __str__(self) -> str:
        return self.sha256
