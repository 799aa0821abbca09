"""A limit on what a ZIP archive may unpack to."""

import zipfile
from pathlib import Path

from catalog.formats.problems import InputError

LARGEST_UNPACKED = 2_000_000_000
# Spreadsheets shrink by ten to fifty times; only padding shrinks by hundreds.
HIGHEST_RATIO = 200
ALWAYS_ALLOWED = 100_000_000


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
    limit = min(LARGEST_UNPACKED, max(ALWAYS_ALLOWED, packed * HIGHEST_RATIO))
    if size > limit:
        raise InputError(
            "unpacks-too-large",
            "The file unpacks to {size} MB, and the limit for a file of its size is {limit} MB. "
            "Split it, or save it as CSV.",
            size=-(-size // 1_000_000),
            limit=limit // 1_000_000,
        )
    return size
