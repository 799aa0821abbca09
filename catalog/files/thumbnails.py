"""Finds and serves the thumbnails of covers and of PDFs' first pages."""

from collections.abc import Iterable

from catalog.files.access import public_files
from catalog.files.models import Thumbnail
from catalog.files.models.derived import State
from catalog.formats.attachments import COVER, TEXT, Attachment
from catalog.records.addresses import file_path
from catalog.records.models import Record


def thumbnail_path(record: Record) -> str:
    """Return the address of the thumbnail of a record's public cover, or else of its first PDF."""
    return thumbnail_paths([record])[record.pk]


def thumbnail_paths(records: Iterable[Record]) -> dict[int, str]:
    """Return each record's `thumbnail_path` by id, "" where it has none, in at most one query."""
    candidates = {record.pk: _candidates(record) for record in records}
    hashes = {file.sha256 for files in candidates.values() for file in files}
    ended = Thumbnail.objects.filter(pk__in=hashes, state=State.DONE)
    causes = dict(ended.values_list("pk", "cause")) if hashes else {}

    def can_be_shown(file: Attachment) -> bool:
        # A cover's is made on request, if the worker has not come to it.
        return not causes[file.sha256] if file.sha256 in causes else file.role == COVER

    return {
        pk: next((f"{file_path(pk, f.name)}/thumbnail" for f in files if can_be_shown(f)), "")
        for pk, files in candidates.items()
    }


def _candidates(record: Record) -> list[Attachment]:
    files = public_files(record)
    pdfs = [file for file in files if file.media_type == "application/pdf"]
    covers = [file for file in files if file.role == COVER]
    return covers + sorted(pdfs, key=lambda file: file.role != TEXT)
