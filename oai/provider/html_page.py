"""A response as a page, for a person. Made here, since browsers are dropping XSLT."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from catalog.formats import xml
from catalog.formats.oai_responses import NAMESPACE

_NAMESPACES = {"oai": NAMESPACE}


def is_browser(request: HttpRequest) -> bool:
    """Tell whether a request comes from a browser.

    Accept alone cannot tell: Java's HTTP client, and so LexML's harvester, asks for HTML.
    """
    return "Upgrade-Insecure-Requests" in request.headers and "application/xhtml+xml" in (
        request.headers.get("Accept", "")
    )


def _pairs(node: xml.Element) -> list[tuple[str, str]]:
    return [(xml.local_name(child), child.text or "") for child in node if not len(child)]


def _source(node: xml.Element) -> str:
    return xml.indented(xml.serialize(node).decode())


def _record(header: xml.Element, documents: list[xml.Element]) -> dict[str, Any]:
    return {
        "identifier": xml.child_text(header, "identifier"),
        "datestamp": xml.child_text(header, "datestamp"),
        "sets": [each.text for each in xml.children(header, "setSpec")],
        "deleted": header.get("status"),
        "documents": list(map(_source, documents)),
    }


def page(request: HttpRequest, response: bytes) -> HttpResponse:
    root = xml.parse(response)

    def found(path: str) -> list[xml.Element]:
        return root.findall(path, _NAMESPACES)

    echo = found("oai:request")[0]
    context = {
        "verb": echo.get("verb"),
        "prefix": echo.get("metadataPrefix", "oai_dc"),
        "base_url": echo.text,
        "errors": [(each.get("code"), each.text) for each in found("oai:error")],
        "facts": [pair for each in found("oai:Identify") for pair in _pairs(each)],
        "descriptions": list(map(_source, found("*/oai:description/*"))),
        "formats": [dict(_pairs(each)) for each in found("*/oai:metadataFormat")],
        "sets": [dict(_pairs(each)) for each in found("*/oai:set")],
        "records": [
            _record(each[0], [part[0] for part in each[1:]]) for each in found("*/oai:record")
        ]
        + [_record(each, []) for each in found("*/oai:header")],
        "token": next((each.text for each in found("*/oai:resumptionToken")), ""),
    }
    return render(request, "oai/response.html", context)
