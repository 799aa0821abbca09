"""Tags that show a record's files on its public page."""

from collections.abc import Sequence
from typing import Any

from django import template
from django.template import RequestContext

from catalog.files.reading import HeldFile, documents_of, viewer_for

_LONGEST_SEARCH = 1000
register = template.Library()
register.filter("documents", documents_of)


@register.inclusion_tag("files/viewer.html", takes_context=True)
def file_viewer(context: RequestContext, files: Sequence[HeldFile]) -> dict[str, Any]:
    query = context.request.GET
    return {
        "viewer": viewer_for(files, query),
        "is_asked": bool(query.get("file")),
        "searched": query.get("q", "")[:_LONGEST_SEARCH],
    }
