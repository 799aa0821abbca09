"""The file store: bytes under their SHA-256, through Django's storage API.

Bytes are written first, then their StoredFile row, then the record that names them, and none is
ever deleted. So a crash at any point leaves at most bytes that nothing names.
"""

import errno
import hashlib
import logging
import os
import time
from collections.abc import Callable, Collection, Generator, Sequence
from contextlib import AbstractContextManager, closing, nullcontext
from pathlib import Path
from typing import IO, cast

from django.conf import settings
from django.core.files import File
from django.core.files.storage import Storage, storages

from catalog.db.scratch import is_dry_run
from catalog.files.checksums import CheckedReader
from catalog.files.models import DamagedFile, StoredFile
from catalog.files.stores.base import DamageError, Store, StoreError
from catalog.files.stores.folder import FolderStore, Save, remove_older
from catalog.formats.attachments import Attachment, safe_name
from catalog.formats.decoding import charset_of
from catalog.formats.documents.media_types import identify
from catalog.formats.documents.picture_metadata import without_metadata
from catalog.formats.problems import InputError, Problem

logger = logging.getLogger(__name__)

Opener = Callable[[], AbstractContextManager[IO[bytes]]]
# No write lasts this long.
_SECONDS_TO_ABANDON = 24 * 3600


def file_store() -> Storage:
    return storages["files"]


def key_of(sha256: str) -> str:
    return f"{sha256[:2]}/{sha256[2:4]}/{sha256}"


def store(file: IO[bytes], name: str, problems: list[Problem]) -> Attachment:
    """Keep a seekable file, and return an open text attachment for it. A dry run keeps nothing.

    Call it before taking the write lock. A missing or damaged copy of the same bytes is mended.
    Raises InputError for a file that is refused, and StoreError if the store is full or down.
    """
    file, attachment = describe(file, name, problems)
    if not is_dry_run():
        _keep(file, attachment)
    return attachment


def describe(file: IO[bytes], name: str, problems: list[Problem]) -> tuple[IO[bytes], Attachment]:
    """Return a file as it would be stored, and its attachment. Raises InputError."""
    name = safe_name(name)
    file.seek(0)
    media_type = identify(file, name, problems)
    file = without_metadata(file, media_type)
    file.seek(0)
    sha256 = hashlib.file_digest(file, "sha256").hexdigest()  # type: ignore[call-overload]
    return file, Attachment(name, sha256, file.seek(0, os.SEEK_END), media_type)


def store_all(files: Sequence[tuple[Attachment, Opener]]) -> dict[str, InputError | OSError]:
    """Keep files that `describe` has seen, waiting for the disk once for all the new ones.

    Returns the failure of each that could not be read, by SHA-256. Raises StoreError.
    """
    distinct = {} if is_dry_run() else {each[0].sha256: each for each in reversed(files)}
    known, rows = stored_among(distinct), []
    failures: dict[str, InputError | OSError] = {}
    with _saving_together() as save:
        for sha256, (attachment, opener) in distinct.items():
            try:
                with opener() as opened:
                    opened.seek(0)
                    file = without_metadata(opened, attachment.media_type)
                    if sha256 in known:
                        _keep(file, attachment)
                    else:
                        rows.append(_save_new(file, attachment, save))
            except StoreError:
                raise
            except (InputError, OSError) as failure:
                failures[sha256] = failure
    StoredFile.objects.bulk_create(rows, ignore_conflicts=True)
    return failures


def _saving_together() -> AbstractContextManager[Save]:
    storage = file_store()
    if isinstance(storage, FolderStore):
        return storage.saving_together()
    return nullcontext(lambda name, content: storage.save(name, File(content)))


