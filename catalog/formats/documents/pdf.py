"""Reads and draws the pages of a PDF."""

import re
from contextlib import closing
from pathlib import Path

import pypdfium2
from PIL import Image
from pypdfium2 import raw

from catalog.formats.documents.causes import ENCRYPTED, UnreadableError

# A scan may carry a stamp or a signature's notice as real text.
_LONGEST_STAMP = 600
# Letters that were turned into drawings are many small shapes.
_MANY_SHAPES = 200
# PDFium's mark for a hyphen at the end of a line.
_LINE_END_HYPHEN = re.compile("[\x02\ufffe](?:\r\n)?")


class Pdf:
    def __init__(self, path: Path | bytes) -> None:
        try:
            self._document = pypdfium2.PdfDocument(path)
        except pypdfium2.PdfiumError as failure:
            if failure.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                raise UnreadableError(ENCRYPTED) from None
            raise

    def __len__(self) -> int:
        return len(self._document)

    def close(self) -> None:
        self._document.close()

    def read(self, number: int) -> tuple[str, bool]:
        """Return a page's text, and whether it is a scan. Pages count from 1."""
        with closing(self._document[number - 1]) as page:
            text = _LINE_END_HYPHEN.sub("", page.get_textpage().get_text_range())
            return text, len(text) < _LONGEST_STAMP and _looks_scanned(page, bool(text.strip()))

    def as_printed(self, number: int) -> str:
        """Return a page's text with the hyphens that end its lines."""
        with closing(self._document[number - 1]) as page:
            return _LINE_END_HYPHEN.sub("-\n", page.get_textpage().get_text_range())

    def image(self, number: int, box: tuple[int, int]) -> Image.Image:
        """Draw a page as large as fits in a box."""
        with closing(self._document[number - 1]) as page:
            width, height = page.get_size()
            drawn = page.render(min(box[0] / width, box[1] / height))
            return drawn.to_pil().convert("RGB")


def _looks_scanned(page: pypdfium2.PdfPage, has_text: bool) -> bool:
    covered = shapes = 0
    for each in page.get_objects(max_depth=4):
        shapes += each.type == raw.FPDF_PAGEOBJ_PATH
        if each.type == raw.FPDF_PAGEOBJ_IMAGE:
            # Only an outermost object is measured in the page's own units.
            while each.container:
                each = each.container
            left, bottom, right, top = each.get_bounds()
            covered += (right - left) * (top - bottom)
    share = covered / max(page.get_width() * page.get_height(), 1)
    return bool(share > 0.5 if has_text else share > 0.05 or shapes > _MANY_SHAPES)
