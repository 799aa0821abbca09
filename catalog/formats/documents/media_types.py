"""Tells what a file is."""

from typing import IO

from catalog.formats.links import media_type
from catalog.formats.problems import InputError, Problem

UNKNOWN = "application/octet-stream"


def identify(file: IO[bytes], name: str, problems: list[Problem]) -> str:
    """Return a file's media type. Raises InputError for a file that is not worth keeping."""
    if not file.read(1):
        raise InputError("file-empty", "“{name}” is empty.", name=name)
    return media_type(f"file://host/{name}") or UNKNOWN
