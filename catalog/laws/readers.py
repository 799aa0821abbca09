"""Laws as rows of a spreadsheet, in and out."""

import re
from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from catalog.formats import links, xml
from catalog.formats.lexml.naming import keys_for
from catalog.formats.lexml.record import MEDIA_TYPES, Item, LexmlRecord, Text, in_schema_order
from catalog.formats.lexml.vocabulary import LOCALITY
from catalog.formats.problems import Problem, warning
from catalog.formats.tables.sheet import SEPARATOR, Line, cell_text
from catalog.formats.tables.table import Row, Table
from catalog.formats.urn import canonical
from catalog.laws import columns, details
from catalog.laws.fields import FIELDS
from catalog.laws.row_names import name_row
from catalog.laws.rows import MAIN_TEXTS, stored_value, typed_value, urn_parts
from catalog.profiles.models import ProfileRule
from catalog.profiles.terms import current_vocabulary
from catalog.records.models import Collection
from catalog.records.submissions import Submission

COLUMNS = columns.COLUMNS
_IN_ANY_LIST = {"gazette", "authors", "topics", "legal_status", "end_date"}
_BETWEEN_ADDRESSES = re.compile(r"\s+\|\s+|\s*\n\s*|[\s;,|]+(?=https?://)")
_SPELT_OUT = re.compile(r"\d, (?:de|DE) \d")
# Copied from the Planalto's lists along with the epígrafe.
_GAZETTE = re.compile(r"(?<=\d)\s{0,9}Publicad[ao] no D\.?O.*", re.DOTALL)


def read_row(row: Row) -> Submission:
    """Read a row of a list of acts."""
    problems: list[Problem] = []
    naming = name_row(row, current_vocabulary(), problems)
    filled = _texts(row, naming.is_built)
    values = {field: [value for _, value in found] for field, found in filled.items()}
    cells = {
        "Epigrafe": values["title"][:1],
        "Apelido": [name for cell in values["nickname"] for name in cell.split(SEPARATOR)],
        "Ementa": [stored_value("Ementa", cell) for cell in values["summary"][:1]],
        "Indexacao": ["; ".join(values["keywords"])],
    }
    texts = tuple(Text(name, value) for name, values in cells.items() for value in values if value)
    addresses = dict.fromkeys(a for cell in values["url"] for a in _BETWEEN_ADDRESSES.split(cell))
    items = tuple(read_item(address, problems) for address in addresses if address)
    content, given = details.with_cells(LexmlRecord(naming.urn, items, texts), row, problems)
    cells_of = {field.name: row.fields.get(field.name, []) for field in FIELDS.plain} | filled
    return Submission(
        "law",
        content,
        problems,
        given=frozenset([*given, *(field for field in filled if filled[field])]),
        hints=naming.hints,
        assumed=frozenset(field for field, found in cells_of.items() if found and not found[0][0]),
        former_keys=naming.former,
    )


def fit(table: Table, sample: Sequence[Line]) -> float:
    """Rate how well a sheet suits laws.

    Any list may have an author, a subject or a status, so these count only if it names acts.
    """
    types = (c for p in table.mapping.get("type", ()) for ln in sample for c in ln.cells[p : p + 1])
    if table.mapping.keys() & {"urn", "act"} or any(map(columns.is_type_of_act, types)):
        return len(table.mapping)
    return len(table.mapping.keys() - _IN_ANY_LIST)


def defaults_for(collection: Collection) -> dict[str, str]:
    """Supply the place of a publisher whose profile has only one."""
    rules = ProfileRule.objects.filter(publisher__collection=collection).exclude(scope="R")
    places = set(rules.values_list("locality", flat=True))
    if len(places) != 1:
        return {}
    [place], vocabulary = places, current_vocabulary()
    name = vocabulary.label(LOCALITY, place)
    return {"locality": name if keys_for(LOCALITY, name, vocabulary) == [place] else place}


