"""Reads stored files' text into pages: first the text that they have, and then their scans."""

import time
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from django.db.models import Count, F
from django.utils.translation import gettext_noop

from catalog.files.models import FilePage, FileText
from catalog.files.models.derived import State
from catalog.files.turns import Queue, Reader
from catalog.formats.attachments import COVER, OPEN, Attachment
from catalog.formats.documents import ocr
from catalog.formats.documents.causes import TOO_LONG, UnreadableError
from catalog.formats.documents.paged import page_counts
from catalog.formats.documents.signatures import PAGED
from catalog.formats.documents.text import Page, read_pages, read_scans
from catalog.records.kinds import all_kinds
from catalog.records.models import AttachedFile, Door, Record, Status
from catalog.records.submissions import Origin
from catalog.records.write.refreshing import refresh

MOST_PAGES = 10_000
MOST_CHARACTERS = 10_000_000
# After so many pages that the reader failed on, the rest of the file is left.
MOST_SKIPPED = 5


def has_ocr() -> bool:
    """Tell whether OCR is installed here, looking once a minute."""
    return _has_ocr_in(int(time.monotonic() / 60))


@lru_cache(maxsize=1)
def _has_ocr_in(minute: int) -> bool:
    return ocr.is_installed()


class TextQueue(Queue[FileText]):
    """Files whose own text is still to be read."""

    model = FileText

    def __init__(self) -> None:
        self._unsaved: dict[str, list[FilePage]] = defaultdict(list)

    def advance(self, row: FileText, path: Path, reader: Reader, seconds: float) -> None:
        total = 0
        try:
            for page in reader.call(read_pages, path, row.media_type, row.pages + 1, seconds):
                total = page.total
                self._append(row, page)
        except UnreadableError as failure:
            if failure.cause == TOO_LONG or row.media_type not in PAGED:
                raise
            # It raises in turn if the fault is the whole file's, and not one page's.
            [total] = reader.call(page_counts, path, row.media_type)
            self._append(row, Page(row.pages + 1, total, ""))
            self._count_skipped(row, failure)
        if row.pages >= total:
            row.state = State.SCANS if row.scans else State.DONE

    def _append(self, row: FileText, page: Page) -> None:
        if page.number > MOST_PAGES:
            raise UnreadableError(TOO_LONG)
        self._keep(row, page)
        row.pages, row.scans = page.number, row.scans + page.is_scan

    def _keep(self, row: FileText, page: Page) -> None:
        if row.characters + len(page.text) > MOST_CHARACTERS:
            raise UnreadableError(TOO_LONG)
        row.characters += len(page.text)
        made = FilePage(file=row, number=page.number, text=page.text, is_scan=page.is_scan)
        self._unsaved[row.pk].append(made)

    def _count_skipped(self, row: FileText, failure: UnreadableError) -> None:
        row.skipped, row.cause = row.skipped + 1, failure.cause
        if row.skipped >= MOST_SKIPPED:
            raise failure

    def save(self, rows: list[FileText]) -> None:
        super().save(rows)
        pages = [page for row in rows for page in self._unsaved[row.pk]]
        self._unsaved.clear()
        FilePage.objects.bulk_create(
            pages,
            batch_size=200,
            update_conflicts=True,
            unique_fields=["file", "number"],
            update_fields=["text", "is_scan"],
        )
        _index_again([row.pk for row in rows if row.state != self.state and row.characters])


class ScanQueue(TextQueue):
    """Files with pages that only OCR can read."""

    state = State.SCANS

    def work(self, seconds: float = float("inf"), wait: bool = True) -> None:
        if self.due().exists() and has_ocr():
            super().work(seconds, wait)

    def advance(self, row: FileText, path: Path, reader: Reader, seconds: float) -> None:
        scans = FilePage.objects.filter(file=row, is_scan=True).order_by("number")
        left = dict(scans.values_list("number", "text"))

        def replace(page: Page) -> None:
            row.characters -= len(left.pop(page.number))
            self._keep(row, page)
            row.scans = len(left)

        try:
            for page in reader.call(read_scans, path, row.media_type, [*left], seconds):
                replace(page)
        except UnreadableError as failure:
            if failure.cause == TOO_LONG or not left:
                raise
            replace(Page(min(left), row.pages, left[min(left)]))
            self._count_skipped(row, failure)
        if not left:
            row.state = State.DONE


def store_pages(files: Sequence[tuple[Attachment, list[Page]]]) -> None:
    """Keep pages that the caller has read from these files, so that they are not read again.

    Call it in a transaction, before records hold the files. Texts too long are left to the queue.
    """
    new = {file.sha256: (file, pages) for file, pages in files}
    for sha256 in FileText.objects.filter(pk__in=new).values_list("pk", flat=True):
        del new[sha256]
    texts, rows = [], []
    for sha256, (file, pages) in new.items():
        characters, scans = sum(len(p.text) for p in pages), sum(p.is_scan for p in pages)
        if len(pages) <= MOST_PAGES and characters <= MOST_CHARACTERS:
            state = State.SCANS if scans else State.DONE
            counts = {"pages": len(pages), "scans": scans, "characters": characters}
            texts.append(FileText(sha256, file.media_type, state, **counts))
            rows += [
                FilePage(file_id=sha256, number=p.number, text=p.text, is_scan=p.is_scan)
                for p in pages
            ]
    FileText.objects.bulk_create(texts, ignore_conflicts=True)
    FilePage.objects.bulk_create(rows, batch_size=200, ignore_conflicts=True)
    _index_again([text.pk for text in texts if text.characters])


def _index_again(hashes: list[str]) -> None:
    """Move the records that hold these files along the change sequence, which the index follows."""
    attached = AttachedFile.objects.filter(sha256__in=hashes, access=OPEN).exclude(role=COVER)
    records = Record.objects.filter(pk__in=attached.values("record"), status=Status.LIVE)
    for kind in all_kinds() if hashes else ():
        origin = Origin(Door.SYSTEM, note=gettext_noop("text read"))
        refresh(kind, records.filter(kind=kind.name), origin, every=True)


def forget_incomplete() -> None:
    """Delete the texts that have lost pages, so that they are read again."""
    counted = FileText.objects.annotate(found=Count("filepage")).exclude(found=F("pages"))
    if hashes := list(counted.values_list("pk", flat=True)[:500]):
        FileText.objects.filter(pk__in=hashes).delete()
