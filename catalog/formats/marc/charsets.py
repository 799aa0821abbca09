"""Detects a MARC record's character set. Leaders are often wrong, so the bytes decide.

pymarc decodes MARC-8, but trusts the leader and never detects Windows-1252.
"""

import re
from collections.abc import Callable

from pymarc.marc8 import marc8_to_unicode

UTF8, MARC8, WINDOWS = "UTF-8", "MARC-8", "Windows-1252"
# MARC-8 puts a diacritic before its letter, in bytes that Latin-1 uses for accented letters.
_LIKE_MARC8 = re.compile(
    rb"[\xe1\xe2\xe5\xe8][aeiouAEIOU]|\xe3[aeiuAEI]|\xe3o[a-rt-z]|\xe4[aonAON]|\xf0[cC]|\xeb.\xec"
)
_LIKE_LATIN = re.compile(
    rb"[\xe0-\xfc](?![a-zA-Z\xe0-\xfe])|\xe7[aou\xe3\xf5]|\xe3os?\b|[\xe1\xea][b-df-hj-np-tv-xz]"
    rb"|[\xed\xf3\xf5\xfa][a-z]|\xe9[abfgijlmopquvx]|[\xc9\xca\xcd\xd3\xd4\xd5\xda]|\xf1o"
)
_CERTAIN = 3


def _leaning(data: bytes) -> int:
    """Score how the bytes look: above zero for MARC-8, below for Latin-1."""
    return len(_LIKE_MARC8.findall(data)) - len(_LIKE_LATIN.findall(data))


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


class Charsets:
    """Detects the character set of each record in one file.

    The start of the file settles the records that have too few accents to tell.
    """

    def __init__(self, head: bytes) -> None:
        legacy = (record for record in head.split(b"\x1d") if not _is_utf8(record))
        self._leaning = sum(map(_leaning, legacy))

    def of(self, record: bytes) -> str:
        """Return the record's character set, as a key of DECODERS."""
        declared = declared_charset(record)
        if record.isascii():
            return MARC8 if b"\x1b" in record else declared
        if _is_utf8(record):
            return UTF8
        if b"\x1b" in record:
            return MARC8
        own = _leaning(record)
        if declared == UTF8 and len(re.findall(rb"[\xc2-\xdf][\x80-\xbf]", record)) > abs(own):
            return UTF8
        leaning = own if abs(own) >= _CERTAIN else self._leaning or own
        return MARC8 if leaning > 0 or (leaning == 0 and declared == MARC8) else WINDOWS


def declared_charset(record: bytes) -> str:
    return UTF8 if record[9:10] == b"a" else MARC8


def from_marc8(data: bytes) -> str:
    """Decode a MARC-8 field, each subfield afresh, keeping the delimiters. Raises ValueError."""
    if data.isascii() and b"\x1b" not in data:
        return data.decode()
    return "\x1f".join(marc8_to_unicode(part, True) for part in data.split(b"\x1f"))


DECODERS: dict[str, Callable[[bytes], str]] = {
    UTF8: lambda data: data.decode("utf-8", "replace"),
    MARC8: from_marc8,
    WINDOWS: lambda data: data.decode("cp1252", "replace"),
}
