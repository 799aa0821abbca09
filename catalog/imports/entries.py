"""One file among an import's inputs, on disk or in an archive."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import accumulate, islice
from pathlib import Path
from typing import IO

from catalog.formats.archives import Archive
from catalog.formats.file_names import DOCUMENT_SUFFIXES, PICTURE_SUFFIXES
from catalog.formats.problems import InputError, Problem, error
from catalog.formats.tar_files import is_tar

_IN_MEMORY = 1 << 22


@dataclass(frozen=True, slots=True)
class Entry:
    # The file, or the zip that it is a member of.
    path: Path
    member: str = ""
    archive: Archive | None = field(default=None, compare=False)
    # The folder that it was found in, and must not lead out of.
    within: Path | None = field(default=None, compare=False)
    # Why it cannot be used.
    fault: InputError | None = field(default=None, compare=False)

    @property
    def place(self) -> str:
        """Its path for people: `files.zip/2019/lei-12.pdf`."""
        path = os.fsencode(self.path).decode(errors="replace")
        return f"{path}/{self.member}" if self.member else path

    @property
    def name(self) -> str:
        return self.place.rpartition("/")[2]

    @property
    def suffix(self) -> str:
        return os.path.splitext(self.member or self.path)[1].lower()  # noqa: PTH122

    @property
    def is_archive(self) -> bool:
        return self.suffix == ".zip" or is_tar(self.member or self.path.name)

    @property
    def is_document(self) -> bool:
        """Whether it is something to attach, and not a list of records."""
        return self.suffix in (*DOCUMENT_SUFFIXES, *PICTURE_SUFFIXES) and not self.fault

    def check(self) -> None:
        if self.fault:
            raise self.fault

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """Open it as a seekable file, to be attached. Raises InputError or OSError."""
        if self.archive:
            with tempfile.SpooledTemporaryFile(_IN_MEMORY) as copy:
                self.archive.copy(self.member, copy)
                yield copy
            return
        if self.within and _leads_out(self.path, self.within):
            raise leads_outside(self.name)
        with self.path.open("rb") as file:
            yield file


def _leads_out(path: Path, folder: Path) -> bool:
    depth = len(folder.parts)
    if path.parts[:depth] == folder.parts and ".." not in path.parts[depth:]:
        # Only a link can lead out, and looking for one is much cheaper than resolving.
        steps = islice(accumulate(path.parts, os.path.join), depth, None)
        if not any(map(os.path.islink, steps)):
            return False
    return not path.resolve().is_relative_to(folder.resolve())


def leads_outside(path: str) -> InputError:
    return InputError(
        "file-outside",
        "“{path}” leads out of its folder, and was not used. Put the file itself in the folder.",
        path=path,
    )


def problem_of(failure: InputError | OSError) -> Problem:
    if isinstance(failure, InputError):
        return failure.problem
    return error("file-unreadable", "", "The file cannot be read: {cause}.", cause=failure.strerror)


def not_attached(entry: Entry, failure: InputError | OSError) -> Problem:
    """Say why a file was left out, and which."""
    if isinstance(failure, InputError):
        return failure.problem.as_warning()
    cause = failure.strerror or failure
    problem = error(
        "file-unreadable", "", "“{name}” was not attached: {cause}.", name=entry.name, cause=cause
    )
    return problem.as_warning()
