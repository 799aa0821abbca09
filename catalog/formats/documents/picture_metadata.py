"""Removes what a picture says of its place, time, camera and author, without changing a pixel.

Only the parts that are needed to show it are kept: the image, its colours and its orientation.
"""

import io
import re
import struct
import zlib
from collections.abc import Iterator
from typing import IO

from PIL import ExifTags, Image

_EXIF = b"Exif\0\0"
_START_OF_SCAN, _END_OF_IMAGE, _APP0, _APP1, _COMMENT = 0xDA, 0xD9, 0xE0, 0xE1, 0xFE
# Within compressed data, 0xFF is followed by zero or by a restart marker.
_MARKER = re.compile(rb"\xff[^\x00\x01\xd0-\xd8\xff]")
_JPEG_KEPT = (b"JFIF\0", b"ICC_PROFILE\0", b"Adobe")
_PNG_KEPT = b"IHDR PLTE IDAT IEND tRNS gAMA cHRM sRGB iCCP cICP sBIT bKGD pHYs acTL fcTL fdAT"
_WEBP_KEPT = (b"VP8 ", b"VP8L", b"VP8X", b"ALPH", b"ANIM", b"ANMF", b"ICCP")
_WEBP_HAS_EXIF, _WEBP_HAS_XMP = 8, 4


def without_metadata(file: IO[bytes], media_type: str) -> IO[bytes]:
    """Return a clean copy of a JPEG, PNG or WebP picture, and any other file itself.

    Raises ValueError for a picture that is cut short.
    """
    if media_type not in CLEANED:
        return file
    file.seek(0)
    return io.BytesIO(b"".join(CLEANED[media_type](file.read())))


def _only_orientation(block: bytes) -> bytes:
    """Reduce an EXIF block to its orientation, or to nothing if the picture is upright."""
    read, kept = Image.Exif(), Image.Exif()
    try:
        read.load(block)
        orientation = read.get(ExifTags.Base.Orientation)
    # Pillow has no one error for a damaged block.
    except Exception:
        return b""
    if not isinstance(orientation, int) or not 2 <= orientation <= 8:
        return b""
    kept[ExifTags.Base.Orientation] = orientation
    return kept.tobytes().removeprefix(_EXIF)


def _jpeg(data: bytes) -> Iterator[bytes]:
    """Yield the parts to keep. What follows the image, such as a phone's video, is dropped too."""
    yield data[:2]
    at, is_in_scan = 2, False
    while found := _MARKER.search(data, at):
        start, marker = found.start(), found[0][1]
        if is_in_scan:
            yield data[at:start]
        if marker == _END_OF_IMAGE:
            yield found[0]
            return
        at = start + 2 + max(int.from_bytes(data[start + 2 : start + 4]), 2)
        body, is_in_scan = data[start + 4 : at], marker == _START_OF_SCAN
        if marker == _APP1 and body.startswith(_EXIF):
            if exif := _only_orientation(body):
                yield found[0] + (len(exif) + 8).to_bytes(2) + _EXIF + exif
        elif not _APP0 <= marker <= _COMMENT or (
            marker != _COMMENT and body.startswith(_JPEG_KEPT)
        ):
            yield data[start:at]
    raise ValueError("the picture has no end")


def _png(data: bytes) -> Iterator[bytes]:
    yield data[:8]
    at, kept = 8, _PNG_KEPT.split()
    while (end := at + 12 + int.from_bytes(data[at : at + 4])) <= len(data):
        name = data[at + 4 : at + 8]
        if name in kept:
            yield data[at:end]
        elif name == b"eXIf" and (exif := _only_orientation(data[at + 8 : end - 4])):
            yield len(exif).to_bytes(4) + name + exif + zlib.crc32(name + exif).to_bytes(4)
        if name == b"IEND":
            return
        at = end
    raise ValueError("the picture has no end")


def _webp(data: bytes) -> Iterator[bytes]:
    at, last = 12, 8 + int.from_bytes(data[4:8], "little")
    if last > len(data):
        raise ValueError("the picture has no end")
    chunks, exif = bytearray(), b""
    while at + 8 <= last:
        name, length = struct.unpack_from("<4sI", data, at)
        end = at + 8 + length + length % 2
        if name in _WEBP_KEPT:
            chunks += data[at:end]
        elif name == b"EXIF":
            exif = _only_orientation(data[at + 8 : end])
        at = end
    if chunks.startswith(b"VP8X"):
        chunks[8] &= ~(_WEBP_HAS_EXIF | _WEBP_HAS_XMP)
        if exif:
            chunks[8] |= _WEBP_HAS_EXIF
            chunks += struct.pack("<4sI", b"EXIF", len(exif)) + exif
    yield struct.pack("<4sI4s", b"RIFF", len(chunks) + 4, b"WEBP")
    yield bytes(chunks)


CLEANED = {"image/jpeg": _jpeg, "image/png": _png, "image/webp": _webp}
