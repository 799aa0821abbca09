"""Reads ISO 2709, MARC's exchange format.

Records and fields are cut at their terminators, not by their stated lengths, which are wrong in
any file that an editor has saved again. So one damaged record cannot take the next with it.

pymarc's MARCReader goes by the stated lengths, and stops at the first record whose length is wrong.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from catalog.formats.marc.charsets import DECODERS
from catalog.formats.marc.record import MarcRecord, read_field
from catalog.formats.problems import InputError

_END_OF_RECORD, _END_OF_FIELD = b"\x1d", b"\x1e"
_BETWEEN_RECORDS = b"\r\n\x00\x1a \xef\xbb\xbf"
_START = re.compile(rb"[0-9]{5}[ -~]{19}(?:[0-9A-Za-z]{3}[0-9]{9})+\x1e")
_CHUNK = 1 << 16
# A record has at most 99,999 bytes.
_LONGEST = 1 << 20


def is_iso2709(head: bytes) -> bool:
    """Tell whether a file starts like ISO 2709, even if its first record is damaged."""
    return any(_START.match(each.lstrip(_BETWEEN_RECORDS)) for each in head.split(_END_OF_RECORD))


def split_records(path: Path) -> Iterator[bytes]:
    """Yield the bytes of each record in a file, damaged ones included."""
    rest = b""
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK):
            *whole, rest = (rest + chunk).split(_END_OF_RECORD)
            if len(rest) > _LONGEST:
                whole, rest = [*whole, rest], b""
            for each in whole:
                yield from _apart(each, _END_OF_RECORD)
    yield from _apart(rest, b"")


def _apart(data: bytes, ending: bytes) -> Iterator[bytes]:
    """Split off any record that was cut short and so runs into the next one's leader."""
    data = data.lstrip(_BETWEEN_RECORDS)
    start = 0
    for found in _START.finditer(data):
        if found.start() > start and found[0][10:12] == b"22":
            yield data[start : found.start()]
            start = found.start()
    if data:
        yield data[start:] + ending


def read_iso2709(data: bytes, charset: str) -> MarcRecord:
    """Parse one record's bytes. Raises InputError if it is damaged."""
    heading, *bodies = data.removesuffix(_END_OF_RECORD).split(_END_OF_FIELD)
    if bodies and not bodies[-1].strip():
        bodies.pop()
    entries = [heading[start : start + 12] for start in range(24, len(heading), 12)]
    if not entries or not all(len(entry) == 12 and entry[3:].isdigit() for entry in entries):
        raise InputError(
            "marc-damaged", "The MARC record's leader or directory is damaged. Export it again."
        )
    if len(entries) != len(bodies):
        raise InputError(
            "marc-damaged",
            "The MARC record lists {listed} fields and has {found}. Export it again.",
            listed=len(entries),
            found=len(bodies),
        )
    entries.sort(key=lambda entry: int(entry[7:]))
    try:
        texts = list(map(DECODERS[charset], bodies))
    except ValueError:
        raise InputError(
            "marc-damaged", "The MARC record is not valid {charset}.", charset=charset
        ) from None
    tags = (entry[:3].decode("latin-1") for entry in entries)
    fields = [read_field(tag, text, "\x1f") for tag, text in zip(tags, texts, strict=True)]
    return MarcRecord(heading[:24].decode("latin-1"), fields)
