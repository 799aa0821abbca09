"""Stores the texts that an import has split."""

from collections.abc import Sequence

from catalog.files.models.derived import State
from catalog.formats.attachments import Attachment
from catalog.formats.documents.signatures import PDF
from catalog.laws.text.models import SplitText
from catalog.laws.text.packing import Packed
from catalog.laws.text.stored import store_split


def keep_split(files: Sequence[tuple[Attachment, Packed | None]]) -> None:
    """Keep split texts. A file that comes with none has scanned pages, and is left to the queue."""
    whole = [(file, packed) for file, packed in files if packed is not None]
    printed = {file.sha256 for file, _ in whole if file.media_type == PDF}
    printed -= set(SplitText.objects.filter(pk__in=printed).values_list("pk", flat=True))
    store_split(whole)
    # The queue would read these again, only to look for scans.
    SplitText.objects.filter(pk__in=printed).update(state=State.DONE)
