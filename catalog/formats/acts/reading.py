"""Reads an act from its file."""

import html
import re

from catalog.formats.acts.model import Act
from catalog.formats.acts.splitting import split_lines
from catalog.formats.decoding import decode


def read_act(data: bytes, media_type: str) -> Act:
    """Split a file into an act's parts. Raises UnreadableError."""
    text = decode(data)
    if media_type == "text/html":
        text = re.sub(r"(?is)<(script|style).*?</\1>|\n", " ", text)
        text = html.unescape(
            re.sub(r"<[^>]*>", "", re.sub(r"(?i)<(?=br|p\b|h\d|div)", "\n<", text))
        )
    return split_lines(text.splitlines())
