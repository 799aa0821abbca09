"""Parts of a page that are written after the rest of it has been sent."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.safestring import SafeString, mark_safe

# Users' text is escaped, so it cannot hold one.
_MARKER = re.compile(r"(<!--deferred \d+-->)")


@dataclass(frozen=True, eq=False)
class Deferred:
    """A value in a template's context, which gives HTML once the template has been rendered."""

    html: Callable[[], str]
    # Whether the start of the page is sent without waiting for it.
    is_slow: bool

    def __str__(self) -> SafeString:
        return mark_safe(f"<!--deferred {id(self)}-->")


def render_page(request: HttpRequest, template: str, context: dict[str, Any]) -> HttpResponseBase:
    """Render a page whose context may hold Deferred values. With a slow one, it is streamed."""
    page = render_to_string(template, context, request)
    parts = {str(each): each for each in context.values() if isinstance(each, Deferred)}
    if not parts:
        return HttpResponse(page)
    language = translation.get_language()

    def pieces() -> Iterator[str]:
        for piece in _MARKER.split(page):
            with translation.override(language):
                html = parts[piece].html() if piece in parts else piece
            yield html

    if any(each.is_slow for each in parts.values()):
        # Or nginx would hold the start back.
        return StreamingHttpResponse(pieces(), headers={"X-Accel-Buffering": "no"})
    return HttpResponse("".join(pieces()))
