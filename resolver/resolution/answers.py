"""A resolution for programs: plain JSON, and schema.org's JSON-LD."""

from collections import defaultdict
from typing import Any

from django.http import HttpRequest

from catalog.formats.links import media_type
from catalog.laws.copies import Copy
from catalog.laws.models import Law
from catalog.laws.text.editions import asked_by
from catalog.laws.text.fragments import cited_as
from catalog.records.addresses import absolute
from resolver.pages.record_frame import Frame
from resolver.resolution.resolving import Resolution


def _copies_by_record(resolution: Resolution, request: HttpRequest) -> dict[int, list[Copy]]:
    """Group the copies that can be linked to, with absolute addresses."""
    copies = defaultdict(list)
    for copy in resolution.copies:
        if copy.url:
            url = absolute(request, copy.url) if copy.held else copy.url
            copies[copy.record.pk].append(copy._replace(url=url))
    return copies


def _provisions(law: Law, resolution: Resolution, request: HttpRequest) -> dict[str, Any]:
    """Give the addresses that open a law's text at the provisions asked for."""
    names = resolution.found.provisions.get(law.pk)
    if not names:
        return {}
    page = absolute(request, law.get_absolute_url()) + asked_by(resolution.found.urn).query
    listed = [{"id": name, "label": cited_as(name), "url": f"{page}#{name}"} for name in names]
    return {"url": listed[0]["url"], "provisions": listed}


def as_json(resolution: Resolution, request: HttpRequest) -> dict[str, Any]:
    found, copies = resolution.found, _copies_by_record(resolution, request)
    return {
        "urn": str(found.urn) if found.urn else None,
        "match": found.match,
        "notice": " ".join(found.notices) or None,
        "results": [
            {
                "identifier": law.identifier,
                "urn": law.urn,
                "title": law.label,
                "url": absolute(request, law.get_absolute_url()),
                "items": [{"url": each.url, "format": each.item.format} for each in copies[law.pk]],
                "force": law.force or None,
            }
            | _provisions(law, resolution, request)
            for law in found.laws
        ],
    }


def as_json_ld(resolution: Resolution, request: HttpRequest) -> dict[str, Any]:
    """Describe the laws found as one Legislation or a graph of them, without search results."""
    copies, context = _copies_by_record(resolution, request), {"@context": "https://schema.org"}
    nodes = []
    for law in resolution.laws if resolution.is_found else ():
        node = Frame(law, request).linked_data
        if copies[law.pk]:
            node["encoding"] = list(map(_encoding, copies[law.pk]))
        nodes.append({name: value for name, value in node.items() if name not in context})
    return context | (nodes[0] if len(nodes) == 1 else {"@graph": nodes})


def _encoding(copy: Copy) -> dict[str, str]:
    stated = {
        "@type": "LegislationObject",
        "contentUrl": copy.url,
        "encodingFormat": copy.item.format or media_type(copy.url),
    }
    return {name: value for name, value in stated.items() if value}
