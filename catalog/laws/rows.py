"""A LexML record as rows of the typed tables."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from catalog.formats.fields import Use
from catalog.formats.lexml import markup
from catalog.formats.lexml import record as lexml
from catalog.formats.lexml.record import LexmlRecord, Text
from catalog.formats.lexml.vocabulary import LOCALITY
from catalog.formats.urn import Urn, canonical
from catalog.formats.urn_matching import nickname_key, normalised, number_keys, target_key
from catalog.laws import labels
from catalog.laws.details import stated_force
from catalog.laws.fields import FIELDS
from catalog.laws.models import Item, Law, LawName, LawText
from catalog.profiles.terms import current_vocabulary
from catalog.records.fields import label_of
from catalog.records.kinds import TypedRow
from catalog.relationships.models import Relationship

MAIN_TEXTS = {
    "Epigrafe": "title",
    "Apelido": "nickname",
    "Ementa": "summary",
    "Indexacao": "keywords",
}
_EMPTY: dict[str, Any] = {field.attribute: "" for field in FIELDS.used_in(Use.FORM)}


def typed_value(text: Text) -> str:
    """Return a text as people type it in a form or a cell."""
    return markup.to_typed(text.value) if text.element == "Ementa" else text.value


def stored_value(element: str, typed: str) -> str:
    """Turn a typed text into what the record holds. Only an ementa has markup."""
    return markup.from_typed(typed) if element == "Ementa" else typed


def urn_parts(urn: Urn) -> dict[str, Any]:
    """Divide a URN into the fields of the form."""
    return {
        "locality": urn.locality,
        "authority": urn.authority,
        "type": urn.type,
        "date": urn.dates,
        "number": ",".join(urn.numbers),
        "annex": ";".join(urn.components),
        "version": urn.version,
        "form": urn.form,
        "fragment": urn.fragment,
    }


def split_texts(content: LexmlRecord) -> tuple[dict[str, Text], list[Text]]:
    """Return the first of each main element, by field, and all the others."""
    main: dict[str, Text] = {}
    further = []
    for text in content.texts:
        if (field := MAIN_TEXTS.get(text.element)) and field not in main and text.value.strip():
            main[field] = text
        else:
            further.append(text)
    return main, further


def text_row(text: Text) -> dict[str, Any]:
    """Return a text as the form and REST show it."""
    return {"element": text.element, "value": typed_value(text), "language": text.language or ""}


def item_row(item: lexml.Item) -> dict[str, Any]:
    """Return an Item as the form and REST show it."""
    texts = {name: getattr(item, name) or "" for name in ("url", "type", "format", "note")}
    return texts | {"publisher": item.publisher, "pages": item.pages}


def law_rows(content: LexmlRecord) -> Iterator[TypedRow]:
    """Make a law's row, and those of its names, texts, Items and relationships."""
    law = _EMPTY | FIELDS.typed_row(content)
    keys: list[str] = []
    if urn := canonical(content.urn):
        law |= urn_parts(urn) | {"urn": str(urn), "work": str(urn.work), "year": urn.year}
        law["force"] = stated_force(content, urn)
        law["number_key"], *keys = number_keys(urn) or [""]
    keys += filter(None, (nickname_key(text.value) for text in content.texts_of("Apelido")))
    main, further = split_texts(content)
    yield Law, law | {field: typed_value(text) for field, text in main.items()}
    for key in keys:
        yield LawName, {"key": key}
    yield from ((LawText, text_row(text)) for text in further)
    yield from ((Item, item_row(item)) for item in content.items)
    for link in content.relationships:
        target = canonical(link.urn)
        names = {
            "target": str(target or link.urn),
            "target_work": str(target.work) if target else "",
            "target_key": target_key(_in_known_place(target)) if target else "",
        }
        yield Relationship, {"type": link.type or "", "publisher": link.publisher, **names}


def _in_known_place(target: Urn) -> Urn:
    """Spell out a locality such as `br;ba`, so that the target finds what is said of it."""
    vocabulary = current_vocabulary()
    if vocabulary.term(LOCALITY, target.locality):
        return target
    return normalised(target, vocabulary)[0]


def describe(content: LexmlRecord) -> Iterator[tuple[str, str]]:
    """List a law's values with their labels, for the history."""
    yield "URN", content.urn
    for text in content.texts:
        language = f" ({text.language})" if text.language else ""
        yield f"{labels.ELEMENTS.get(text.element, text.element)}{language}", typed_value(text)
    yield from ((label_of(field), each) for field in FIELDS.plain for each in field.texts(content))
    for item in content.items:
        leads_to = labels.ITEM_TYPES.get(item.type or "", item.type)
        details = (item.url, item.publisher, leads_to, item.format, item.pages, item.note)
        yield _("Copy"), ", ".join(str(each) for each in details if each)
    for link in content.relationships:
        yield _("Relationship"), str(Relationship(type=link.type or "", target=link.urn))
