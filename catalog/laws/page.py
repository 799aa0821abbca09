"""What a law's public page shows."""

from typing import Any

from django.utils.safestring import mark_safe

from catalog.formats.dates import in_portuguese
from catalog.formats.lexml.record import LexmlRecord
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, TYPE
from catalog.formats.links import is_web_address
from catalog.formats.urn import canonical
from catalog.laws import labels
from catalog.profiles.terms import current_vocabulary
from catalog.publishers.models import Publisher
from catalog.records.models import Record

_NOT_LISTED = ("Ementa", "DoutrinaOculto")


def page_context(record: Record) -> dict[str, Any]:
    content: LexmlRecord = record.data
    urn, vocabulary = canonical(content.urn), current_vocabulary()
    assert urn is not None
    numbers = {item.publisher for item in content.items}
    names = dict(Publisher.objects.filter(number__in=numbers).values_list("number", "name"))
    return {
        "urn": urn,
        "locality": vocabulary.label(LOCALITY, urn.locality),
        "authority": vocabulary.label(AUTHORITY, urn.authority),
        "type": vocabulary.label(TYPE, urn.type),
        "date": in_portuguese(urn.date) if urn.dates and urn.dates_exist else urn.dates,
        # The write path admits only the ementa's seven attribute-free tags.
        "summaries": [mark_safe(text.value) for text in content.texts_of("Ementa")],
        "texts": [
            (labels.ELEMENTS[text.element], text.value)
            for text in content.texts
            if text.element not in _NOT_LISTED and text.value.strip() not in ("", record.label)
        ],
        "items": [
            {
                "item": item,
                "is_link": is_web_address(item.url),
                "publisher": names.get(item.publisher or 0, record.collection.name),
                "leads_to": labels.ITEM_TYPES[item.type or "conteudo"],
            }
            for item in content.items
        ],
        "relationships": record.relationships.all(),
    }
