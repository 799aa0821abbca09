from django.db import models

from catalog.formats.attachments import EMBARGOED, LONGEST_NAME
from catalog.records.models.record import Record, TypedTable


class AttachedFile(TypedTable):
    """A typed copy of one of a record's attachments, to find records by their files."""

    record = models.ForeignKey(Record, models.PROTECT, related_name="attached")
    name = models.CharField(max_length=LONGEST_NAME)
    sha256 = models.CharField(max_length=64, db_index=True)
    role = models.CharField(max_length=10)
    access = models.CharField(max_length=10)
    embargo = models.CharField(max_length=10)

    class Meta:
        indexes = [
            models.Index(
                fields=["embargo"], name="file_by_embargo", condition=models.Q(access=EMBARGOED)
            )
        ]

    def __str__(self) -> str:
        return self.name
