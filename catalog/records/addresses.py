"""This site's own name and address."""

from typing import Any
from urllib.parse import quote

from django.conf import settings
from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from catalog.records.models import Site


def absolute(request: HttpRequest, path: str) -> str:
    """Make a path into a whole address, on the site's public address if one is set."""
    return (settings.ACERVO_BASE_URL or f"{request.scheme}://{request.get_host()}") + path


def public_address() -> str:
    """Return the address that XML names this site by, or "" if it has none."""
    return settings.ACERVO_BASE_URL or Site.load().public_address.rstrip("/")


def file_path(record_id: int, name: str) -> str:
    """Return where a record's file is served. It stays the same when the file is replaced."""
    return f"/records/{record_id}/files/{quote(name, safe='')}"


def site_context(request: HttpRequest) -> dict[str, Any]:
    """Give every template the site's settings, as `acervo`."""
    # The admin's login page uses the name `site` for something else.
    return {"acervo": SimpleLazyObject(Site.load)}
