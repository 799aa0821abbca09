"""The OpenAPI description: what drf-spectacular reads from the views, and the errors."""

from functools import lru_cache
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import translation
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiYamlRenderer

from catalog.api.routes import RESOURCES

ERRORS = {
    "400": _("The request cannot be accepted; the messages are listed by field."),
    "401": _("The token is missing, unknown, expired or revoked."),
    "403": _("The token's user may not do this."),
    "404": _("There is no such thing."),
    "409": _("It clashes with what is already in the catalog."),
    "410": _("The record was withdrawn."),
    "412": _("It has changed since the ETag in If-Match."),
    "413": _("The body is too large."),
    "415": _("The body is not application/json or, for a file, multipart/form-data."),
    "429": _("Too many requests; wait as long as Retry-After says."),
}
_ERROR = {
    "type": "object",
    "required": ["detail"],
    "properties": {
        "detail": {"type": "string"},
        "problems": {"type": "array", "items": {"$ref": "#/components/schemas/Problem"}},
    },
    "additionalProperties": True,
}


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = "catalog.api.authentication.TokenAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


def select_v1_routes(endpoints: list[Any]) -> list[Any]:
    """Keep the `/api/v1/` routes, with a final slash on resources only.

    Every route works with or without one.
    """
    return [
        (path if path.split("/")[3] in RESOURCES else path.rstrip("/"), *rest)
        for path, *rest in endpoints
        if path.startswith("/api/v1/")
    ]


def add_errors(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    """Add to each operation the error responses that it can give."""
    result["components"]["schemas"]["Error"] = _ERROR
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
    for path, operations in result["paths"].items():
        for method, operation in operations.items():
            statuses = ["400", "401", "429"]
            statuses += ["404", "410"] if "{id}" in path else []
            statuses += ["404"] if path == "/api/v1/text" else []
            statuses += ["413", "415"] if "requestBody" in operation else []
            if method != "get" and path.split("/")[3] in RESOURCES:
                statuses += ["403", "409", "412"] if "{id}" in path else ["403", "409"]
            for status in sorted(statuses):
                answer = {"description": str(ERRORS[status]), "content": content}
                operation["responses"].setdefault(status, answer)
    return result


@lru_cache
def _generated(language: str) -> dict[str, Any]:
    return SchemaGenerator().get_schema(public=True)


def description() -> dict[str, Any]:
    return _generated(translation.get_language())


@require_safe
def schema_view(request: HttpRequest) -> HttpResponse:
    if "yaml" in request.GET.get("format", request.headers.get("Accept", "")):
        text = OpenApiYamlRenderer().render(description())
        return HttpResponse(text, content_type="application/yaml; charset=utf-8")
    return JsonResponse(description())
