"""If-Match, so that nobody overwrites a change that they have not seen."""

from django.utils.http import parse_etags
from rest_framework.request import Request

from catalog.records.write import refusals
from catalog.rest.errors import Refused


def etag(version: object) -> str:
    return f'"{version}"'


def check_conditions(request: Request, current: str | None) -> None:
    """Refuse a write whose If-Match or If-None-Match fails.

    `current` is None when the resource does not exist.
    """

    def names_current(header: str) -> bool:
        # Proxies weaken the tags of responses that they compress, and shells eat quotes.
        tags = [tag.removeprefix("W/") for tag in parse_etags(header)] or [etag(header.strip())]
        return current is not None and ("*" in tags or current in tags)

    wanted, unwanted = request.headers.get("If-Match"), request.headers.get("If-None-Match")
    if (wanted is not None and not names_current(wanted)) or (unwanted and names_current(unwanted)):
        raise Refused(refusals.stale())
