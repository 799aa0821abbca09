"""The text of stored files. Whoever shows it to someone asks `access` first."""

from collections.abc import Collection
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from catalog.db.prepared import fetch
from catalog.files.access import public_files
from catalog.files.extraction import ScanQueue, TextQueue, forget_incomplete, has_ocr
from catalog.files.models import FilePage, FileText, Thumbnail
from catalog.files.models.derived import State
from catalog.files.pending import enrol
from catalog.files.thumbnails import ThumbnailQueue
from catalog.formats.attachments import COVER, Attachment
from catalog.formats.documents import causes
from catalog.records.models import Record

_PAGES = (
    f"SELECT page.text FROM {{table}} page JOIN {FileText._meta.db_table} file "
    "ON file.sha256 = page.file_id WHERE page.file_id = %s AND file.state <> %s "
    "ORDER BY page.number"
)
_CAUSES = {
    causes.ENCRYPTED: gettext_lazy("It asks for a password. Attach a copy without one."),
    causes.DAMAGED: gettext_lazy("It is damaged. Save it again, and replace it."),
    causes.UNSUPPORTED: gettext_lazy(
        "Text is read only from PDF, DOCX, ODT, RTF, HTML, plain text and scans."
    ),
    causes.TOO_COSTLY: gettext_lazy("Reading it takes more time or memory than is allowed."),
    causes.TOO_LONG: gettext_lazy("It is so long that only its beginning was read."),
    causes.UNAVAILABLE: gettext_lazy("The file store did not give it, and will be asked again."),
}


class TextStatus(NamedTuple):
    # At least in part, and by the public only while the file is open.
    is_searchable: bool
    explanation: str


def text_status(hashes: Collection[str]) -> dict[str, TextStatus]:
    """Tell whether each file's words can be found, and if not all of them, why."""
    known = FileText.objects.in_bulk(hashes)
    return {sha256: _status(known.get(sha256) or FileText()) for sha256 in hashes}


def _status(text: FileText) -> TextStatus:
    reasons = [str(_CAUSES[text.cause])] if text.cause else []
    if text.state == State.WAITING:
        waiting = _("Not searchable yet: it is waiting to be read.")
        return TextStatus(False, " ".join([waiting, *reasons]))
    if text.state == State.SCANS:
        reasons.append(_about_scans(text.scans))
    if not text.characters:
        return TextStatus(
            False, " ".join([_("Not searchable."), *(reasons or [_("It has no text.")])])
        )
    return TextStatus(
        True, " ".join([_("Partly searchable.") if reasons else _("Searchable."), *reasons])
    )


def _about_scans(count: int) -> str:
    if has_ocr():
        message = ngettext(
            "%(count)d scanned page is waiting for OCR.",
            "%(count)d scanned pages are waiting for OCR.",
            count,
        )
    else:
        message = ngettext(
            "%(count)d scanned page will be read once OCR (tesseract-ocr-por) is installed.",
            "%(count)d scanned pages will be read once OCR (tesseract-ocr-por) is installed.",
            count,
        )
    return message % {"count": count}


def pages_of(sha256: str, using: str | None = None) -> list[str]:
    """Return a file's text, page by page; nothing until the file has been read."""
    # The index asks for every file, and building the query would cost more than running it.
    return [text for (text,) in fetch(FilePage, _PAGES, [sha256, State.WAITING.value], using or "")]


class TextPage(NamedTuple):
    number: int
    last: int
    text: str


def page_of(sha256: str, number: int) -> TextPage | None:
    """Return one page of a file's text, or the nearest that there is; None until it is read."""
    pages = FilePage.objects.filter(file=sha256).exclude(file__state=State.WAITING)
    last = pages.order_by("number").values_list("number", flat=True).last()
    if last is None:
        return None
    number = max(1, min(number, last))
    text = pages.filter(number=number).values_list("text", flat=True).first() or ""
    return TextPage(number, last, text.strip())


def searched_files(record: Record) -> list[Attachment]:
    """List the files in which the public may search."""
    if '"attachments"' not in record.content:
        # Most records hold none, and need not be decoded for it.
        return []
    return [file for file in public_files(record) if file.role != COVER]


def extract_pending() -> None:
    """Read every file that waits, and make its thumbnail, however long that takes."""
    forget_incomplete()
    enrol()
    for queue in (TextQueue(), ThumbnailQueue(), ScanQueue()):
        queue.work()


def read_failed_again() -> None:
    """Give another chance to the files that could not be read in full, as after an upgrade."""
    for model in (FileText, Thumbnail):
        model.objects.exclude(cause="").delete()
    extract_pending()
