"""Reads the JSON body of a request."""

from collections.abc import Mapping
from typing import IO, Any

import msgspec
from django.utils.translation import gettext as _
from rest_framework import exceptions, parsers
from rest_framework.request import Request

from catalog.formats.problems import error
from catalog.rest.errors import Refused


class JsonParser(parsers.JSONParser):
    """Refuses what a database or a response cannot hold: NaN, half a surrogate pair."""

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        try:
            return msgspec.json.decode(stream.read().removeprefix(b"\xef\xbb\xbf"))
        except (msgspec.DecodeError, UnicodeDecodeError) as failure:
            message = _("The body is not JSON in UTF-8: {reason}")
            raise exceptions.ParseError(message.format(reason=failure)) from None
        except RecursionError:
            raise exceptions.ParseError(_("The JSON is nested too deeply.")) from None


def sent_object(request: Request) -> dict[str, Any]:
    """Return the request's JSON object, or refuse any other body.

    Call it before taking the write lock: a slow sender must not hold up other writers.
    """
    # An empty body arrives as a subclass of dict.
    if type(request.data) is not dict or request.stream is None:
        raise Refused(
            error(
                "not-an-object",
                "",
                "Send one JSON object. A list of records goes to bulk/.",
            )
        )
    return request.data
