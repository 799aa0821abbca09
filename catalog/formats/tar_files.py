"""Tar archives, repacked as zips so that their files can be read in any order."""

import lzma
import shutil
import stat
import tarfile
import zipfile
import zlib
from pathlib import Path
from typing import IO

from catalog.formats.archives import MOST_MEMBERS, unpacking_limit
from catalog.formats.problems import InputError

TAR_SUFFIXES = (".tar", ".tar.gz", ".tgz", ".tar.bz2", ".tbz2", ".tar.xz", ".txz")
_DAMAGE = (tarfile.TarError, lzma.LZMAError, zlib.error, EOFError, ValueError, RecursionError)
# Of one header, such as a long name: the library reads those whole.
_LARGEST_HEADER = 1 << 20


def is_tar(name: str) -> bool:
    return name.lower().endswith(TAR_SUFFIXES)


class _Member(tarfile.TarInfo):
    def _proc_member(self, archive: tarfile.TarFile) -> tarfile.TarInfo:
        if not self.isreg() and self.size > _LARGEST_HEADER:
            raise tarfile.ReadError
        return super()._proc_member(archive)  # type: ignore[misc]


def repack(source: IO[bytes], target: Path) -> Path:
    """Write a seekable tar's files to an uncompressed zip. Raises InputError."""
    packed = source.seek(0, 2)
    # An archive that is not compressed may be of any size.
    room = limit = max(unpacking_limit(packed), packed)
    source.seek(0)
    try:
        with (
            tarfile.open(fileobj=source, tarinfo=_Member, errors="replace") as archive,
            zipfile.ZipFile(target, "w") as repacked,
        ):
            for count, member in enumerate(archive, 1):
                room -= member.size
                if room < 0 or count > MOST_MEMBERS:
                    raise _too_large(limit)
                if not member.isdir():
                    _add(member, archive, repacked)
            _check_end(archive)
    except InputError:
        raise
    except (*_DAMAGE, OSError) as failure:
        # The decompressors' own OSErrors have no number.
        if isinstance(failure, OSError) and failure.errno:
            raise
        raise InputError(
            "archive-unreadable",
            "The archive is damaged or incomplete. Make it again, or copy it again to its end.",
        ) from None
    return target


def _add(member: tarfile.TarInfo, archive: tarfile.TarFile, repacked: zipfile.ZipFile) -> None:
    listed = zipfile.ZipInfo(member.name)
    # As when unpacking, the last file of a name is the one that counts.
    repacked.NameToInfo.pop(listed.filename, None)
    if member.isreg() and (file := archive.extractfile(member)):
        listed.file_size = member.size
        with repacked.open(listed, "w") as copy:
            shutil.copyfileobj(file, copy)
    else:
        # Marked as a link, which is refused by name.
        listed.external_attr = stat.S_IFLNK << 16
        repacked.writestr(listed, b"")


def _check_end(archive: tarfile.TarFile) -> None:
    """Raise ReadError unless the end mark follows: the library stops quietly at a bad header."""
    assert archive.fileobj is not None
    archive.fileobj.seek(archive.offset)
    if archive.fileobj.read(tarfile.BLOCKSIZE) != bytes(tarfile.BLOCKSIZE):
        raise tarfile.ReadError


def _too_large(limit: int) -> InputError:
    return InputError(
        "unpacks-too-large",
        "The archive holds more than {most} files or {limit} MB, which is the limit for one of "
        "its size. Split it, or unpack it and import the folder.",
        most=MOST_MEMBERS,
        limit=limit // 1_000_000,
    )
