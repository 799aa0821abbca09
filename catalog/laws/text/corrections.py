"""Keeps what editors decide about a law's splitting."""

from typing import Any

from catalog.formats.attachments import Attachment
from catalog.laws.text.following import follow
from catalog.laws.text.models import FollowedText, SplitText, TextCorrection
from catalog.laws.text.packing import Packed
from catalog.laws.text.stored import source_of
from catalog.records.models import Record
from catalog.records.write.clock import writing


class TextChangedError(Exception):
    """The text is no longer the one that the editor started from."""


def current_digest(law: Record) -> str:
    source = source_of(law, closed_too=True)
    return source.digest if source else ""


def correct(law: Record, file: Attachment, text: Packed, user: Any, started_from: str) -> None:
    """Put `text` in the place of a file's splitting; an empty one goes back to the automatic.

    `started_from` is the `current_digest` that the editor saw. Raises TextChangedError.
    """
    with writing():
        if current_digest(law) != started_from:
            raise TextChangedError
        split = SplitText.objects.filter(pk=file.sha256).values_list("digest", flat=True)
        TextCorrection.objects.create(
            law_id=law.pk,
            act=text.act,
            digest=text.digest,
            sha256=file.sha256,
            file_name=file.name,
            file_digest=split.first() or "",
            user=user,
            user_name=user.get_username(),
        )
        # So that the worker follows it, if this process does not get to.
        FollowedText.objects.filter(pk=law.pk).update(sequence=0)
    follow([law.pk])
