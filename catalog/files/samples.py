"""Small PDFs for the demo."""

import io
import textwrap
from collections.abc import Sequence

from catalog.files.storage import store
from catalog.formats.attachments import Attachment

_FONT = "<< /Type /Font /Subtype /Type1 /BaseFont /{} /Encoding /WinAnsiEncoding >>"


def _paragraph(text: str, font: str, size: int) -> str:
    lines = textwrap.wrap(text, 900 // size)
    shown = " ".join(f"<{line.encode('cp1252').hex()}> '" for line in lines)
    return f"/{font} {size} Tf {size * 1.4:.0f} TL {shown} T*"


def _pdf(pages: Sequence[Sequence[str]]) -> bytes:
    fonts = f"/Bold {_FONT.format('Times-Bold')} /Plain {_FONT.format('Times-Roman')}"
    kids = " ".join(f"{3 + 2 * n} 0 R" for n in range(len(pages)))
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} /MediaBox [0 0 595 842] >>",
    ]
    for heading, *paragraphs in pages:
        words = [_paragraph(heading, "Bold", 28), *(_paragraph(p, "Plain", 15) for p in paragraphs)]
        drawing = f"0.1 0.29 0.55 rg 70 760 455 8 re f 0 g BT 70 740 Td {' '.join(words)} ET"
        objects += [
            f"<< /Type /Page /Parent 2 0 R /Resources << /Font << {fonts} >> >>"
            f" /Contents {len(objects) + 2} 0 R >>",
            f"<< /Length {len(drawing)} >>\nstream\n{drawing}\nendstream",
        ]
    body, offsets = "%PDF-1.4\n", ""
    for number, each in enumerate(objects, 1):
        offsets += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{each}\nendobj\n"
    size = len(objects) + 1
    table = f"xref\n0 {size}\n0000000000 65535 f \n{offsets}"
    trailer = f"trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{len(body)}\n%%EOF\n"
    return (body + table + trailer).encode("ascii")


def sample_pdf(name: str, pages: Sequence[Sequence[str]]) -> Attachment:
    """Store a PDF. Each page is a heading and its paragraphs."""
    return store(io.BytesIO(_pdf(pages)), name, [])
