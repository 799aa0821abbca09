"""What the oai_lexml schema and the Kit's validator demand of a record's values."""

import re
from collections.abc import Iterator

from catalog.formats import xml
from catalog.formats.lexml import markup
from catalog.formats.lexml.record import (
    FIELD_NAMES,
    ITEM_TYPES,
    MEDIA_TYPES,
    RELATIONSHIP_TYPES,
    TEXT_ELEMENTS,
    Item,
    LexmlRecord,
    Text,
)
from catalog.formats.links import is_web_address
from catalog.formats.problems import Problem, error, warning
from catalog.formats.urn import LONGEST, PREFIX

_SCHEMA_URN = re.compile(r"urn:lex(:[a-zA-Z0-9;!\\\-@/$~._\[\],]+)+")
_LARGEST_NUMBER = 10**18


def core_of(urn: str) -> tuple[str, str, str] | None:
    """Return locality, authority and type exactly as written, which is how the Kit compares."""
    fields = urn.removeprefix(PREFIX).split(":")
    if len(fields) < 3 or len(urn) > LONGEST or not _SCHEMA_URN.fullmatch(urn):
        return None
    return fields[0], fields[1], fields[2]


def check_values(record: LexmlRecord) -> Iterator[Problem]:
    """Yield every problem in a record's URN, items, texts and relationships."""
    yield from _check_urn(record.urn, "urn", short_error=5)
    for position, item in enumerate(record.items):
        yield from (problem.at(problem.field, position) for problem in _check_item(item))
    for position, text in enumerate(record.texts):
        yield from (problem.at(problem.field, position) for problem in _check_text(text))
    for position, link in enumerate(record.relationships):
        # The Kit files a relationship's incomplete URN under the profile's error type.
        for problem in _check_urn(link.urn, "relationships", short_error=6):
            yield problem.at("relationships", position)
        if link.type is not None and link.type not in RELATIONSHIP_TYPES:
            yield _not_listed("relationships", link.type, RELATIONSHIP_TYPES).at(
                "relationships", position
            )


def _check_urn(urn: str, field: str, short_error: int) -> Iterator[Problem]:
    if not urn:
        yield error(
            "urn-missing",
            field,
            "There is no URN. Give one, or the locality, authority, type, date and number.",
            kit_error=3,
        )
    elif len(urn) > LONGEST or not _SCHEMA_URN.fullmatch(urn):
        yield error(
            "urn-malformed",
            field,
            "“{urn}” must start with urn:lex:, have no spaces, accents or empty fields, and be "
            "at most {longest} characters long.",
            kit_error=3,
            urn=urn,
            longest=LONGEST,
        )
    elif urn.count(":") < 4:
        yield error(
            "urn-incomplete",
            field,
            "“{urn}” needs a locality, an authority and a type after urn:lex:.",
            kit_error=short_error,
            urn=urn,
        )


def _not_listed(field: str, value: str, allowed: tuple[str, ...]) -> Problem:
    return error(
        "value-not-listed",
        field,
        "LexML does not allow “{value}” here. Use one of: {allowed}",
        kit_error=3,
        value=value,
        allowed=", ".join(allowed),
    )


def _check_item(item: Item) -> Iterator[Problem]:
    if not xml.is_uri(item.url):
        yield error(
            "url-invalid",
            "url",
            "“{url}” is not a valid address. Copy it again from the browser.",
            kit_error=3,
            url=item.url,
        )
    elif item.url and not is_web_address(item.url):
        yield warning(
            "url-not-web",
            "url",
            "“{url}” does not start with http:// or https://, so it will not be shown as a link.",
            url=item.url,
        )
    if item.type is not None and item.type not in ITEM_TYPES:
        yield _not_listed("url", item.type, ITEM_TYPES)
    if item.format is not None and item.format not in MEDIA_TYPES:
        yield _not_listed("format", item.format, MEDIA_TYPES)
    for number in (item.publisher, item.pages):
        if number is not None and abs(number) >= _LARGEST_NUMBER:
            yield error(
                "number-too-large", "url", "{value} is too large.", kit_error=3, value=number
            )


def _check_text(text: Text) -> Iterator[Problem]:
    field = FIELD_NAMES.get(text.element, text.element)
    if text.element not in TEXT_ELEMENTS:
        yield _not_listed("texts", text.element, TEXT_ELEMENTS)
    if text.language and not xml.LANGUAGE_TAG.fullmatch(text.language):
        yield error(
            "language-invalid",
            field,
            "“{value}” is not a language code. Use one such as pt-BR or es.",
            kit_error=3,
            value=text.language,
        )
    if text.element == "Ementa" and not markup.is_valid(text.value):
        yield error(
            "markup-invalid",
            field,
            "An ementa may hold only paired p, b, i, u, s, sup and sub tags; "
            "write other < and & as &lt; and &amp;.",
            kit_error=3,
        )
