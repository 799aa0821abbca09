"""Detects a text file's encoding and decodes it. Every reader of text goes through here."""

import codecs
import io
import re
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import IO, TextIO

import charset_normalizer

from catalog.formats.problems import Problem, warning

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CHUNK = 1 << 20
_ASCII = bytes(range(128))
_HIGH_AS_X = b" " * 128 + b"x" * 128
# Marks the bytes that continue a UTF-8 sequence, and those that may lead one.
_UTF8_ROLES = b" " * 128 + b"C" * 64 + b"L" * 64
# What Windows, DOS and old Macs write for Western European languages, the commonest first.
_WESTERN = ("cp1252", "cp850", "mac_roman")
_WESTERN_LETTERS = "áàâãçéêíóôõúüñèÁÂÃÇÉÊÍÓÔÕÚÑºª°§–—“”’©½…«»\xa0"
_CHARSETS = {
    "utf-8-sig": "utf-8",
    "utf-16-le": "utf-16le",
    "utf-16-be": "utf-16be",
    "mac-roman": "macintosh",
}
_STRAY = "acervo-windows-1252"


def _as_windows_1252(failure: UnicodeError) -> tuple[str, int]:
    """Decode stray bytes as Windows-1252, which files pasted together mix with UTF-8."""
    assert isinstance(failure, UnicodeDecodeError)
    stray = failure.object[failure.start : failure.end]
    return stray.decode("cp1252", "replace"), failure.end


codecs.register_error(_STRAY, _as_windows_1252)


def _marked_encoding(head: bytes) -> str | None:
    for mark, encoding in _BOMS:
        if head.startswith(mark):
            return encoding
    sample = head[:400]
    if len(sample) >= 4:
        for encoding, high_bytes in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
            if high_bytes.count(0) > len(high_bytes) * 0.6 and sample.count(0) < len(sample) * 0.6:
                return encoding
    return None


def detect_unicode(head: bytes) -> str | None:
    """Return the Unicode encoding that these bytes prove, if any."""
    if marked := _marked_encoding(head):
        return marked
    return "utf-8" if not head.isascii() and _detect([head]) == "utf-8" else None


def _detect(chunks: Iterable[bytes]) -> str:
    decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
    good = stray = 0
    sample = b""
    for chunk in chunks:
        if chunk.isascii():
            continue
        if chunk[0] < 128 and chunk[-1] < 128 and b"LC" not in chunk.translate(_UTF8_ROLES):
            # No UTF-8 sequence starts here, and counting is much faster than decoding.
            strays = len(chunk.translate(None, _ASCII))
        else:
            text = decoder.decode(chunk)
            strays = len(text) - len(text.encode("utf-8", "ignore").decode())
            good += len(text) - len(text.encode("ascii", "ignore")) - strays
        stray += strays
        if strays and len(sample) < _CHUNK:
            sample += chunk
    # Legacy text forms a valid UTF-8 sequence only by rare accident.
    return "utf-8" if stray <= good * 20 else _legacy_encoding(sample)


def _legacy_encoding(sample: bytes) -> str:
    """Guess the code page of text that is not Unicode.

    Western code pages go first, since statistical detectors mistake short Portuguese texts.
    """
    high = sample.translate(None, _ASCII)

    def plausible(encoding: str) -> int:
        return len(high) - len(high.translate(None, _WESTERN_LETTERS.encode(encoding, "ignore")))

    shape = sample.translate(_HIGH_AS_X)
    if b"xxxx" in shape and (shape + b" ").count(b"xxxx ") * 16 > len(high):
        # Runs of high bytes are words of another script.
        guess = charset_normalizer.from_bytes(sample).best()
        if guess:
            return guess.encoding
    needed = plausible("cp1252") * 1.2 + 1
    if needed >= len(high):
        return "cp1252"
    best = max(_WESTERN, key=plausible)
    return best if plausible(best) > needed else "cp1252"


def detect_encoding(path: Path) -> str:
    """Detect a file's encoding.

    Reads the whole file, in constant memory: the first accent may be on the last line.
    """
    with path.open("rb") as file:
        return _encoding_of(file)


def _encoding_of(file: IO[bytes]) -> str:
    file.seek(0)
    if marked := _marked_encoding(file.read(400)):
        return marked
    file.seek(0)
    return _detect(iter(partial(file.read, _CHUNK), b""))


def charset_of(file: IO[bytes]) -> str:
    """Detect a seekable file's encoding, and name it as HTTP does."""
    name = codecs.lookup(_encoding_of(file)).name
    return _CHARSETS.get(name) or re.sub(r"^cp(?=125)", "windows-", name).replace("_", "-")


def doubts(encoding: str) -> list[Problem]:
    """Return a warning unless the encoding is Unicode, which alone the bytes can prove."""
    if encoding.startswith("utf"):
        return []
    problem = warning(
        "encoding-guessed",
        "",
        "The file is not UTF-8; it was read as {encoding}. If accents look wrong, "
        "save it as UTF-8 and import it again.",
        encoding=encoding.replace("cp1252", "Windows-1252"),
    )
    return [problem]


def _known(encoding: str | None) -> str | None:
    try:
        b" ".decode(encoding or "", "ignore")
    except LookupError:
        return None
    # What is labelled Latin-1 nearly always holds Windows' quotes and dashes.
    name = codecs.lookup(encoding or "").name
    return "cp1252" if name in ("iso8859-1", "ascii") else name


def _errors(encoding: str) -> str:
    return _STRAY if encoding.startswith("utf-8") else "replace"


def decode(data: bytes, encoding: str | None = None) -> str:
    """Decode bytes, detecting the encoding if none is given. Bad bytes never raise."""
    encoding = _known(encoding) or _marked_encoding(data) or _detect([data])
    return data.decode(encoding, _errors(encoding)).lstrip("\ufeff")


def open_text(path: Path, encoding: str | None = None) -> TextIO:
    """Open a file as text, leaving line ends as they are, as the csv module needs."""
    encoding = _known(encoding) or detect_encoding(path)
    return io.TextIOWrapper(path.open("rb"), encoding, _errors(encoding), newline="")
