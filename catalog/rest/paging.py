"""Paging of REST lists."""

from base64 import b64decode
from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import exceptions, pagination
from rest_framework.request import Request

from catalog.formats.problems import error
from catalog.records.addresses import absolute
from catalog.rest.errors import Refused


class CursorPaging(pagination.CursorPagination):
    """Pages by key, so that the millionth row costs what the first does."""

    ordering = "pk"
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000
    cursor_query_description: Any = _("Comes in the links `next` and `previous`.")
    page_size_query_description: Any = _("Results a page: 100 unless given, and at most 1000.")

    def decode_cursor(self, request: Request) -> pagination.Cursor | None:
        self.base_url = absolute(request, request.get_full_path())
        try:
            b64decode(request.query_params.get("cursor", ""), validate=True)
            cursor = super().decode_cursor(request)
            if cursor is None or 0 <= int(cursor.position or 0) < 2**63:
                return cursor
        except (exceptions.NotFound, ValueError):
            pass
        raise Refused(
            error("cursor-invalid", "cursor", "This is not a cursor. Follow the link in “next”.")
        )

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        link = {"type": "string", "format": "uri", "nullable": True}
        warnings = {"type": "array", "items": {"$ref": "#/components/schemas/Problem"}}
        as_of = {
            "type": "string",
            "format": "date-time",
            "description": str(_("Whatever this answer lacks will be stamped no earlier.")),
        }
        always = {"as_of": as_of, "next": link, "previous": link, "results": schema}
        return {
            "type": "object",
            "required": [*always],
            "properties": always | {"warnings": warnings},
        }
