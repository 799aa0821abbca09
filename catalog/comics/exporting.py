"""Exports that only comics have."""

from collections.abc import Iterable
from typing import IO

from catalog.db.bulk import batches
from catalog.formats import xml
from catalog.formats.marc import marcxml
from catalog.records.models import Record, Rendition


def write_marcxml(out: IO[bytes], records: Iterable[Record]) -> None:
    """Write records as one MARCXML `collection`, as library systems load it."""
    out.write(f"{xml.DECLARATION}{marcxml.COLLECTION_START}\n".encode())
    for page in batches(records, 1000):
        owners = {record.pk: record for record in page}
        found = Rendition.objects.filter(record__in=owners, prefix=marcxml.PREFIX)
        for rendition in found.exclude(body="").order_by("record"):
            rendition.record = owners[rendition.record_id]
            out.write(f"{rendition.metadata}\n".encode())
    out.write(f"{marcxml.COLLECTION_END}\n".encode())
