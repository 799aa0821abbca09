"""Tells what a file is, and whether it is worth keeping.

It runs in web requests: it reads only the two ends of a document, and decodes no picture.
"""

import io
import os
import re
import zipfile
from typing import IO

from PIL import ExifTags, Image

from catalog.formats import links
from catalog.formats.archives import unpacking_limit
from catalog.formats.attachments import PICTURES
from catalog.formats.documents import picture_metadata
from catalog.formats.documents.signatures import (
    COMPOUND,
    DOCX,
    HTML,
    ODT,
    PDF,
    PLAIN,
    PPTX,
    RTF,
    SVG,
    UNKNOWN,
    XLSX,
    XML,
    ZIP,
    sniff,
)
from catalog.formats.problems import InputError, Problem, warning

_MB = 1_000_000
LARGEST_FILE = 2000 * _MB
# Of a picture that is read whole, as all but TIFF are.
LARGEST_PICTURE = 50 * _MB
MOST_PIXELS = 80_000_000
_HEAD, _TAIL = 8192, 256_000
# Of an archive's list of members: about 50,000 of them.
_LONGEST_READ = 4 * _MB

# The endings that each type may have. The first is what messages call it.
_ENDINGS = {
    PDF: "pdf",
    DOCX: "docx docm dotx",
    XLSX: "xlsx xlsm",
    PPTX: "pptx ppsx",
    ODT: "odt",
    "application/vnd.oasis.opendocument.spreadsheet": "ods",
    "application/vnd.oasis.opendocument.presentation": "odp",
    "application/epub+zip": "epub",
    "application/msword": "doc dot",
    "application/vnd.ms-excel": "xls",
    "application/vnd.ms-powerpoint": "ppt pps",
    RTF: "rtf",
    ZIP: "zip cbz",
    "image/jpeg": "jpeg jpg jpe jfif",
    "image/png": "png",
    "image/gif": "gif",
    "image/webp": "webp",
    "image/tiff": "tiff tif",
    "image/avif": "avif",
    "image/heic": "heic",
    "application/vnd.rar": "rar cbr",
    "application/x-7z-compressed": "7z cb7",
    "application/gzip": "gz tgz",
    "application/x-executable": "exe dll so",
    SVG: "svg",
    HTML: "html htm xhtml",
    XML: "xml",
    PLAIN: "txt",
}
_BY_ENDING = {end: each for each, endings in _ENDINGS.items() for end in endings.split()}
_MAIN_PARTS = {"word/": DOCX, "xl/": XLSX, "ppt/": PPTX}
_OLD_OFFICE = tuple(_BY_ENDING[ending] for ending in ("doc", "xls", "ppt"))
_SAVED_AS_THEY_ARE = {PDF, DOCX, XLSX, PPTX, ODT, RTF, *_OLD_OFFICE, *PICTURES}


def identify(file: IO[bytes], name: str, problems: list[Problem]) -> str:
    """Return a seekable file's media type, by its bytes, and add warnings to `problems`.

    Raises InputError for a file that is not worth keeping.
    """
    size = file.seek(0, os.SEEK_END)
    if not size:
        raise InputError("file-empty", "“{name}” is empty.", name=name)
    _check_size(name, size, LARGEST_FILE)
    file.seek(0)
    head = file.read(_HEAD)
    ending = name.rpartition(".")[2].lower() if "." in name else ""
    named = _BY_ENDING.get(ending)
    found = sniff(head)
    if found == PDF:
        _check_pdf(head, _tail(file, size), size, name, problems)
    elif found == ZIP:
        found = _archive_type(file, size, name, problems)
    elif found == COMPOUND:
        found = _compound_type(head + _tail(file, size), named, name, problems)
    elif found in PICTURES:
        _check_picture(file, found, size, name)
    elif found in (PLAIN, XML) and named in (HTML, XML):
        # A page or a fragment of markup may start with anything.
        found = named
    elif found in (PLAIN, UNKNOWN) and not named:
        found = _type_without_signature(found, ending)
    if named and named != found:
        problems.append(_misnamed(name, ending, found))
    return found


def type_name(media_type: str) -> str:
    """Return a type's usual name, such as DOCX, or nothing for a type that has none here."""
    return _ENDINGS.get(media_type, "").partition(" ")[0].upper()


def name_to_save(name: str, media_type: str) -> str:
    """Give a document or picture the ending that opens it: a DOCX called `a.pdf` is `a.docx`.

    Never an ending that makes a file run, as those of programs and web pages do.
    """
    stem, _, ending = name.rpartition(".")
    named = _BY_ENDING.get(ending.lower()) if stem else None
    if media_type == named or media_type not in _SAVED_AS_THEY_ARE:
        return name
    return f"{stem if named else name}.{type_name(media_type).lower()}"


def _tail(file: IO[bytes], size: int) -> bytes:
    file.seek(max(size - _TAIL, 0))
    return file.read(_TAIL)


def _type_without_signature(found: str, ending: str) -> str:
    """Believe the name of a CSV table, a video and the like, if it agrees about being text."""
    guess = links.media_type(f"file://host/file.{ending}")
    is_text = bool(guess and (guess.startswith("text/") or guess.endswith("json")))
    return guess if guess and is_text == (found == PLAIN) and guess not in _ENDINGS else found


def _misnamed(name: str, ending: str, found: str) -> Problem:
    if found not in _ENDINGS:
        return warning(
            "file-unrecognised",
            "",
            "“{name}” is not the {named} file that its name says, and may be damaged. "
            "It was kept, but cannot be shown or searched.",
            name=name,
            named=ending.upper(),
        )
    return warning(
        "file-misnamed",
        "",
        "“{name}” is named as {named}, but it is {found}, and was kept as that. "
        "Check that it is the right file.",
        name=name,
        named=ending.upper(),
        found=type_name(found),
    )


