"""Reads HTTP's Range header."""

import re

from django.http import HttpRequest

_ONE_RANGE = re.compile(r"bytes=\s*([0-9]{0,30})-([0-9]{0,30})\s*", re.IGNORECASE)


def requested_range(request: HttpRequest, size: int, etag: str) -> range | None:
    """Return the bytes asked for: None for the whole file, and empty if it has none of them.

    Several ranges, a malformed one, or one of another version of the file get the whole file.
    """
    found = _ONE_RANGE.fullmatch(request.headers.get("Range", ""))
    if not found or request.method != "GET" or request.headers.get("If-Range", etag) != etag:
        return None
    first, last = found.groups()
    if not first:
        return range(max(0, size - int(last)), size) if last else None
    if last and int(last) < int(first):
        return None
    return range(min(int(first), size), min(int(last) + 1, size) if last else size)
