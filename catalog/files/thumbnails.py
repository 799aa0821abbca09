"""Makes, finds and serves the thumbnails of covers and of PDFs' first pages."""

from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.cache import get_conditional_response
from django.views.decorators.http import require_safe

from catalog.db.locks import exclusive
from catalog.files.access import is_public, public_files, readable_file
from catalog.files.headers import policy_headers
from catalog.files.models import Thumbnail
from catalog.files.models.derived import State
from catalog.files.turns import Queue, Reader
from catalog.formats.attachments import COVER, TEXT, Attachment
from catalog.formats.documents.paged import thumbnails
from catalog.formats.documents.signatures import PAGED, PDF
from catalog.records.addresses import file_path
from catalog.records.models import Record


class ThumbnailQueue(Queue[Thumbnail]):
    model = Thumbnail

    def advance(self, row: Thumbnail, path: Path, reader: Reader, seconds: float) -> None:
        [row.image] = reader.call(thumbnails, path, row.media_type)
        row.state = State.DONE


@require_safe
def serve(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    """Give a file's thumbnail to whoever may have the file."""
    record, file = readable_file(request.user, pk, name)
    if file.media_type not in PAGED:
        raise Http404
    headers = policy_headers(file, is_public(record, file))
    headers["ETag"] = f'"{file.sha256}-thumbnail"'
    response = get_conditional_response(request, etag=headers["ETag"])
    if response is None:
        made = Thumbnail.objects.filter(pk=file.sha256, state=State.DONE).first()
        if not (image := made.image if made else _made_now(file)):
            raise Http404
        response = HttpResponse(bytes(image), content_type="image/jpeg")
    for header, value in headers.items():
        response[header] = value
    return response


def _made_now(file: Attachment) -> bytes | memoryview:
    """Make a thumbnail that the worker has not come to, one at a time in the whole catalog."""
    with exclusive("thumbnail on request"), closing(Reader()) as reader:
        row, _ = Thumbnail.objects.get_or_create({"media_type": file.media_type}, pk=file.sha256)
        if row.state == State.WAITING and row.due <= timezone.now():
            ThumbnailQueue().turn([row], reader)
    return row.image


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
    pdfs = [file for file in files if file.media_type == PDF]
    covers = [file for file in files if file.role == COVER]
    return covers + sorted(pdfs, key=lambda file: file.role != TEXT)
