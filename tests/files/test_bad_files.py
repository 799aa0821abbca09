"""A file's type comes from its bytes, and a bad one is named with its cause."""

import io
import os
import struct
import zlib

import pytest
from PIL import ExifTags, Image, PngImagePlugin

from catalog.files.models import StoredFile
from catalog.files.storage import open_stored
from catalog.formats.documents.media_types import LARGEST_FILE, identify
from catalog.formats.documents.picture_metadata import without_metadata
from catalog.formats.documents.signatures import DOCX, HTML, ODT, PDF, PLAIN, RTF, SVG, UNKNOWN, ZIP
from catalog.formats.problems import InputError
from tests.support.documents import docx, locked_pdf, odt, pdf, photo_exif, picture, zipped
from tests.support.files import stored

LOCKED_WORD = b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le")


def told(name, data):
    problems = []
    media_type = identify(io.BytesIO(data), name, problems)
    assert all(name in each.message and each.severity == "warning" for each in problems)
    return media_type, *(each.code for each in problems)


def png_claiming(width, height):
    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    return picture("PNG")[:12] + header + zlib.crc32(header).to_bytes(4) + picture("PNG")[33:]


def claiming_to_unpack_to(size, archive):
    at = archive.rindex(b"PK\x01\x02") + 24
    return archive[:at] + struct.pack("<I", size) + archive[at + 4 :]


KEPT = [
    ("LEI.PDF", pdf("a"), PDF),
    ("lei", pdf("a"), PDF),
    ("lei 1.234", pdf("a"), PDF),
    ("late.pdf", b"Content-Type: x\r\n\r\n" + pdf("a"), PDF),
    ("padded.pdf", pdf("a") + bytes(5000), PDF),
    ("a.docx", docx("a"), DOCX),
    ("a.odt", odt("a"), ODT),
    ("a.rtf", rb"{\rtf1 a}", RTF),
    ("a.htm", b"Lei <b>1</b>", HTML),
    ("a.txt", "Ação".encode("utf-16"), PLAIN),
    ("about.txt", b"A PDF starts with %PDF-1.4 and so on.", PLAIN),
    ("stray.txt", b"Art. 1\0 Cria.", PLAIN),
    ("a.csv", b"a;b\n1;2", "text/csv"),
    ("a.mp4", bytes(range(256)), "video/mp4"),
    ("a.cbz", zipped({"1.jpg": picture()}), ZIP),
    *((f"a.{each}", picture(each), f"image/{each}") for each in ("jpeg", "png", "webp", "gif")),
    *((f"a.{each}", picture(each), f"image/{each}") for each in ("tiff", "avif")),
    ("word.pdf", docx("a"), DOCX, "file-misnamed"),
    ("rich.doc", rb"{\rtf1 a}", RTF, "file-misnamed"),
    ("error.pdf", b"\n<!DOCTYPE html><h1>404</h1>", HTML, "file-misnamed"),
    ("script.png", b'<?xml version="1.0"?><!-- a --><svg onload="a()"/>', SVG, "file-misnamed"),
    ("png.jpg", picture("PNG"), "image/png", "file-misnamed"),
    ("zeros.pdf", bytes(500), UNKNOWN, "file-unrecognised"),
    ("locked.pdf", locked_pdf("a"), PDF, "file-encrypted"),
    ("locked.docx", LOCKED_WORD, DOCX, "file-encrypted"),
]
REFUSED = [
    ("empty.pdf", b"", "file-empty"),
    ("half.pdf", pdf("a")[:400], "file-truncated"),
    ("web.pdf", b"%PDF-1.4\n1 0 obj<</Linearized 1/L 9000>>%%EOF" + bytes(900), "file-truncated"),
    ("half.docx", docx("a")[:400], "file-truncated"),
    *((f"half.{each}", picture(each)[:-20], "file-truncated") for each in ("jpeg", "png", "webp")),
    ("wide.png", png_claiming(9000, 9000), "picture-too-large"),
    ("bomb.png", png_claiming(60_000, 60_000), "picture-too-large"),
    ("bomb.docx", claiming_to_unpack_to(3 * 10**9, docx("a")), "file-expands"),
    ("place.avif", picture("AVIF", exif=photo_exif()), "picture-has-place"),
]


@pytest.mark.parametrize("case", KEPT, ids=lambda case: case[0])
def test_a_file_is_kept_as_what_it_is(case):
    assert told(*case[:2]) == case[2:]


@pytest.mark.parametrize("case", REFUSED, ids=lambda case: case[0])
def test_a_worthless_file_is_refused_by_name_and_leaves_nothing(case, db):
    name, data, code = case
    with pytest.raises(InputError, match=name) as refusal:
        stored(name, data)
    assert refusal.value.problem.code == code
    assert not StoredFile.objects.exists()


def test_an_archive_with_too_long_a_list_is_refused_unread():
    listing = bytes(5_000_000)
    end = struct.pack("<4s4H2LH", b"PK\x05\x06", 0, 0, 9, 9, len(listing), 4, 0)
    with pytest.raises(InputError, match="too many files"):
        told("many.zip", b"PK\x03\x04" + listing + end)


def test_little_of_a_large_thesis_is_read_and_a_larger_file_is_refused(tmp_path):
    class Counting(io.FileIO):
        taken = 0

        def read(self, size=-1):
            self.taken += len(data := super().read(size))
            return data

    with Counting(tmp_path / "sparse", "w+") as file:
        file.write(pdf("a")[:100])
        file.seek(600_000_000)
        file.write(pdf("a")[100:])
        assert identify(file, "tese.pdf", []) == PDF
        assert 0 < file.taken < 300_000
        os.truncate(file.fileno(), LARGEST_FILE + 1)
        with pytest.raises(InputError, match="2001 MB"):
            identify(file, "tese.pdf", [])


@pytest.mark.parametrize(
    ("format", "options"),
    [
        ("JPEG", {"comment": "secret"}),
        ("JPEG", {"progressive": True, "restart_marker_rows": 1}),
        ("PNG", {}),
        ("WEBP", {}),
    ],
)
def test_a_stored_picture_keeps_its_pixels_and_orientation_and_nothing_private(format, options, db):
    notes, made = PngImagePlugin.PngInfo(), io.BytesIO()
    notes.add_text("Author", "secret")
    noise = Image.effect_noise((64, 48), 80).convert("RGB")
    noise.save(made, format, exif=photo_exif(6), xmp=b"<x>secret</x>", pnginfo=notes, **options)
    before = Image.open(made)
    assert before.getexif().get_ifd(ExifTags.IFD.GPSInfo)
    file = stored(f"capa.{format}", made.getvalue() + b"a secret video")
    with open_stored(file.sha256) as opened:
        kept = opened.read()
    after = Image.open(io.BytesIO(kept))
    assert b"secret" not in kept and file.size == len(kept)
    assert dict(after.getexif()) == {ExifTags.Base.Orientation: 6}
    assert after.tobytes() == before.tobytes()
    assert without_metadata(io.BytesIO(kept), file.media_type).read() == kept