def _check_size(name: str, size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            "file-too-large",
            "“{name}” has {size} MB, and the limit for a file of its type is {limit} MB.",
            name=name,
            size=-(-size // _MB),
            limit=limit // _MB,
        )


def _truncated(name: str) -> InputError:
    return InputError(
        "file-truncated",
        "“{name}” is cut short or damaged, as by a download that did not finish. "
        "Get it again from its source.",
        name=name,
    )


def _encrypted(name: str) -> Problem:
    return warning(
        "file-encrypted",
        "",
        "“{name}” is encrypted. It was kept, but if it asks for a password its text cannot be "
        "searched. Attach a copy without one.",
        name=name,
    )


def _check_pdf(head: bytes, tail: bytes, size: int, name: str, problems: list[Problem]) -> None:
    # A PDF that is laid out for the web states its length, and has an end mark near its start.
    stated = re.search(rb"/Linearized\b[^>]*?/L\s+(\d{1,12})", head[:1500])
    is_short = stated and int(stated[1]) > size and b"%%EOF" not in tail[-64:]
    if is_short or not re.search(rb"%%EOF|startxref\s+\d", tail):
        raise _truncated(name)
    if re.search(rb"/Encrypt\s*(?:<<|\d+\s+\d+\s+R)", head + tail):
        problems.append(_encrypted(name))


def _compound_type(ends: bytes, named: str | None, name: str, problems: list[Problem]) -> str:
    # Only with a password is a DOCX, an XLSX or a PPTX in this container.
    if "EncryptedPackage".encode("utf-16-le") in ends:
        problems.append(_encrypted(name))
        return named if named and named in _MAIN_PARTS.values() else COMPOUND
    if named and named in _OLD_OFFICE:
        return named
    return _OLD_OFFICE[0] if "WordDocument".encode("utf-16-le") in ends else COMPOUND


class _ShortReads(io.RawIOBase):
    """A file that raises OverflowError for a long read, whatever its own bytes ask for."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._file.seek(offset, whence)
        return self._file.tell()

    def read(self, size: int = -1) -> bytes:
        if size > _LONGEST_READ:
            raise OverflowError
        return self._file.read(_LONGEST_READ if size < 0 else size)


def _archive_type(file: IO[bytes], size: int, name: str, problems: list[Problem]) -> str:
    try:
        with zipfile.ZipFile(_ShortReads(file)) as archive:
            members = archive.infolist()
            _check_expansion(name, sum(each.file_size for each in members), unpacking_limit(size))
            is_locked = any(each.flag_bits & 1 for each in members)
            found = ZIP if is_locked else _package_type(archive)
            if found == ODT and "META-INF/manifest.xml" in archive.namelist():
                is_locked = b"encryption-data" in _start_of(archive, "META-INF/manifest.xml")
    except InputError:
        raise
    except OverflowError:
        raise InputError(
            "archive-too-many", "“{name}” lists too many files. Split it.", name=name
        ) from None
    # Each way of compressing has errors of its own.
    except Exception:
        raise _truncated(name) from None
    if is_locked:
        problems.append(_encrypted(name))
    return found


def _check_expansion(name: str, unpacked: int, limit: int) -> None:
    if unpacked > limit:
        raise InputError(
            "file-expands",
            "“{name}” unpacks to {size} MB, and the limit for a file of its size is {limit} MB.",
            name=name,
            size=-(-unpacked // _MB),
            limit=limit // _MB,
        )


def _start_of(archive: zipfile.ZipFile, member: str) -> bytes:
    # Other methods unpack a whole block, of any size, to give its first bytes.
    if archive.getinfo(member).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return b""
    with archive.open(member) as opened:
        return opened.read(_HEAD)


def _package_type(archive: zipfile.ZipFile) -> str:
    names = archive.namelist()
    if "mimetype" in names:
        stated = _start_of(archive, "mimetype").decode("latin-1").strip()
        if stated in _ENDINGS and ("opendocument" in stated or "epub" in stated):
            return stated
    for folder, media_type in _MAIN_PARTS.items() if "[Content_Types].xml" in names else ():
        if any(each.startswith(folder) for each in names):
            return media_type
    return ZIP


def _check_picture(file: IO[bytes], media_type: str, size: int, name: str) -> None:
    if media_type != "image/tiff":
        _check_size(name, size, LARGEST_PICTURE)
    try:
        file.seek(0)
        image = Image.open(file, formats=[media_type.removeprefix("image/").upper()])
        is_huge = image.width * image.height > MOST_PIXELS
        can_be_cleaned = media_type in picture_metadata.CLEANED
        keeps_place = not can_be_cleaned and bool(image.getexif().get_ifd(ExifTags.IFD.GPSInfo))
        if can_be_cleaned and not is_huge:
            # It walks the whole file, and so finds one that ends too soon.
            picture_metadata.without_metadata(file, media_type)
    except Image.DecompressionBombError:
        is_huge = True
    except Exception:
        raise _truncated(name) from None
    if is_huge:
        raise InputError(
            "picture-too-large",
            "“{name}” has more than {limit} million pixels. Make it smaller.",
            name=name,
            limit=MOST_PIXELS // 1_000_000,
        )
    if keeps_place:
        raise InputError(
            "picture-has-place",
            "“{name}” records where it was taken, which cannot be removed from a file of its "
            "type. Save it as JPEG, PNG or WebP.",
            name=name,
        )
