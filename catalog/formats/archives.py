"""ZIP archives: their members' names, and limits on what they may unpack to."""

import shutil
import stat
import unicodedata
import zipfile
import zlib
from pathlib import Path
from typing import IO

from catalog.formats.problems import InputError

LARGEST_UNPACKED = 2_000_000_000
# Spreadsheets shrink by ten to fifty times; only padding shrinks by hundreds.
HIGHEST_RATIO = 200
ALWAYS_ALLOWED = 100_000_000
MOST_MEMBERS = 100_000
# Past LARGEST_UNPACKED an archive holds documents and pictures, which hardly shrink.
_RATIO_OF_DOCUMENTS = 10
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
# Python unpacks the other methods with no bound on memory.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_DAMAGE = (zipfile.BadZipFile, zlib.error, NotImplementedError, ValueError, EOFError)


def unpacking_limit(packed: int) -> int:
    """Return how many bytes an archive of this size may unpack to."""
    return min(LARGEST_UNPACKED, max(ALWAYS_ALLOWED, packed * HIGHEST_RATIO))


def unpacked_size(path: Path) -> int:
    """Return the size that a ZIP archive declares it unpacks to, or another file's own size.

    Raises InputError past the limit.
    """
    packed = path.stat().st_size
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return packed
    limit = unpacking_limit(packed)
    if size > limit:
        raise InputError(
            "unpacks-too-large",
            "The file unpacks to {size} MB, and the limit for a file of its size is {limit} MB. "
            "Split it, or save it as CSV.",
            size=-(-size // 1_000_000),
            limit=limit // 1_000_000,
        )
    return size


def is_clutter(name: str) -> bool:
    """Tell whether a file or folder is hidden, or is one that macOS, Windows or Office leaves."""
    return name.startswith((".", "~$", "__MACOSX")) or name.lower() in ("thumbs.db", "desktop.ini")


class Archive:
    """The files in a ZIP archive, by their paths. Raises InputError if it cannot be used.

    After `close`, it opens again when a member is asked for.
    """

    def __init__(self, source: Path | IO[bytes]) -> None:
        self._source = source
        self._zip: zipfile.ZipFile | None = None
        self.members: dict[str, zipfile.ZipInfo] = {}
        # Links, and paths that lead out of the archive.
        self.refused: list[str] = []
        try:
            listed = self._opened().infolist()
        finally:
            self.close()
        _check_size(
            listed, source.stat().st_size if isinstance(source, Path) else source.seek(0, 2)
        )
        for member in listed:
            self._add(member)

    def _add(self, member: zipfile.ZipInfo) -> None:
        name = _decoded_name(member).replace("\\", "/")
        parts = [part for part in name.split("/") if part not in ("", ".")]
        if ".." in parts or name.startswith("/") or stat.S_ISLNK(member.external_attr >> 16):
            self.refused.append(name)
        elif parts and not name.endswith("/") and not any(map(is_clutter, parts)):
            _check_readable(member)
            self.members["/".join(parts)] = member

    def _opened(self) -> zipfile.ZipFile:
        try:
            self._zip = self._zip or zipfile.ZipFile(self._source)
        except _DAMAGE:
            raise InputError(
                "archive-unreadable",
                "The zip is damaged or incomplete. Make it again, or copy it again to its end.",
            ) from None
        return self._zip

    def close(self) -> None:
        if self._zip:
            self._zip.close()
            self._zip = None

    def copy(self, name: str, target: IO[bytes], largest: int = LARGEST_UNPACKED) -> None:
        """Unpack one member, never past the size that it declares. Raises InputError."""
        if self.members[name].file_size > largest:
            raise InputError(
                "unpacks-too-large",
                "“{name}” unpacks to more than {limit} MB, which is the limit.",
                name=name,
                limit=largest // 1_000_000,
            )
        archive = self._opened()
        try:
            with archive.open(self.members[name]) as member:
                shutil.copyfileobj(member, target)
        except _DAMAGE:
            raise InputError(
                "archive-unreadable", "“{name}” is damaged in the zip. Zip it again.", name=name
            ) from None


def _decoded_name(member: zipfile.ZipInfo) -> str:
    """Read a name with no declared encoding: UTF-8 from macOS, code page 850 from Windows.

    Code page 437 has its accented letters in the same places as 850.
    """
    name = member.filename
    if not member.flag_bits & _UTF8_NAME and name == member.orig_filename:
        written = name.encode("cp437")
        try:
            name = written.decode()
        except UnicodeDecodeError:
            name = written.decode("cp850")
    return unicodedata.normalize("NFC", name)


def _check_size(members: list[zipfile.ZipInfo], packed: int) -> None:
    if len(members) > MOST_MEMBERS:
        raise InputError(
            "archive-too-many", "The zip holds more than {most} files. Split it.", most=MOST_MEMBERS
        )
    size = sum(member.file_size for member in members)
    limit = min(packed * HIGHEST_RATIO, LARGEST_UNPACKED + packed * _RATIO_OF_DOCUMENTS)
    if size > (limit := max(ALWAYS_ALLOWED, limit)):
        raise InputError(
            "unpacks-too-large",
            "The zip unpacks to {size} MB, and the limit for one of its size is {limit} MB. "
            "Split it, or zip it without compression.",
            size=-(-size // 1_000_000),
            limit=limit // 1_000_000,
        )


def _check_readable(member: zipfile.ZipInfo) -> None:
    if member.flag_bits & _ENCRYPTED:
        raise InputError("archive-locked", "The zip has a password. Make one without it.")
    if member.compress_type not in _METHODS:
        raise InputError(
            "archive-method",
            "The zip uses an unusual compression. Make it again with the usual one, Deflate.",
        )
