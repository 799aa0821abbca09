"""The default store: a folder."""

import errno
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from django.core.files.storage import FileSystemStorage

from catalog.files.stores.base import NO_ROOM, DamageError, StoreError

_DRAFTS = "incoming"
_PIECE = 1 << 20


def remove_older(folder: Path, before: float) -> None:
    """Remove a folder's files that were last written before a Unix time."""
    for each in folder.glob("*"):
        with suppress(FileNotFoundError):
            if each.is_file() and each.stat().st_mtime < before:
                each.unlink()


def _sync(folder: Path) -> None:
    handle = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(handle)
    finally:
        os.close(handle)


class FolderStore(FileSystemStorage):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_overwrite=True, **options)

    def _save(self, name: str, content: IO[bytes]) -> str:
        """Write a draft, and rename it once it is on disk."""
        root, path = Path(self.location), Path(self.path(name))
        with self._explained():
            self._make_drafts_folder()
            handle, draft = tempfile.mkstemp(dir=root / _DRAFTS)
            try:
                with os.fdopen(handle, "wb") as file:
                    shutil.copyfileobj(content, file, _PIECE)
                    file.flush()
                    os.fsync(handle)
                path.parent.mkdir(parents=True, exist_ok=True)
                Path(draft).replace(path)
            finally:
                Path(draft).unlink(missing_ok=True)
            for folder in path.relative_to(root).parents:
                _sync(root / folder)
        return name

    def open_part(self, name: str, start: int, stop: int) -> tuple[IO[bytes], int]:
        try:
            file = Path(self.path(name)).open("rb")  # noqa: SIM115
        except OSError as failure:
            if failure.errno in (errno.ENOENT, errno.EIO):
                raise
            raise self._error(failure) from None
        file.seek(start)
        return file, os.fstat(file.fileno()).st_size

    def check_usable(self) -> None:
        with self._explained():
            self._make_drafts_folder()

    def remove_leftovers(self, before: float) -> None:
        remove_older(Path(self.location, _DRAFTS), before)

    def _make_drafts_folder(self) -> None:
        root = Path(self.location)
        if not root.is_dir():
            # Not its parents: they may be a disk that is not mounted.
            root.mkdir(mode=0o700, exist_ok=True)
            _sync(root.parent)
        (root / _DRAFTS).mkdir(exist_ok=True)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (DamageError, StoreError):
            raise
        except OSError as failure:
            raise self._error(failure) from None

    def _error(self, failure: OSError) -> StoreError:
        message = f"The file store {self.location} cannot be used: {failure.strerror or failure}."
        return StoreError(message, is_full=failure.errno in NO_ROOM)
