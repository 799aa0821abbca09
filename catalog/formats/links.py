"""Web addresses."""

import mimetypes
import re
from urllib.parse import quote

_WEB_ADDRESS = re.compile(r"https?://[^\s/?#\\]+[^\x00-\x1f]*", re.IGNORECASE)
# Python's own table, so that the answer does not depend on the machine.
_MEDIA_TYPES = mimetypes.MimeTypes()


def is_web_address(url: str) -> bool:
    """Tell whether a text is an HTTP or HTTPS URL. Only these are ever made into links."""
    return bool(_WEB_ADDRESS.fullmatch(url))


def percent_encoded(url: str) -> str:
    """Percent-encode what a browser would: spaces, brackets, a stray `%`, a second `#`."""
    url = re.sub(r"%(?![0-9a-fA-F]{2})", "%25", url)
    return "#".join(quote(part, safe="%/:?@!$&'()*+,;=") for part in url.split("#", 1))


def media_type(url: str) -> str | None:
    """Guess a media type from the file name in an address."""
    name = re.split(r"[?#]", url)[0].partition("://")[2].partition("/")[2]
    return _MEDIA_TYPES.types_map[True].get("." + name.rpartition(".")[2].lower())
