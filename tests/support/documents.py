"""Documents and pictures, made by code."""

import io
import textwrap
import zipfile
from xml.sax.saxutils import escape

import pypdfium2
from PIL import ExifTags, Image

WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"


def pdf(*page_texts, trailer=b""):
    """A PDF with one A4 page for each text."""
    page_texts = page_texts or ("",)
    kids = " ".join(f"{4 + 2 * n} 0 R" for n in range(len(page_texts)))
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Count {len(page_texts)}/Kids[{kids}]>>".encode(),
        b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
    ]
    for text in page_texts:
        lines = [part for line in text.split("\n") for part in textwrap.wrap(line, 75) or [""]]
        shown = "".join(f"<{line.encode('cp1252').hex()}> Tj T* " for line in lines)
        stream = f"BT /F 12 Tf 16 TL 60 780 Td {shown}ET".encode()
        objects += [
            b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Resources<</Font<</F 3 0 R>>>>"
            b"/Contents %d 0 R>>" % (len(objects) + 2),
            b"<</Length %d>>\nstream\n%s\nendstream" % (len(stream), stream),
        ]
    made, table = b"%PDF-1.4\n", b"xref\n0 %d\n0000000000 65535 f \n" % (len(objects) + 1)
    for number, body in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(made)
        made += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    end = b"trailer\n<</Size %d/Root 1 0 R%s>>\nstartxref\n%d\n%%%%EOF\n"
    return made + table + end % (len(objects) + 1, trailer, len(made))


def locked_pdf(*page_texts):
    """A PDF that asks for a password."""
    keys = b"/O<%s>/U<%s>" % (b"ab" * 32, b"cd" * 32)
    return pdf(
        *page_texts, trailer=b"/ID[<01><01>]/Encrypt<</Filter/Standard/V 1/R 2/P -4%s>>" % keys
    )


def scan(document, page=0):
    """A PDF that is only a picture of one page of another."""
    with pypdfium2.PdfDocument(document) as source:
        image = source[page].render(200 / 72, grayscale=True).to_pil().copy()
    made = io.BytesIO()
    image.rotate(0.4, Image.Resampling.BILINEAR, fillcolor=255).save(made, "PDF", resolution=200)
    return made.getvalue()


def joined(*documents):
    """One PDF with the pages of several."""
    made = io.BytesIO()
    with pypdfium2.PdfDocument.new() as whole:
        for each in documents:
            with pypdfium2.PdfDocument(each) as part:
                whole.import_pages(part)
        whole.save(made)
    return made.getvalue()


def zipped(members):
    made = io.BytesIO()
    with zipfile.ZipFile(made, "w") as archive:
        for name, content in members.items():
            # With a fixed date, so that the same members give the same bytes.
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return made.getvalue()


def docx(*paragraphs, markup=""):
    """A Word document: plain paragraphs, and then any WordprocessingML."""
    body = "".join(f"<w:p><w:r><w:t>{escape(each)}</w:t></w:r></w:p>" for each in paragraphs)
    main = "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"
    return zipped(
        {
            "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types"><Default '
            'Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships'
            f'+xml"/><Override PartName="/word/document.xml" ContentType="{main}"/></Types>',
            "_rels/.rels": f'<Relationships xmlns="{_PACKAGE}/relationships"><Relationship Id="a" '
            f'Type="{_OFFICE}/relationships/officeDocument" Target="word/document.xml"/>'
            "</Relationships>",
            "word/document.xml": f'<w:document xmlns:w="{WORD}"><w:body>{body}{markup}</w:body>'
            "</w:document>",
        }
    )


def picture(format="JPEG", size=(200, 300), colour="teal", **options):
    """A picture of one colour. `options` are those of Pillow's `save`, such as `exif`."""
    made = io.BytesIO()
    Image.new("RGB", size, colour).save(made, format, **options)
    return made.getvalue()


def odt(*paragraphs, markup=""):
    """An OpenDocument text: plain paragraphs, and then any of its own markup."""
    body = "".join(f"<text:p>{escape(each)}</text:p>" for each in paragraphs)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:text>{body}{markup}"
        "</office:text></office:body></office:document-content>"
    )
    return zipped({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": content})


def photo_exif(orientation=1):
    """What a phone writes: where, and with what, a picture was taken."""
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation], exif[ExifTags.Base.Make] = orientation, "secret"
    exif[ExifTags.IFD.GPSInfo] = {ExifTags.GPS.GPSLatitudeRef: "S", ExifTags.GPS.GPSLatitude: 12.25}
    return exif.tobytes()
