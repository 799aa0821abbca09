"""The text of stored files. Whoever shows it to someone asks `access` first."""

from collections.abc import Collection
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.files.models import FilePage, FileText
from catalog.files.models.derived import State


class TextStatus(NamedTuple):
    is_searchable: bool
    explanation: str


def text_status(hashes: Collection[str]) -> dict[str, TextStatus]:
    """Tell whether each file's words can be found, and if not, why."""
    known = FileText.objects.exclude(state=State.WAITING).in_bulk(hashes)
    waiting = TextStatus(False, _("Not searchable yet: it is waiting to be read."))
    return {
        sha256: TextStatus(True, _("Searchable.")) if sha256 in known else waiting
        for sha256 in hashes
    }


def pages_of(sha256: str) -> list[str]:
    """Return a file's text, page by page; nothing until the file has been read."""
    pages = FilePage.objects.filter(file=sha256).exclude(file__state=State.WAITING)
    return list(pages.order_by("number").values_list("text", flat=True))


def extract_pending() -> None:
    """Read every file that waits, and make its thumbnail."""
