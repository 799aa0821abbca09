"""A law in Dublin Core. It follows the LexML portal's SRU records where those have a field."""

import re
from collections.abc import Iterator, Mapping, Sequence

from msgspec.structs import replace

from catalog.formats.attachments import TEXT, FileLink
from catalog.formats.dublin_core import Statement
from catalog.formats.lexml import markup
from catalog.formats.lexml.naming import suggest_epigraph
from catalog.formats.lexml.record import DEFAULT_LANGUAGE, MEDIA_TYPES, Item, LexmlRecord, Text
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, TYPE, Vocabulary
from catalog.formats.text import collapse
from catalog.formats.urn import Urn, canonical
from catalog.laws.fields import FIELDS

_ELEMENTS = {
    "Epigrafe": "title",
    "Apelido": "title",
    "Ementa": "description",
    "Indexacao": "subject",
    "Catalogo": "subject",
    "DoutrinaAutor": "creator",
    "DoutrinaTitulo": "title",
    "DoutrinaClasse": "subject",
    "DoutrinaImprenta": "publisher",
    "DoutrinaDescricaoFisica": "format",
    "DoutrinaISBN": "identifier",
}


def plain(text: Text) -> str:
    """Return a text on one line, without the ementa's tags."""
    return markup.to_plain(text.value) if text.element == "Ementa" else collapse(text.value)


def split_keywords(text: str) -> list[str]:
    return [
        word for each in re.split(";" if ";" in text else ",", text) if (word := each.strip(" ."))
    ]


def law_title(content: LexmlRecord, vocabulary: Vocabulary) -> str:
    """Return the epígrafe or a work's title; failing both, one made from the URN."""
    for element in ("Epigrafe", "DoutrinaTitulo"):
        for text in content.texts:
            if text.element == element and (title := collapse(text.value)):
                return title
    urn = canonical(content.urn)
    return suggest_epigraph(urn, vocabulary) if urn else content.urn


def statements(
    content: LexmlRecord, urn: Urn, vocabulary: Vocabulary, publishers: Mapping[int, str]
) -> Iterator[Statement]:
    """Describe a law in Dublin Core. `publishers` gives their names by number."""
    elements = {text.element for text in content.texts if text.value.strip()}
    if not elements & {"Epigrafe", "DoutrinaTitulo"}:
        yield Statement("title", suggest_epigraph(urn, vocabulary), DEFAULT_LANGUAGE)
    for text in content.texts:
        if element := _ELEMENTS.get(text.element):
            values = split_keywords(plain(text)) if text.element == "Indexacao" else [plain(text)]
            language = text.language or DEFAULT_LANGUAGE
            in_words = element in ("title", "description", "subject")
            yield from (
                Statement(element, value, language if in_words else None) for value in values
            )
    if "DoutrinaAutor" not in elements:
        for authority in urn.authority.split(","):
            yield Statement("creator", vocabulary.label(AUTHORITY, authority))
    if urn.dates_exist:
        yield Statement("date", urn.date)
    yield from _details(content, urn)
    yield Statement("type", vocabulary.label(TYPE, urn.type))
    yield Statement("coverage", vocabulary.label(LOCALITY, urn.locality))
    yield Statement("identifier", content.urn)
    for item in content.items:
        yield Statement("identifier", item.url)
        yield Statement("format", item.format or "")
        yield Statement("publisher", publishers.get(item.publisher or 0, ""))
    for language in urn.form.partition(";")[2].split(",") if ";" in urn.form else ["pt-br"]:
        main, dash, region = language.partition("-")
        yield Statement("language", main + dash + region.upper())
    for link in content.relationships:
        yield Statement("relation", link.urn)


def _details(content: LexmlRecord, urn: Urn) -> Iterator[Statement]:
    """State the fields that LexML has no element for. Force is not among them: it is derived."""
    for date in FIELDS["gazette_date"].texts(content):
        if date != urn.date:
            yield Statement("date", date)
    for name, element in (("gazette", "source"), ("authors", "contributor")):
        yield from (Statement(element, text) for text in FIELDS[name].texts(content))
    yield from (Statement("subject", t, DEFAULT_LANGUAGE) for t in FIELDS["topics"].texts(content))


def with_links(content: LexmlRecord, links: Sequence[FileLink]) -> LexmlRecord:
    """Add an Item for each open file, the text before its annexes. They name no publisher yet."""
    items = [
        Item(
            url,
            type="conteudo",
            format=file.media_type if file.media_type in MEDIA_TYPES else None,
            note=None if file.role == TEXT else f"Anexo: {file.name}",
        )
        for url, file in sorted(links, key=lambda link: link.attachment.role != TEXT)
        if file.is_open
    ]
    kept = without_links(content, {link.url for link in links})
    return replace(kept, items=(*items, *kept.items))


def without_links(content: LexmlRecord, urls: set[str]) -> LexmlRecord:
    return replace(content, items=tuple(item for item in content.items if item.url not in urls))
