"""A first look at a file, so that readers can recognise it by content and not by name."""

import re
import zipfile
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from catalog.formats.decoding import decode, detect_encoding, doubts
from catalog.formats.problems import Problem
from catalog.formats.xml import declared_encoding

_HEAD = 64 * 1024
_END_OF_MARC_FIELD = b"\x1e"
_PROLOG = re.compile(r"\s*(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\])?\s*>)", re.DOTALL)


@dataclass(frozen=True)
class Probe:
    """A file and facts about its start, each worked out when first needed."""

    path: Path

    @cached_property
    def head(self) -> bytes:
        with self.path.open("rb") as file:
            return file.read(_HEAD)

    @cached_property
    def text(self) -> str:
        """The start of the file, decoded."""
        return decode(self.head)

    def encoding_doubts(self) -> list[Problem]:
        """Return a warning if the file's encoding had to be guessed.

        There is none for an archive or ISO 2709, or for XML that declares its encoding.
        """
        if self.zip_names or _END_OF_MARC_FIELD in self.head or declared_encoding(self.head):
            return []
        return doubts(detect_encoding(self.path))

    @cached_property
    def zip_names(self) -> list[str]:
        """The names of the members; empty unless the file is a readable ZIP archive."""
        if not self.head.startswith(b"PK"):
            return []
        try:
            with zipfile.ZipFile(self.path) as archive:
                return archive.namelist()
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            return []

    @cached_property
    def xml_root(self) -> str:
        """The root element's local name; empty unless the file starts like XML."""
        position = 0
        while prolog := _PROLOG.match(self.text, position):
            position = prolog.end()
        root = re.match(r"\s*<(?:[\w.-]+:)?([\w.-]+)[\s>/]", self.text[position:])
        return root[1] if root else ""
