"""Splits laws' files in the limited process that reads files."""

from pathlib import Path

from django.db.models import QuerySet

from catalog.files.models import FileText, StoredFile
from catalog.files.models.derived import State
from catalog.files.texts import pages_of
from catalog.files.turns import Queue, Reader
from catalog.formats.acts.model import PARSER_VERSION
from catalog.formats.attachments import PICTURES, TEXT
from catalog.formats.documents.signatures import PDF
from catalog.laws.text.models import SplitText
from catalog.laws.text.packing import count_articles, find_scans, pack_file, pack_pages, unpack
from catalog.laws.text.stored import MEDIA_TYPES, look_again_at
from catalog.records.models import AttachedFile


class SplitQueue(Queue[SplitText]):
    """Files that are still to be split."""

    model = SplitText

    def advance(self, row: SplitText, path: Path, reader: Reader, seconds: float) -> None:
        has_scans = row.media_type in PICTURES
        # An import may have split it already.
        if not has_scans and not (row.digest and row.parser_version == PARSER_VERSION):
            [(row.act, row.digest)] = reader.call(pack_file, path, row.media_type)
        if row.media_type == PDF:
            [has_scans] = reader.call(find_scans, path)
        row.state, row.cause = State.SCANS if has_scans else State.DONE, ""

    def save(self, rows: list[SplitText]) -> None:
        for row in (row for row in rows if row.state != State.WAITING):
            row.parser_version = PARSER_VERSION
        super().save(rows)
        look_again_at([row.pk for row in rows])


class ScannedQueue(SplitQueue):
    """Scans, which are split from their extracted lines once OCR has read all of them."""

    state = State.SCANS

    def due(self) -> QuerySet[SplitText]:
        return super().due().filter(pk__in=FileText.objects.filter(state=State.DONE).values("pk"))

    def advance(self, row: SplitText, path: Path, reader: Reader, seconds: float) -> None:
        [packed] = reader.call(pack_pages, pages_of(row.sha256))
        # OCR may have added nothing to what a PDF's own text gave.
        known = 0 if row.media_type in PICTURES else count_articles(unpack(row.act))
        if count_articles(unpack(packed.act)) > known or not known:
            row.act, row.digest = packed
        row.state = State.DONE


def enrol(after: int = 0) -> None:
    """Queue the text files of the laws that changed after a sequence number."""
    attached = AttachedFile.objects.filter(
        role=TEXT, record__kind="law", record__sequence__gt=after
    )
    stored = StoredFile.objects.filter(media_type__in=MEDIA_TYPES)
    SplitQueue().enrol(attached, stored)


def enrol_outdated() -> None:
    """Queue what an older parser split. The old text is shown until the new one is made."""
    outdated = SplitText.objects.filter(parser_version__lt=PARSER_VERSION)
    if (outdated := outdated.exclude(state=State.WAITING)).exists():
        outdated.update(state=State.WAITING)
