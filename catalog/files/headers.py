"""The headers with which a file is served, so that nothing uploaded runs in our origin."""

import re

from django.utils.http import content_disposition_header

from catalog.formats.attachments import PICTURES, Attachment
from catalog.formats.documents.media_types import name_to_save

_PDF = "application/pdf"
_SHOWN = {_PDF, "text/plain", *PICTURES}
# Our pages may load scripts and styles from this site, so no upload is given those types.
_CODE = re.compile(r"script|^text/css$")
# The styles are those of the page that a browser wraps round a picture or a PDF.
_INERT = "default-src 'none'; img-src 'self'; style-src 'unsafe-inline'"
_SANDBOX = f"sandbox allow-downloads; {_INERT}; frame-ancestors 'none'"
# Browsers' PDF viewers do not start in a sandbox.
_VIEWER = f"{_INERT}; object-src 'self'; frame-ancestors 'self'"
# The page that explains a failure may take a PDF's place, in the frame on the record's page.
FAILURE_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'self'",
    "X-Frame-Options": "SAMEORIGIN",
}


def policy_headers(file: Attachment, is_public: bool) -> dict[str, str]:
    """Say who may keep and frame a file. A 304 needs these too: they replace the cached ones."""
    is_pdf = file.media_type == _PDF
    return {
        "ETag": f'"{file.sha256}"',
        # The file at this address may be replaced or closed at any moment.
        "Cache-Control": "no-cache" if is_public else "private, no-store",
        "Content-Security-Policy": _VIEWER if is_pdf else _SANDBOX,
        "X-Frame-Options": "SAMEORIGIN" if is_pdf else "DENY",
        "X-Content-Type-Options": "nosniff",
    }


def content_headers(file: Attachment, charset: str = "") -> dict[str, str]:
    """Give a file's type and name, and say whether a browser shows it or saves it."""
    is_code = _CODE.search(file.media_type) and "postscript" not in file.media_type
    media_type = "text/plain" if is_code else file.media_type
    if charset and media_type.startswith("text/"):
        media_type += f"; charset={charset}"
    name = name_to_save(file.name, file.media_type)
    disposition = content_disposition_header(file.media_type not in _SHOWN, name)
    return {
        "Content-Type": media_type,
        "Content-Disposition": disposition or "attachment",
        "Accept-Ranges": "bytes",
    }
