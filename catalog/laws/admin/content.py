"""From the form back to a LexML record, leaving untouched whatever the librarian left so."""

from typing import Any

from catalog.formats.lexml import record as lexml
from catalog.formats.lexml.naming import suggest_epigraph
from catalog.formats.lexml.record import LexmlRecord, Text, in_schema_order
from catalog.formats.lexml.rules import core_of
from catalog.formats.text import collapse
from catalog.formats.urn import canonical
from catalog.laws.admin.naming import urn_of
from catalog.laws.fields import FIELDS
from catalog.laws.models import Item, LawText
from catalog.laws.rows import MAIN_TEXTS, stored_value, typed_value
from catalog.profiles.terms import current_vocabulary
from catalog.records.admin.forms import Rows
from catalog.relationships.models import Relationship


def content_from(values: dict[str, Any], rows: Rows, previous: LexmlRecord | None) -> LexmlRecord:
    """Make a LexML record of the cleaned form and its inlines."""
    before = previous or LexmlRecord("")
    urn = urn_of(values)
    if urn and not previous and not values["title"]:
        values = values | {"title": suggest_epigraph(urn, current_vocabulary())}
    # A URN that still means the same keeps its provider's spelling.
    written = [before.urn, *(link.urn for link in before.relationships)]
    spelling = {str(canonical(text)): text for text in written if core_of(text)}
    notes = {collapse(item.note): item.note for item in before.items if item.note}
    items = tuple(
        lexml.Item(
            row["url"],
            row["publisher"],
            row["type"] or None,
            row["format"] or None,
            row["pages"],
            notes.get(row["note"], row["note"]) or None,
        )
        for row in rows[Item]
    )
    links = tuple(
        lexml.Relationship(
            spelling.get(row["target"]) or row["target"], row["type"] or None, row["publisher"]
        )
        for row in rows[Relationship]
    )
    own = str(urn or "")
    law = LexmlRecord(spelling.get(own, own), items, _texts(values, rows[LawText], before), links)
    return FIELDS.with_typed_row(law, values)


def _texts(
    values: dict[str, Any], further: list[dict[str, Any]], before: LexmlRecord
) -> tuple[Text, ...]:
    def spaced(element: str, typed: str) -> tuple[str, str]:
        return element, collapse(typed)

    stored = {spaced(text.element, typed_value(text)): text.value for text in before.texts}

    def text(element: str, typed: str, language: str | None) -> Text:
        value = stored.get(spaced(element, typed))
        return Text(element, stored_value(element, typed) if value is None else value, language)

    texts = []
    for element, field in MAIN_TEXTS.items():
        first = next((each for each in before.texts_of(element) if each.value.strip()), None)
        if values[field]:
            texts.append(text(element, values[field], first.language if first else None))
    texts += [text(row["element"], row["value"], row["language"] or None) for row in further]
    return in_schema_order(texts)