def _save_new(file: IO[bytes], attachment: Attachment, save: Save) -> StoredFile:
    """Write a file's bytes, and return the row to insert once they are on disk."""
    sha256, size, media_type = attachment.sha256, attachment.size, attachment.media_type
    file.seek(0)
    try:
        save(key_of(sha256), cast(IO[bytes], CheckedReader(file, size, sha256)))
    except DamageError:
        raise _changed(attachment.name) from None
    charset = charset_of(file) if media_type.startswith("text/") else ""
    return StoredFile(sha256, size, media_type, attachment.name, charset)


def _changed(name: str) -> InputError:
    return InputError(
        "file-changed",
        "“{name}” changed, or could not be read, while it was being stored.",
        name=name,
    )


def _keep(file: IO[bytes], attachment: Attachment) -> None:
    name, sha256, size = attachment.name, attachment.sha256, attachment.size
    known = StoredFile.objects.filter(pk=sha256).select_related("damage").first()
    if not known or find_fault(sha256, size):
        file.seek(0)
        try:
            write_stored(file, sha256, size)
        except DamageError:
            raise _changed(name) from None
    if known and hasattr(known, "damage"):
        known.damage.delete()
    is_text = attachment.media_type.startswith("text/")
    charset = charset_of(file) if is_text and not (known and known.charset) else ""
    if not known:
        facts = {"name": name, "size": size, "media_type": attachment.media_type}
        StoredFile.objects.get_or_create(facts | {"charset": charset}, sha256=sha256)
    elif charset:
        StoredFile.objects.filter(pk=sha256).update(charset=charset)


def write_stored(source: IO[bytes], sha256: str, size: int) -> None:
    """Copy a stream into the store. If it is not that file, raise DamageError and keep none."""
    file_store().save(key_of(sha256), File(cast(IO[bytes], CheckedReader(source, size, sha256))))


def read_stored(sha256: str, size: int, part: range | None = None) -> Generator[bytes, None, None]:
    """Yield a stored file, or part of it, in pieces.

    Raises FileNotFoundError, DamageError or StoreError. A whole file is checked as it is read.
    """
    part = part or range(size)
    try:
        stream, found = cast(Store, file_store()).open_part(key_of(sha256), part.start, part.stop)
    except OSError as failure:
        if failure.errno == errno.EIO:
            raise DamageError("The disk cannot read the file.") from None
        raise
    with closing(stream):
        if found != size:
            raise DamageError(f"The file has {found} bytes, not {size}.")
        yield from CheckedReader(stream, len(part), sha256 if len(part) == size else "").pieces()


def open_stored(sha256: str) -> IO[bytes]:
    """Open a stored file as a seekable one. Raises OSError if it is missing or the store is down.

    From S3 it is fetched whole first; `read_stored` streams.
    """
    return file_store().open(key_of(sha256))


def fault_of(failure: FileNotFoundError | DamageError) -> str:
    is_missing = isinstance(failure, FileNotFoundError)
    return DamagedFile.Fault.MISSING if is_missing else DamagedFile.Fault.CHANGED


def find_fault(sha256: str, size: int) -> str:
    """Read a stored file through, and return its fault, or "" if it is sound."""
    try:
        for _ in read_stored(sha256, size):
            pass
    except (FileNotFoundError, DamageError) as failure:
        return fault_of(failure)
    return ""


def stored_among(hashes: Collection[str]) -> set[str]:
    return set(StoredFile.objects.filter(pk__in=hashes).values_list("pk", flat=True))


def check_store() -> None:
    """Raise StoreError if the store cannot be used."""
    # On a connection of its own, since a server forks after asking.
    cast(Store, storages.create_storage(settings.STORAGES["files"])).check_usable()


def remove_leftovers() -> None:
    """Remove the parts of uploads that were killed."""
    before = time.time() - _SECONDS_TO_ABANDON
    remove_older(Path(settings.ACERVO_HOME, "spool"), before)
    try:
        cast(Store, file_store()).remove_leftovers(before)
    except StoreError as failure:
        logger.warning("Unfinished uploads were not removed. %s", failure)
