"""Opens the files that have pages to look at: PDFs and pictures."""

import io
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Protocol

from PIL import Image, ImageOps

from catalog.formats.attachments import PICTURES
from catalog.formats.documents.causes import blaming_the_file
from catalog.formats.documents.signatures import PDF

THUMBNAIL_SIZE = (360, 540)


class Paged(Protocol):
    """An open document. Its pages count from 1."""

    def __len__(self) -> int: ...

    def close(self) -> None: ...

    def read(self, number: int) -> tuple[str, bool]: ...

    def image(self, number: int, box: tuple[int, int]) -> Image.Image: ...


class Picture:
    """A picture as a scanned document. Only a TIFF has several pages."""

    def __init__(self, path: Path) -> None:
        self._image = Image.open(path, formats=[each[6:].upper() for each in PICTURES])

    def __len__(self) -> int:
        return getattr(self._image, "n_frames", 1) if self._image.format == "TIFF" else 1

    def close(self) -> None:
        self._image.close()

    def read(self, number: int) -> tuple[str, bool]:
        return "", True

    def image(self, number: int, box: tuple[int, int]) -> Image.Image:
        """Return a page upright, on white, and no larger than a box."""
        self._image.seek(number - 1)
        self._image.draft("RGB", (max(box), max(box)))
        image = ImageOps.exif_transpose(self._image)
        if image.mode.startswith("I;16"):
            image = image.convert("I").point(lambda value: value / 256)
        image = image.convert("RGBA")
        image.thumbnail(box, Image.Resampling.LANCZOS)
        # A new image, so that none of the original's metadata comes along.
        flat = Image.new("RGB", image.size, "white")
        flat.paste(image, mask=image)
        return flat


def open_paged(path: Path, media_type: str) -> Paged:
    if media_type != PDF:
        return Picture(path)
    # Imported here, so that only the processes that read a PDF load PDFium.
    from catalog.formats.documents.pdf import Pdf

    return Pdf(path)


def thumbnails(path: Path, media_type: str) -> Iterator[bytes]:
    """Yield one JPEG, of the first page. Raises UnreadableError."""
    with blaming_the_file(), closing(open_paged(path, media_type)) as document:
        made = io.BytesIO()
        document.image(1, THUMBNAIL_SIZE).save(made, "JPEG", quality=80, optimize=True)
    yield made.getvalue()


def page_counts(path: Path, media_type: str) -> Iterator[int]:
    """Yield one number, that of the file's pages. Raises UnreadableError."""
    with blaming_the_file(), closing(open_paged(path, media_type)) as document:
        yield len(document)
