"""A record's documents as its public page shows them: the list, and the one that is open.

Nothing here depends on who asks, so a page may be cached.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple
from urllib.parse import urlencode

from django.http import QueryDict

from catalog.files.access import is_public
from catalog.files.texts import TextPage, page_of
from catalog.files.thumbnails import thumbnail_path
from catalog.formats.attachments import COVER, TEXT, Attachment, attachments_of
from catalog.formats.documents.signatures import DOCX, HTML, ODT, PDF, PLAIN, RTF
from catalog.records.addresses import file_path
from catalog.records.file_labels import ROLES, access_label
from catalog.records.models import Record

# A browser fetches the whole of a framed PDF, so a larger one waits until the reader asks.
LARGEST_FRAMED_UNASKED = 20 * 2**20
# The formats whose extracted text stands in for the document.
_READ_AS_TEXT = {DOCX: "DOCX", ODT: "ODT", RTF: "RTF", HTML: "HTML", PLAIN: "TXT"}


class HeldFile(NamedTuple):
    record: Record
    attachment: Attachment

    @property
    def is_public(self) -> bool:
        return is_public(self.record, self.attachment)

    @property
    def is_text(self) -> bool:
        return self.attachment.role == TEXT

    @property
    def is_pdf(self) -> bool:
        return self.attachment.media_type == PDF

    @property
    def path(self) -> str:
        return file_path(self.record.pk, self.attachment.name)

    @property
    def is_readable(self) -> bool:
        """Whether its type is worth reading on a page."""
        return self.is_pdf or self.attachment.media_type in _READ_AS_TEXT

    @property
    def reading_path(self) -> str:
        """The record's page, with this file open."""
        return f"{self.record.get_absolute_url()}?{urlencode({'file': self.attachment.name})}"

    @property
    def format(self) -> str:
        """A short name for its type, such as PDF."""
        stem, _, suffix = self.attachment.name.rpartition(".")
        known = "PDF" if self.is_pdf else _READ_AS_TEXT.get(self.attachment.media_type)
        return known or (suffix.upper() if stem and len(suffix) <= 5 else "")

    @property
    def role(self) -> str:
        return str(ROLES[self.attachment.role])

    @property
    def access(self) -> str:
        return access_label(self.attachment)


def documents_of(record: Record) -> list[HeldFile]:
    """List a record's files, open or not: texts before annexes, and no covers."""
    files = (HeldFile(record, each) for each in attachments_of(record.data) if each.role != COVER)
    return sorted(files, key=lambda file: not file.is_text)


@dataclass
class Viewer:
    """A public file, open on a page."""

    file: HeldFile
    # 0 if none was asked for.
    asked_page: int = 0
    load: bool = False

    @property
    def is_framed(self) -> bool:
        is_small = self.file.attachment.size <= LARGEST_FRAMED_UNASKED
        return self.file.is_pdf and (is_small or self.load)

    @property
    def address(self) -> str:
        """The file's path, with the page as PDF viewers take it."""
        at_page = self.file.is_pdf and self.asked_page
        return self.file.path + (f"#page={self.asked_page}" if at_page else "")

    @cached_property
    def thumbnail(self) -> str:
        """The record's picture, if that is this file's first page."""
        path = thumbnail_path(self.file.record)
        return path if path.startswith(f"{self.file.path}/") else ""

    @cached_property
    def page(self) -> TextPage | None:
        """The extracted text. A PDF's is wanted only where a search leads to one of its pages."""
        is_wanted = self.asked_page or not self.file.is_pdf
        return page_of(self.file.attachment.sha256, self.asked_page) if is_wanted else None


def viewer_for(files: Sequence[HeldFile], query: QueryDict) -> Viewer | None:
    """Open the public file that `file` names, at `page`; with no name, the first text in PDF."""
    public = [each for each in files if each.is_public]
    if name := query.get("file"):
        found = [each for each in public if each.attachment.name == name]
    else:
        found = [each for each in public if each.is_pdf and each.is_text]
    page = query.get("page") or ""
    number = int(page) if page.isascii() and page.isdigit() and len(page) < 8 else 0
    viewer = Viewer(found[0], number, query.get("load") == "1") if found else None
    # Unasked, a large PDF's card would only repeat its line in the list of files.
    return viewer if viewer and (name or number or viewer.is_framed) else None
