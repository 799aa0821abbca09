"""PAPuQ itself: simple Dublin Core, used as Quadros 7 and 8 say."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from catalog.comics.formats import codes, physical
from catalog.comics.formats.contacts import holder_from, read_contact, written
from catalog.comics.formats.draft import Draft, Reading
from catalog.comics.formats.names import heading, person
from catalog.comics.formats.record import ADDRESS, TYPES, ComicRecord
from catalog.comics.formats.roles import CONTRIBUTOR, CREATORS, WRITER
from catalog.comics.formats.titles import full_title, read_papuq_title
from catalog.formats import dublin_core, xml
from catalog.formats.text import collapse, fold

# Portuguese is the profile's language of description, as in `color.` and `p&b`.
PRESUMED_NOTE = "Data de publicação presumida."
_ROOTS = ("dc", "papuq")


def _values(record: ComicRecord) -> Iterator[tuple[str, str]]:
    holder = record.holder
    elements = {
        "identifier": [record.code],
        "title": [full_title(record), *record.other_titles],
        "creator": [heading(each) for each in record.credits if each.role in CREATORS],
        "contributor": [heading(each) for each in record.credits if each.role not in CREATORS],
        "subject": record.characters,
        "publisher": record.publishers,
        "date": [record.date],
        "language": record.languages,
        "coverage": [record.country],
        "format": physical.formats(record),
        "relation": record.isbns + record.issns,
        "rights": record.rights,
        "description": [*record.notes, PRESUMED_NOTE if record.date_presumed else ""],
        "type": TYPES,
        "source": [holder.name, *map(written, holder.contacts)] if holder else [],
    }
    return ((name, value) for name, values in elements.items() for value in values)


def write_papuq(record: ComicRecord) -> str:
    """Write a comic as `oai_dc`."""
    return dublin_core.write_dublin_core(dublin_core.Statement(*each) for each in _values(record))


def opens_papuq(node: xml.Element) -> bool:
    """Tell whether an element's name is one that a PAPuQ record may have."""
    return xml.local_name(node).lower() in _ROOTS


def _texts(node: xml.Element) -> dict[str, list[str]]:
    texts = defaultdict(list)
    for child in node:
        if text := collapse(child.text or ""):
            texts[xml.local_name(child)].append(text)
    return texts


def is_papuq(node: xml.Element) -> bool:
    """Tell PAPuQ from other Dublin Core, by its two types and its required elements."""
    texts = _texts(node)
    types = sorted(map(fold, texts["type"]))
    whole = all(texts[name] for name in ("title", "publisher", "date", "language", "source"))
    return whole and types in (["image", "text"], ["imagem", "texto"])


def read_papuq(node: xml.Element, defaults: Mapping[str, str]) -> Reading:
    """Read a comic from Dublin Core.

    Dublin Core has no roles, so creators become writers and the others contributors.
    """
    texts, draft = _texts(node), Draft()
    title, *others = texts["title"] or [""]
    draft.put_title(read_papuq_title(title))
    draft.extend("other_titles", others)
    draft.extend("credits", (person(WRITER, name) for name in texts["creator"]))
    draft.extend("credits", (person(CONTRIBUTOR, name) for name in texts["contributor"]))
    draft.extend("characters", texts["subject"])
    draft.extend("publishers", texts["publisher"])
    draft.extend("rights", texts["rights"])
    draft.extend("notes", (note for note in texts["description"] if note != PRESUMED_NOTE))
    draft.put("date_presumed", PRESUMED_NOTE in texts["description"])
    for element, field in (("date", "date"), ("language", "language"), ("coverage", "country")):
        for text in texts[element]:
            draft.add(field, text)
    for text in texts["format"]:
        draft.describe(text)
    for text in texts["relation"]:
        if codes.compact(text).rstrip("X").isdigit():
            draft.add("isbn", text)
        else:
            draft.note(text)
    sources = list(map(read_contact, texts["source"]))
    name = next((each for each in sources if each.type == ADDRESS), None)
    contacts = [each for each in sources if each is not name]
    draft.put("holder", holder_from(name.value if name else "", contacts))
    draft.put("code", next(iter(texts["identifier"]), ""))
    return draft.finish(defaults)
