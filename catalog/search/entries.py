"""What the index holds for a record, and for the copies of one publication.

Copies share one public entry, so that the engine's own counts and pages are those of results.
"""

import hashlib
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from catalog.records.models import Record, Status
from catalog.records.search_documents import SearchDocument
from catalog.search.analysis import (
    analysed,
    analysed_value,
    closed_compounds,
    exact_key,
    name_key,
    sort_key,
    terms,
)
from catalog.search.file_texts import text_fields
from catalog.search.schema import COLLECTION, KIND, WITH_TEXT, WITHHELD, YEAR, columns_of, facets

Entry = dict[str, Any]
# Below the date come the number and then the id's lower bits, so that pages never overlap.
_NUMBER_BITS, _ID_BITS = 20, 23
_AFTER_ALL_DATES = 2500_00_00
_FIRST_NUMBER = re.compile(r"[0-9]{1,18}")


def group_number(record: Record, document: SearchDocument) -> int:
    """Return the number shared by the copies of one publication; 0 for a record alone."""
    if not document.group or record.status != Status.LIVE:
        return 0
    name = f"{record.kind} {document.group}".encode()
    return int.from_bytes(hashlib.blake2b(name, digest_size=8).digest(), signed=True)


def entries(copies: Sequence[tuple[Record, SearchDocument]], group: int = 0) -> list[Entry]:
    """Build the index entries of one record, or of all the members of a group, oldest first."""
    public = [_public(record, document) for record, document in copies]
    shared = {"group": group} if group else {}
    made = []
    for (record, _), entry in zip(copies, public, strict=True):
        own: Entry = {
            "id": record.pk,
            "owner": record.collection_id,
            "standing": [record.kind],
            **shared,
        }
        if record.status == Status.LIVE and len(copies) == 1:
            return [_with_text(entry | own, [record])]
        own["standing"].append(WITHHELD)
        made.append(own | {WITHHELD: entry["all"], "exact": entry["exact"]})
    if len(copies) > 1:
        ids = [record.pk for record, _ in copies]
        merged = _merged(public) | {"id": ids, "copies": ids, **shared}
        made.append(_with_text(merged, [record for record, _ in copies]))
    return made


def _with_text(entry: Entry, records: Sequence[Record]) -> Entry:
    if fields := text_fields(records):
        entry |= fields | {"standing": [*entry.get("standing", ()), WITH_TEXT]}
    return entry


def _public(record: Record, document: SearchDocument) -> Entry:
    title, summary = analysed(document.title), analysed(document.summary)
    names = [*map(analysed_value, document.names)]
    numbers = [*map(analysed_value, document.numbers)]
    compounds = closed_compounds(" ".join([document.title, *document.names]))
    rest = [*map(analysed_value, document.text), *map(analysed, document.unshown)]
    digits = document.date.replace("-", "").ljust(8, "0")
    day = int(digits) if len(digits) == 8 and digits.isdecimal() else 0
    entry: Entry = {
        "all": [*dict.fromkeys([title, *names, summary, *rest, *numbers, *compounds])],
        "title": [title, *compounds],
        "names": names,
        "summary": [summary],
        "numbers": numbers,
        "whole_name": [name_key(name.split()) for name in (title, *names)],
        "exact": [record.identifier.lower(), *map(exact_key, document.exact)],
        "alphabetical": sort_key(document.title),
        "newest": _in_time(day, document, record.pk),
        "oldest": _in_time(day or _AFTER_ALL_DATES, document, record.pk),
        "changed": record.sequence,
        f"facet_{KIND}": [record.kind],
        f"facet_{COLLECTION}": [record.collection.slug],
    }
    if document.short_title:
        entry["whole_name"].append(name_key(terms(document.short_title)))
    for name, values in document.facets.items():
        entry |= _facet_fields(name, tuple(values))
    for name, values in document.fields.items():
        if values:
            entry[f"field_{name}"] = [*map(analysed_value, values)]
    if day:
        entry["year"], entry[f"facet_{YEAR}"] = day // 10_000, [str(day // 10_000)]
    return entry


def _in_time(day: int, document: SearchDocument, pk: int) -> int:
    """Build a sort key: by day (YYYYMMDD), one day's records by number, and then by id."""
    day = min(day, _AFTER_ALL_DATES)
    days = (day // 10_000 * 13 + day // 100 % 100) * 32 + day % 100
    if document.date and document.numbers and (found := _FIRST_NUMBER.match(document.numbers[0])):
        pk = (min(int(found[0]), 2**_NUMBER_BITS - 1) << _ID_BITS) + pk % 2**_ID_BITS
    return (days << _NUMBER_BITS + _ID_BITS) + pk


@lru_cache(maxsize=2000)
def _facet_fields(name: str, values: tuple[str, ...]) -> Entry:
    fields = {f"facet_{name}": [*filter(None, dict.fromkeys(values))]}
    if (facet := facets().get(name)) and facet.parent:
        columns = columns_of(name)
        for value in fields[f"facet_{name}"]:
            depth = min(len(facet.ancestors(value)), len(columns) - 1)
            fields.setdefault(columns[depth], []).append(value)
    return fields


def _merged(public: list[Entry]) -> Entry:
    """Merge copies' entries: the words and facets of all, the date of the first that has one."""
    dated = next((entry for entry in public if "year" in entry), public[0])
    merged: Entry = {}
    for entry in public:
        for name, values in entry.items():
            if isinstance(values, list):
                merged.setdefault(name, {}).update(dict.fromkeys(values))
    lists = {name: [*values] for name, values in merged.items() if name != f"facet_{YEAR}"}
    return dated | lists | {"changed": max(entry["changed"] for entry in public)}
