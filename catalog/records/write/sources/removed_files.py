"""Keeps an import from undoing what a person did to a record's files."""

from catalog.formats.attachments import Attachment
from catalog.formats.problems import Problem, warning
from catalog.records.models import Door, Revision
from catalog.records.submissions import UNDOING


def was_decided_by_hand(record: int, file: Attachment, known: Attachment | None = None) -> bool:
    """Tell whether a person attached `known`; with none, whether one removed or replaced `file`."""
    history = Revision.objects.filter(record=record).order_by("sequence")
    if known:
        change = history.filter(content__contains=known.sha256).first()
    else:
        last = history.filter(content__contains=file.sha256).last()
        change = history.filter(sequence__gt=last.sequence).first() if last else None
    return bool(change and change.door != Door.FILE and not change.run.startswith(UNDOING))


def kept(file: Attachment, title: str) -> Problem:
    return warning(
        "file-kept",
        "",
        "“{name}” was removed or replaced by hand in “{title}”, and that stays. To attach this "
        "one, take the file's side (--overwrite).",
        name=file.name,
        title=title,
    )
