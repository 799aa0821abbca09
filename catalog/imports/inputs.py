"""The files that an import was given: by name, in folders and in archives."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from catalog.formats.archives import Archive
from catalog.formats.attachments import safe_name
from catalog.formats.file_names import SHEET_SUFFIXES
from catalog.formats.probe import Probe
from catalog.formats.problems import InputError
from catalog.formats.tar_files import is_tar, repack
from catalog.imports.entries import Entry, leads_outside, problem_of
from catalog.imports.folders import DiskFolder, Folder, ZipFolder, files_under

# Members that show a zip to be one workbook or document.
_OFFICE_MARKS = {"[Content_Types].xml", "mimetype"}


def is_office_file(archive: Archive) -> bool:
    return not _OFFICE_MARKS.isdisjoint(archive.members)


def unpack(archive: Archive, member: str, folder: Path) -> Path:
    """Write a member into a folder under its own name, which can say what it is."""
    name = member.rpartition("/")[2]
    path = folder / (name if len(name.encode()) < 255 else safe_name(name)[-60:])
    with path.open("wb") as file:
        archive.copy(member, file)
    return path


class Inputs:
    """Lists and opens the files. `is_one_record` tells a zip that is read whole, as a comic is."""

    def __init__(self, paths: Sequence[Path], is_one_record: Callable[[Probe], bool]) -> None:
        self.paths = dict.fromkeys(paths)
        self.is_one_record = is_one_record
        self._zips: dict[Path, ZipFolder | InputError] = {}
        self._scratch = tempfile.TemporaryDirectory()
        self._sheets: dict[Entry, Path] = {}

    def close(self) -> None:
        for folder in self._zips.values():
            if isinstance(folder, ZipFolder):
                folder.archive.close()
        self._scratch.cleanup()

    def was_named(self, entry: Entry) -> bool:
        """Tell whether a file was asked for by name, not found in a folder or a zip."""
        return not entry.member and entry.path in self.paths

    def entries(self) -> Iterator[Entry]:
        for path in self.paths:
            is_folder = path.is_dir()
            for file in files_under(path) if is_folder else [path]:
                entry = Entry(file, within=path if is_folder else None)
                yield from self._members(entry) if entry.is_archive else [entry]

    def _members(self, entry: Entry) -> Iterator[Entry]:
        path, folder = entry.path, self._zip(entry)
        if isinstance(folder, InputError):
            yield Entry(path, fault=folder)
        elif entry.suffix == ".zip" and (
            is_office_file(folder.archive) or self.is_one_record(Probe(path))
        ):
            yield entry
        else:
            archive = folder.archive
            yield from (Entry(path, name, fault=leads_outside(name)) for name in archive.refused)
            yield from (Entry(path, name, archive) for name in archive.members)
            archive.close()

    def _zip(self, entry: Entry) -> ZipFolder | InputError:
        if entry.path not in self._zips:
            try:
                # Opening it shows that it does not lead out of its folder.
                with entry.open() as file:
                    path = entry.path
                    if is_tar(path.name):
                        path = repack(file, Path(self._scratch.name, f"{len(self._zips)}.zip"))
                    self._zips[entry.path] = ZipFolder(entry.path, Archive(path))
            except (InputError, OSError) as failure:
                fault = problem_of(failure)
                self._zips[entry.path] = InputError(
                    fault.code, fault.template, None, **fault.values
                )
        return self._zips[entry.path]

    def folders_of(self, sheet: Entry) -> list[Folder]:
        """List where a sheet's files may be: its own folder, then its zip or the zips beside it."""
        if archive := sheet.archive:
            prefix = sheet.member.removesuffix(sheet.name)
            folders: list[Folder] = [ZipFolder(sheet.path, archive, prefix)]
            # The rest of the zip may belong to another sheet.
            if sum(name.lower().endswith(SHEET_SUFFIXES) for name in archive.members) == 1:
                folders.append(ZipFolder(sheet.path, archive))
            return folders
        beside = (
            folder
            for path, folder in self._zips.items()
            if isinstance(folder, ZipFolder)
            if path in self.paths or path.parent == sheet.path.parent
        )
        return [DiskFolder(sheet.path.parent), *beside]

    @contextmanager
    def on_disk(self, entry: Entry) -> Iterator[Path]:
        """Give a file's path, unpacking it if need be. A sheet stays until the import ends."""
        entry.check()
        if not entry.archive:
            yield entry.path
        elif entry.suffix in SHEET_SUFFIXES:
            if entry not in self._sheets:
                folder = Path(tempfile.mkdtemp(dir=self._scratch.name))
                self._sheets[entry] = unpack(entry.archive, entry.member, folder)
            yield self._sheets[entry]
        else:
            with tempfile.TemporaryDirectory() as name:
                yield unpack(entry.archive, entry.member, Path(name))