def _texts(row: Row, is_list: bool) -> dict[str, list[tuple[str, str]]]:
    """Return the row's texts and addresses, each moved to the field where it belongs.

    `is_list` is false for a row that gives its URN, whose columns are taken as they are.
    """
    filled = {field: row.fields.get(field, []) for field in (*MAIN_TEXTS.values(), "url")}
    if not is_list:
        return filled
    for field, found in filled.items():
        if found:
            filled[field] = [cell for cell in found if not _says_nothing(field, cell[1])]
            if not filled[field] and (default := row.defaults.get(field)):
                filled[field] = [("", default)]
    for field in ("title", "keywords"):
        for cell in filled[field][:1]:
            if not columns.is_vague(cell[0]):
                continue
            if "summary" not in row.fields and columns.is_ementa(cell[1]):
                filled["summary"], filled[field] = [cell], filled[field][1:]
            elif field == "title" and columns.is_nickname(cell[1]):
                filled["nickname"], filled["title"] = [*filled["nickname"], cell], []
    if not filled["title"] and _SPELT_OUT.search(name := row.get("act")):
        filled["title"] = [] if columns.is_nickname(name) else row.fields["act"][:1]
    filled["title"] = [(header, _GAZETTE.sub("", cell)) for header, cell in filled["title"]]
    return filled


def _says_nothing(field: str, cell: str) -> bool:
    if field == "url" and columns.is_api_address(cell):
        return True
    return columns.is_blank(cell) or (field == "keywords" and bool(details.IDS.fullmatch(cell)))


def read_item(address: str, problems: list[Problem]) -> Item:
    """Make an Item of an address, repairing it and guessing its format."""
    repaired = f"http://{address}" if address.lower().startswith("www.") else address
    if links.is_web_address(repaired) and (" " in repaired or not xml.is_uri(repaired)):
        repaired = links.percent_encoded(repaired)
    if repaired != address:
        problems.append(
            warning(
                "url-repaired",
                "url",
                "“{url}” was read as {repaired}.",
                url=address,
                repaired=repaired,
            )
        )
    guess = links.media_type(repaired)
    return Item(repaired, format=guess if guess in MEDIA_TYPES else None)


def _cell(field: str, texts: Iterable[Text]) -> str:
    values = [cell_text(typed_value(text)) for text in texts if text.value.strip()]
    return SEPARATOR.join(values if field == "nickname" else values[:1])


def to_row(content: LexmlRecord) -> dict[str, str]:
    """Write a law as the cells of an exported row."""
    cells = {field: _cell(field, content.texts_of(name)) for name, field in MAIN_TEXTS.items()}
    cells["url"] = SEPARATOR.join(item.url for item in content.items if item.url)
    if urn := canonical(content.urn):
        cells |= urn_parts(urn) | {"urn": str(urn), "year": str(urn.year or "")}
    return cells | FIELDS.cells(content)


def merge(stored: LexmlRecord, new: LexmlRecord, given: frozenset[str] | None) -> LexmlRecord:
    """Merge a row into a stored law, replacing only what differs. None takes all of `new`."""
    if given is None:
        return new
    texts = list(stored.texts)
    for element, field in MAIN_TEXTS.items():
        old, fresh = list(stored.texts_of(element)), list(new.texts_of(element))
        if field in given and _cell(field, old) != _cell(field, fresh):
            # Translations and further ementas have no column.
            kept = [] if field == "nickname" else old[1:]
            texts = [text for text in texts if text.element != element] + fresh + kept
    same_urn = not new.urn or canonical(new.urn) == canonical(stored.urn)
    items = _merge_items(stored.items, new.items) if "url" in given else stored.items
    urn = stored.urn if same_urn else new.urn
    return replace(stored, urn=urn, items=items, texts=in_schema_order(texts))


def _merge_items(stored: tuple[Item, ...], new: tuple[Item, ...]) -> tuple[Item, ...]:
    wanted = {item.url for item in new}
    as_read = {item.url: read_item(item.url, []).url for item in stored}
    kept = [item for item in stored if not item.url or as_read[item.url] in wanted]
    present = {as_read[item.url] for item in kept}
    return (*kept, *(item for item in new if item.url not in present))
