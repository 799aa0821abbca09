"""The URN that the form's fields spell."""

from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest, JsonResponse

from catalog.formats.dates import read_date
from catalog.formats.lexml.naming import read_number, suggest_epigraph
from catalog.formats.problems import InputError
from catalog.formats.urn import Urn, canonical, make_word
from catalog.profiles.terms import current_vocabulary

PARTS = ("locality", "authority", "type", "date", "number", "annex", "version", "form", "fragment")


def clean_date(text: str) -> str:
    """Read one date as people write it, or a URN's list or range. Raises InputError."""
    listed = canonical(f"urn:lex:br:a:b:{text}") if "," in text else None
    return listed.dates if listed and listed.dates else read_date(text, []) if text else ""


def urn_of(values: Mapping[str, Any]) -> Urn | None:
    """Build the URN from the form's values; None if they spell none."""
    text = "urn:lex:{locality}:{authority}:{type}:{date};{number}".format_map(values)
    for annex in filter(None, values["annex"].split(";")):
        text += ";" + (make_word(annex) if " " in annex.strip() else annex)
    for mark, name in (("@", "version"), ("~", "form"), ("!", "fragment")):
        text += mark + values[name] if values[name] else ""
    return canonical(text)


def preview(request: HttpRequest) -> JsonResponse:
    """Answer with the URN and the epígrafe for what has been typed so far."""
    values = {name: request.GET.get(name, "").strip()[:500] for name in PARTS}
    try:
        values["date"] = clean_date(values["date"])
    except InputError:
        return JsonResponse({"urn": "", "title": ""})
    values["number"] = read_number(values["number"], values["date"], [])
    urn = urn_of(values)
    complete = urn and values["date"] and values["number"]
    title = suggest_epigraph(urn, current_vocabulary()) if urn and complete else ""
    return JsonResponse({"urn": str(urn or ""), "title": title})
