"""Puts the text of records' public files into the index, and lets searches look there."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import msgspec
from django.db import DEFAULT_DB_ALIAS

from catalog.db.bulk import batches
from catalog.files.models import FileText
from catalog.files.texts import pages_of, searched_files
from catalog.records.models import Record
from catalog.search.analysis import analysed
from catalog.search.expressions import And, Expression, InFiles, Not, Or, Words
from catalog.search.page_maps import PageMap

# Of one record's files, or those of all the copies of a publication.
MOST_CHARACTERS = 20_000_000


def text_fields(records: Iterable[Record]) -> dict[str, Any]:
    """Build the fields that an entry has for the files of these records; none if they have none."""
    texts, maps, room = [], [], MOST_CHARACTERS
    owners: dict[str, int] = {}
    for record in records:
        for file in searched_files(record):
            owners.setdefault(file.sha256, record.pk)
    for sha256, owner in owners.items():
        pages = pages_of(sha256, DEFAULT_DB_ALIAS) if room > 0 else []
        room -= sum(map(len, pages))
        if any(pages := [analysed(page.replace("\n", " ")) for page in pages]):
            # As one value, so that a phrase may run over the end of a page.
            texts.append(" ".join(pages))
            maps.append(msgspec.msgpack.encode(PageMap.of(owner, sha256, pages)))
    return {"text": texts, "page_maps": maps} if texts else {}


def first_with_text_up_to(records: list[Record], characters: int) -> list[Record]:
    """Cut a list of records after the one with which their files reach so much text."""
    held = [[file.sha256 for file in searched_files(record)] for record in records]
    lengths: dict[str, int] = {}
    for hashes in batches([sha256 for each in held for sha256 in each], 1000):
        found = FileText.objects.using(DEFAULT_DB_ALIAS).filter(pk__in=hashes)
        lengths.update(found.values_list("pk", "characters"))
    for count, hashes in enumerate(held if lengths else (), 1):
        characters -= sum(lengths.get(sha256, 0) for sha256 in hashes)
        if characters <= 0:
            return records[:count]
    return records


def looking_in(files: InFiles | None, expression: Expression) -> Expression:
    """Let the words that name no field match in files too."""
    match expression if files else None:
        case Words(field="") as words:
            return replace(words, files=files)
        case And(parts) | Or(parts) as joined:
            return replace(joined, parts=tuple(looking_in(files, part) for part in parts))
        case Not(part):
            return Not(looking_in(files, part))
    return expression
