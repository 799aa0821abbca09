"""What imported files have said of records, and where that disagrees with an editor."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.records.models.record import LONGEST_KEY, Record


class SourceRow(models.Model):
    """What a row of a file said of a record. One is added whenever a row says something new."""

    record = models.ForeignKey(Record, models.PROTECT, "source_rows")
    # The file's name, as `sources.memory.source_name` shortens it.
    source = models.CharField(max_length=LONGEST_KEY)
    run = models.CharField(max_length=32, db_index=True)
    # The row's own natural key, by which it finds a record whose key was corrected.
    key = models.CharField(max_length=LONGEST_KEY)
    # The record's revision after this row.
    sequence = models.BigIntegerField()
    # The content as read, never the cells. Empty when it equals that revision's.
    content = models.TextField()
    # The row said that its owner no longer holds the thing.
    gone = models.BooleanField(default=False)
    # Made from a revision of a release that kept no rows, and may have read them differently.
    inherited = models.BooleanField(default=False)
    # For a rejected row that an editor mended: its fingerprint, and digests of its errors.
    mended = models.CharField(max_length=32, default="")
    excused = models.TextField(default="", editable=False)

    class Meta:
        indexes = [
            models.Index(fields=["key"], name="source_row_by_key"),
            models.Index(
                fields=["mended"], name="source_row_mended", condition=models.Q(mended__gt="")
            ),
        ]

    def __str__(self) -> str:
        return f"{self.source} {self.key}"


class Conflict(models.Model):
    """A field that both an editor and a file have changed. Choosing a side deletes it."""

    record = models.ForeignKey(
        Record, models.PROTECT, "conflicts", verbose_name=_("record"), db_index=False
    )
    field = models.CharField(max_length=100)
    received = models.DateTimeField(_("received"))
    run = models.CharField(max_length=32)
    file = models.TextField(_("file"))
    row = models.BigIntegerField(_("row"), null=True)
    # Whole contents, as JSON: what the file says, and what it said before the conflict.
    offered = models.TextField(default="", editable=False)
    earlier = models.TextField(default="", editable=False)

    class Meta:
        verbose_name = _("import conflict")
        verbose_name_plural = _("import conflicts")
        constraints = [models.UniqueConstraint(fields=["record", "field"], name="one_conflict")]

    def __str__(self) -> str:
        return f"{self.record}: {self.field}"

    @property
    def offered_content(self) -> Any:
        return self.record.handler.decode(self.offered or self.record.content)
