"""/api/docs: the OpenAPI description as one page that needs no script."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from catalog.api.openapi import ERRORS, description
from catalog.records.addresses import absolute


@require_safe
def reference_page(request: HttpRequest) -> HttpResponse:
    schema = description()
    groups = defaultdict(list)
    for path, operations in schema["paths"].items():
        for method, operation in sorted(operations.items(), key=lambda each: each[0] != "get"):
            groups[path.split("/")[3]].append(_operation(path, method, operation))
    shapes = schema["components"]["schemas"]
    context = {
        "groups": dict(groups),
        "shapes": {name: _fields(shapes, name) for name in sorted(set(map(_public_name, shapes)))},
        "errors": ERRORS,
        "api": absolute(request, "/api/v1/"),
    }
    return render(request, "api/reference.html", context)


def _operation(path: str, method: str, operation: dict[str, Any]) -> dict[str, Any]:
    parameters = operation.get("parameters", [])
    answers = {code: each for code, each in operation["responses"].items() if code < "300"}
    return {
        "id": operation["operationId"],
        "method": method.upper(),
        "path": path,
        "summary": operation.get("summary", ""),
        "description": operation.get("description", ""),
        "needs_token": {} not in operation.get("security", [{}]),
        "parameters": parameters,
        "can_try": method == "get" and "{" not in path,
        "body": _body(operation.get("requestBody", {})),
        "answers": {code: _body(answer) for code, answer in answers.items()},
    }


def _public_name(name: str) -> str:
    """Strip a schema name's affixes, so that what is read and written show as one shape."""
    return name.removeprefix("Patched").removesuffix("Request")


def _body(message: dict[str, Any]) -> list[tuple[str, bool]]:
    content = message.get("content", {})
    body = content.get("application/json") or content.get("multipart/form-data", {})
    return list(_type(body.get("schema", {})))


def _type(schema: dict[str, Any]) -> Iterator[tuple[str, bool]]:
    """Describe a schema's type as pieces of text, each with whether it names a shape."""
    if "$ref" in schema:
        yield _public_name(schema["$ref"].rpartition("/")[2]), True
    elif options := schema.get("anyOf") or schema.get("oneOf") or schema.get("allOf"):
        for position, option in enumerate(options):
            yield from [(" | ", False)] if position else []
            yield from _type(option)
    elif "items" in schema:
        yield from [("[", False), *_type(schema["items"]), ("]", False)]
    elif "properties" in schema:
        for position, (name, inner) in enumerate(schema["properties"].items()):
            yield f"{', ' if position else '{'}{name}: ", False
            yield from _type(inner)
        yield "}", False
    elif "enum" in schema:
        yield " | ".join(map(json.dumps, schema["enum"])), False
    elif schema:
        yield schema.get("type", "any") + (" | null" if schema.get("nullable") else ""), False


def _fields(shapes: dict[str, Any], name: str) -> list[dict[str, Any]]:
    written = shapes.get(f"{name}Request", {}).get("properties", {})
    return [
        {
            "name": field,
            "type": list(_type(schema)),
            "description": schema.get("description", ""),
            "read_only": bool(written) and field not in written,
        }
        for field, schema in (shapes.get(name, {}).get("properties", {}) | written).items()
    ]
