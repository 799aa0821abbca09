"""Finds the file that a cell names, in a folder or a zip, and never outside it."""

import os
import re
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from catalog.formats.archives import Archive, is_clutter
from catalog.formats.problems import InputError
from catalog.formats.text import collapse, fold
from catalog.imports.entries import Entry, leads_outside

Parts = tuple[str, ...]
_ABSOLUTE = re.compile(r"[/\\~]|[a-z]:|file:", re.IGNORECASE)


def files_under(root: Path) -> Iterator[Path]:
    """Yield a folder's files, at any depth, in order. Links to folders are not followed."""
    for folder, folders, names in os.walk(root):
        folders[:] = sorted(name for name in folders if not is_clutter(name))
        found = (Path(folder, name) for name in sorted(names) if not is_clutter(name))
        yield from filter(Path.is_file, found)


class Found(NamedTuple):
    entry: Entry
    # Its own path, if that contradicts the folders that the cell gives.
    elsewhere: str = ""


def _key(name: str) -> str:
    return collapse(fold(name))


def _shared_ending(one: Parts, other: Parts) -> int:
    pairs = list(zip(reversed(one), reversed(other), strict=False))
    return next((n for n, (a, b) in enumerate(pairs) if n and _key(a) != _key(b)), len(pairs))


class Folder(ABC):
    @abstractmethod
    def _listed(self) -> Iterable[Parts]: ...

    @abstractmethod
    def _entry(self, parts: Parts) -> Entry | None:
        """Return the file with exactly this path."""

    @cached_property
    def _by_name(self) -> dict[str, list[Parts]]:
        """Index the files by name, with and without the suffix, which Windows hides."""
        index = defaultdict(list)
        for parts in self._listed():
            for name in {parts[-1], parts[-1].rpartition(".")[0]}:
                index[_key(name)].append(parts)
        return index

    def find(self, wanted: Parts, is_absolute: bool) -> Found | None:
        """Find the one file whose path ends most like the wanted one. Raises InputError."""
        if not is_absolute and (entry := self._entry(wanted)):
            return Found(entry)
        ranked = defaultdict(list)
        for parts in self._by_name.get(_key(wanted[-1]), ()):
            shared = _shared_ending(wanted, parts)
            agrees = shared == min(len(wanted), len(parts))
            if agrees or is_absolute:
                is_whole = not is_absolute and shared == len(wanted) == len(parts)
                ranked[is_whole, shared, agrees].append(parts)
        if not ranked:
            return None
        rank = max(ranked)
        best, *rivals = ranked[rank]
        if rivals:
            raise InputError(
                "file-ambiguous",
                "“{path}” may be any of these files, so none was attached: {files}. Write its "
                "folder too.",
                path="/".join(wanted),
                files=", ".join("/".join(each) for each in ranked[rank][:5]),
            )
        entry, (_, shared, agrees) = self._entry(best), rank
        return Found(entry, "" if agrees or shared > 1 else "/".join(best)) if entry else None


class DiskFolder(Folder):
    def __init__(self, root: Path) -> None:
        self.root = root

    def _listed(self) -> Iterable[Parts]:
        return (path.relative_to(self.root).parts for path in files_under(self.root))

    def _entry(self, parts: Parts) -> Entry | None:
        path = self.root.joinpath(*parts)
        # Unlike Path.is_file, this takes a name that is too long for a missing file.
        is_there = os.path.isfile(path) and not any(map(is_clutter, parts))  # noqa: PTH113
        return Entry(path, within=self.root) if is_there else None


class ZipFolder(Folder):
    """A zip's members whose paths start with `prefix`."""

    def __init__(self, path: Path, archive: Archive, prefix: str = "") -> None:
        self.path, self.archive, self.prefix = path, archive, prefix

    def _listed(self) -> Iterable[Parts]:
        names = (name for name in self.archive.members if name.startswith(self.prefix))
        return (tuple(name.removeprefix(self.prefix).split("/")) for name in names)

    def _entry(self, parts: Parts) -> Entry | None:
        name = self.prefix + "/".join(parts)
        return Entry(self.path, name, self.archive) if name in self.archive.members else None


def find_file(path: str, folders: Sequence[Folder]) -> Found | None:
    """Look in each folder in turn. Of an absolute path, only the end counts. Raises InputError."""
    written = unquote(path) if path.lower().startswith("file:") else path
    parts = tuple(part for part in re.split(r"[/\\]", written) if part not in ("", "."))
    if ".." in parts:
        raise leads_outside(path)
    is_absolute = bool(_ABSOLUTE.match(path))
    return next(filter(None, (each.find(parts, is_absolute) for each in folders if parts)), None)
