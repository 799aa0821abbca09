"""Stores a cover that comes with an import."""

from typing import IO

from msgspec.structs import replace

from catalog.files.storage import store
from catalog.formats.attachments import COVER, Attachment, check_attachments
from catalog.formats.problems import InputError, Problem


def store_cover(file: IO[bytes], name: str, problems: list[Problem]) -> Attachment:
    """Keep a picture as a cover. Raises InputError for any other file, so its record can go on."""
    cover = replace(store(file, name, problems), role=COVER)
    for fault in check_attachments([cover]):
        raise InputError(fault.code, fault.template, None, **fault.values)
    return cover
