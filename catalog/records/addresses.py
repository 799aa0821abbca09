"""This site's own name and address."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from catalog.records.models import Site


def absolute(request: HttpRequest, path: str) -> str:
    """Make a path into a whole address, on the site's public address if one is set."""
    return (settings.ACERVO_BASE_URL or f"{request.scheme}://{request.get_host()}") + path


def site_context(request: HttpRequest) -> dict[str, Any]:
    """Give every template the site's settings, as `acervo`."""
    # The admin's login page uses the name `site` for something else.
    return {"acervo": SimpleLazyObject(Site.load)}
