from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.imports.schedules import Scheduled
from catalog.records.models import Collection


class KitDatabase(Scheduled):
    # Without user name or password, so it can be shown.
    name = models.TextField(_("database"), unique=True)
    # Kept only while there is a schedule.
    url = models.TextField(blank=True, editable=False)
    collection = models.ForeignKey(Collection, models.PROTECT, "kits", verbose_name=_("collection"))
    synced = models.DateTimeField(_("last read"), null=True)
    # Why the last run failed, or held deletions back.
    trouble = models.TextField(_("trouble"), blank=True)

    class Meta:
        verbose_name = _("Kit database")
        verbose_name_plural = _("Kit databases")

    def __str__(self) -> str:
        return self.name


class KitRow(models.Model):
    """A row of `registro_item` as it was last read."""

    database = models.ForeignKey(KitDatabase, models.CASCADE, "rows", db_index=False)
    identifier = models.TextField()
    # Of everything that is taken from the row. Empty while it is rejected, to be checked again.
    digest = models.CharField(max_length=32)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["database", "identifier"], name="one_kit_row")
        ]

    def __str__(self) -> str:
        return self.identifier
