"""The default store: a folder."""

import errno
import os
import shutil
import tempfile
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from django.core.files.storage import FileSystemStorage

from catalog.files.stores.base import NO_ROOM, DamageError, StoreError

_DRAFTS = "incoming"
_PIECE = 1 << 20
_SYNCS_AT_ONCE = 8
Save = Callable[[str, IO[bytes]], object]


def remove_older(folder: Path, before: float) -> None:
    """Remove a folder's files that were last written before a Unix time."""
    for each in folder.glob("*"):
        with suppress(FileNotFoundError):
            if each.is_file() and each.stat().st_mtime < before:
                each.unlink()


def _sync(path: Path) -> None:
    handle = os.open(path, os.O_RDONLY)
    try:
        os.fsync(handle)
    finally:
        os.close(handle)


def _sync_all(paths: Collection[Path]) -> None:
    """Sync many at once, since a file system then commits them together."""
    if len(paths) < _SYNCS_AT_ONCE:
        for path in paths:
            _sync(path)
        return
    with ThreadPoolExecutor(_SYNCS_AT_ONCE) as threads:
        shares = [list(paths)[n::_SYNCS_AT_ONCE] for n in range(_SYNCS_AT_ONCE)]
        list(threads.map(lambda share: list(map(_sync, share)), shares))


def _put_in_place(drafts: dict[Path, Path], root: Path) -> None:
    _sync_all(drafts)
    folders: set[Path] = set()
    for draft, path in drafts.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.replace(path)
        folders.update(path.relative_to(root).parents)
    _sync_all([root / folder for folder in sorted(folders, reverse=True)])


class FolderStore(FileSystemStorage):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_overwrite=True, **options)

    def _save(self, name: str, content: IO[bytes]) -> str:
        with self.saving_together() as save:
            save(name, content)
        return name

    @contextmanager
    def saving_together(self) -> Iterator[Save]:
        """Give a function that writes drafts. At the end they are put on disk, then renamed."""
        root, drafts = Path(self.location), dict[Path, Path]()

        def save(name: str, content: IO[bytes]) -> None:
            with self._explained():
                if not drafts:
                    self._make_drafts_folder()
                handle, draft = tempfile.mkstemp(dir=root / _DRAFTS)
                try:
                    with os.fdopen(handle, "wb") as file:
                        shutil.copyfileobj(content, file, _PIECE)
                    drafts[Path(draft)] = Path(self.path(name))
                except BaseException:
                    Path(draft).unlink()
                    raise

        try:
            yield save
            with self._explained():
                _put_in_place(drafts, root)
        except BaseException:
            for draft in drafts:
                draft.unlink(missing_ok=True)
            raise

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
