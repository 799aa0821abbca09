"""The file store: bytes under their SHA-256, through Django's storage API."""

import hashlib
import os
from collections.abc import Collection
from typing import IO

from django.core.files import File
from django.core.files.storage import Storage, storages

from catalog.db.scratch import is_dry_run
from catalog.files.models import StoredFile
from catalog.formats.attachments import Attachment, safe_name
from catalog.formats.documents.media_types import identify
from catalog.formats.problems import Problem


def file_store() -> Storage:
    return storages["files"]


def key_of(sha256: str) -> str:
    return f"{sha256[:2]}/{sha256[2:4]}/{sha256}"


def store(file: IO[bytes], name: str, problems: list[Problem]) -> Attachment:
    """Keep a seekable file, and return an open text attachment for it. A dry run keeps nothing.

    Call it before taking the write lock. Raises InputError for a file that is refused.
    """
    name = safe_name(name)
    file.seek(0)
    media_type = identify(file, name, problems)
    file.seek(0)
    sha256 = hashlib.file_digest(file, "sha256").hexdigest()  # type: ignore[call-overload]
    size = file.seek(0, os.SEEK_END)
    if not is_dry_run() and not stored_among([sha256]):
        file.seek(0)
        file_store().save(key_of(sha256), File(file))
        StoredFile.objects.get_or_create({"size": size, "media_type": media_type}, sha256=sha256)
    return Attachment(name, sha256, size, media_type)


def open_stored(sha256: str) -> IO[bytes]:
    """Open a stored file to read. Raises OSError if it is missing."""
    return file_store().open(key_of(sha256))


def stored_among(hashes: Collection[str]) -> set[str]:
    return set(StoredFile.objects.filter(pk__in=hashes).values_list("pk", flat=True))
