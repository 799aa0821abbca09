"""A LexML record as JSON, and back. What a request leaves alone stays exactly as stored."""

from dataclasses import replace
from typing import Any

from catalog.formats.lexml.naming import build_urn
from catalog.formats.lexml.record import Item, LexmlRecord, Relationship, Text, in_schema_order
from catalog.formats.lexml.rules import core_of
from catalog.formats.problems import Problem, error, has_errors
from catalog.formats.urn import Urn, canonical
from catalog.laws.readers import read_item
from catalog.laws.rows import (
    MAIN_TEXTS,
    item_row,
    split_texts,
    stored_value,
    text_row,
    typed_value,
    urn_parts,
)
from catalog.profiles.terms import current_vocabulary
from catalog.rest.links import edited_links, first_address
from catalog.rest.serializers import Edit

_PARTS = ("locality", "authority", "type", "date", "year", "number")


def show(content: LexmlRecord) -> dict[str, Any]:
    """Return a law's fields as REST gives them."""
    urn = canonical(content.urn)
    assert urn is not None
    main, further = split_texts(content)
    return {
        "urn": str(urn),
        **_parts(urn),
        **{name: typed_value(main[name]) if name in main else "" for name in MAIN_TEXTS.values()},
        "url": first_address(content.items),
        "items": [item_row(item) for item in content.items],
        "texts": [text_row(text) for text in further],
        "relationships": [show_relationship(link) for link in content.relationships],
    }


def _parts(urn: Urn) -> dict[str, Any]:
    parts = urn_parts(urn) | {"year": urn.year}
    return {name: parts[name] for name in _PARTS}


def show_relationship(link: Relationship) -> dict[str, Any]:
    target = str(canonical(link.urn) or link.urn)
    return {"type": link.type or "", "target": target, "publisher": link.publisher}


def edited(edit: Edit) -> LexmlRecord:
    """Return the law as a request leaves it."""
    stored = edit.stored or LexmlRecord("")
    links = tuple(read_relationship(each, stored) for each in edit.value("relationships", ()))
    return LexmlRecord(
        _urn(edit, stored.urn),
        edited_links(edit, "items", stored.items, lambda each: _read_item(each, edit.problems)),
        _texts(edit, stored),
        links if edit.touches("relationships") else stored.relationships,
    )


def read_relationship(values: dict[str, Any], stored: LexmlRecord) -> Relationship:
    """Make a relationship of a request's values.

    A target that still means the same keeps its provider's spelling.
    """
    target = canonical(values["target"])
    spellings = (link.urn for link in stored.relationships if canonical(link.urn) == target)
    written = next(spellings, str(target)) if target else values["target"]
    return Relationship(written, values.get("type") or None, values.get("publisher"))


def _urn(edit: Edit, stored: str) -> str:
    """Return the edited URN, from the whole name or from its parts."""
    parts = {name: str(edit.changed[name]) for name in _PARTS if edit.changed.get(name)}
    written = edit.changed.get("urn", "")
    if written:
        urn = canonical(written)
        if urn is None:
            # The checks say what is wrong with it.
            return written
        if str(urn) != written:
            edit.problems += [p for p in Urn.read(written)[1] if p.code == "urn-not-canonical"]
        _check_agreement(urn, parts, edit.problems)
        return stored if urn == canonical(stored) and core_of(stored) else str(urn)
    if not parts:
        emptied = "urn" in edit.changed or edit.omitted.issuperset(("urn", *_PARTS))
        return "" if emptied and edit.omitted.issuperset(_PARTS) else stored
    urn = _rebuilt(canonical(stored), parts, edit.problems)
    if urn is None:
        edit.hints = {"urn": ""}
        return ""
    if "year" in parts:
        _check_agreement(urn, {"year": parts["year"]}, edit.problems)
    return stored if urn == canonical(stored) else str(urn)


def _rebuilt(urn: Urn | None, parts: dict[str, str], problems: list[Problem]) -> Urn | None:
    """Return the URN with these parts in place of its own."""
    vocabulary = current_vocabulary()
    if urn is None:
        return build_urn(parts, vocabulary, problems)[0]
    # Stand-ins, since a stored URN may have a range of dates or no number.
    kept = _parts(urn) | {"date": "" if "year" in parts else "2000", "year": "", "number": "1"}
    if "date" not in parts and parts.get("year", str(urn.year)) == str(urn.year) and urn.year:
        kept["date"] = str(urn.year)
    built = build_urn(kept | parts, vocabulary, problems, kept.keys() - parts.keys())[0]
    if built is None:
        return None
    is_redated = "date" in parts or ("year" in parts and built.year != urn.year)
    changes = {name: getattr(built, name) for name in _PARTS[:3] if name in parts}
    return replace(
        urn,
        **changes,
        dates=built.dates if is_redated else urn.dates,
        numbers=built.numbers if "number" in parts else urn.numbers,
    )


def _check_agreement(urn: Urn, parts: dict[str, str], problems: list[Problem]) -> None:
    """Report each part that was sent beside a URN and contradicts it."""
    own = _parts(urn)
    for name, value in parts.items():
        found: list[Problem] = []
        if value == str(own[name]):
            continue
        if _rebuilt(urn, {name: value}, found) != urn or has_errors(found):
            problems.append(
                error(
                    "part-disagrees",
                    name,
                    "“{value}” does not agree with {urn}. Correct one, or leave one out.",
                    value=value,
                    urn=urn,
                )
            )


def _read_item(values: dict[str, Any], problems: list[Problem]) -> Item:
    guessed = read_item(values.get("url", ""), problems)
    return Item(
        guessed.url,
        values.get("publisher"),
        values.get("type") or None,
        values.get("format", guessed.format) or None,
        values.get("pages"),
        values.get("note") or None,
    )


def _read_text(values: dict[str, Any]) -> Text:
    element, typed = values["element"], values.get("value", "")
    return Text(element, stored_value(element, typed), values.get("language") or None)


def _texts(edit: Edit, stored: LexmlRecord) -> tuple[Text, ...]:
    main, further = split_texts(stored)
    texts = []
    for element, name in MAIN_TEXTS.items():
        first = main.get(name)
        if not edit.touches(name):
            texts += [first] if first else []
        elif value := edit.value(name):
            language = first.language if first else None
            texts.append(Text(element, stored_value(element, value), language))
    if edit.touches("texts"):
        further = list(map(_read_text, edit.value("texts", ())))
    texts += further
    is_same = set(texts) == set(stored.texts) and not edit.changed.get("texts")
    return stored.texts if is_same else in_schema_order(texts)
