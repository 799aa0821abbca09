"""Finds the passage of a file for which a record was found."""

import re
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple
from urllib.parse import urlencode

import msgspec
from django.db.models import Q
from tantivy import Query, Searcher

from catalog.files.models import FilePage
from catalog.files.texts import searched_files
from catalog.formats.attachments import Attachment
from catalog.formats.documents.signatures import PAGED
from catalog.formats.text import collapse
from catalog.records.models import Record
from catalog.search import queries
from catalog.search.analysis import analysed_value
from catalog.search.expressions import Expression
from catalog.search.hits import Hit
from catalog.search.page_maps import PageMap, Place
from catalog.search.query_language import wanted_words
from catalog.search.schema import WITH_TEXT, schema

_LEAD_IN, _LENGTH = 90, 300


class Passage(NamedTuple):
    # The copy that holds the file.
    record: Record
    file: Attachment
    # Of the page, or of the part of a file that has no pages.
    number: int
    text: str
    # Where in `text` the word that matched starts.
    match: int = 0

    @property
    def page(self) -> int | None:
        return self.number if self.file.media_type in PAGED else None

    @property
    def path(self) -> str:
        """The record's page, with the file open at the passage."""
        return self.path_marking("")

    def path_marking(self, words: str) -> str:
        """Return the path, with the words of a search to mark where the text is shown."""
        marks = {"q": words} if words else {}
        query = urlencode({"file": self.file.name, "page": self.number} | marks)
        return f"{self.record.get_absolute_url()}?{query}#document"


def passages_of(searcher: Searcher, words: Expression, hits: Sequence[Hit]) -> dict[int, Passage]:
    """Return, by record, a passage for each hit that `words` do not find without its files."""
    found: dict[int, tuple[Place, Record, Attachment]] = {}
    wanted = [each for each in wanted_words(words) if not each.field]
    copies = {copy.pk: (hit.record.pk, copy) for hit in hits for copy in hit.copies}
    for page_map in _page_maps(searcher, words, [*copies]) if wanted and copies else ():
        if page_map.record not in copies:
            continue
        shown, copy = copies[page_map.record]
        # The database has the last word on what is public.
        file = next((f for f in searched_files(copy) if f.sha256 == page_map.sha256), None)
        place = page_map.best_place(wanted)
        if file and place and (shown not in found or place.score > found[shown][0].score):
            found[shown] = place, copy, file
    if not found:
        return {}
    pages = (Q(file=file.sha256, number=place.page) for place, _, file in found.values())
    rows = FilePage.objects.filter(reduce(or_, pages)).values_list("file", "number", "text")
    texts = {(sha256, number): text for sha256, number, text in rows}
    return {
        shown: Passage(copy, file, place.page, *_around(text, place.offset))
        for shown, (place, copy, file) in found.items()
        if (text := texts.get((file.sha256, place.page)))
    }


def _page_maps(searcher: Searcher, words: Expression, ids: list[int]) -> Iterator[PageMap]:
    shown = [Query.term_set_query(schema(), "id", [*ids]), queries.term("standing", WITH_TEXT)]
    query = queries.all_of(shown).and_must_not_match(queries.compiled(words, None))
    for _, address in searcher.search(query, len(ids), False).hits:
        for stored in searcher.doc(address)["page_maps"]:
            yield msgspec.msgpack.decode(stored, type=PageMap)


def _around(page: str, offset: int) -> tuple[str, int]:
    """Cut from a page the few lines around its term at `offset`; tell where in them it is."""
    # Rows of dots lead to page numbers, and stand for what an amendment leaves as it is.
    text, at = collapse(re.sub(r"\.{4,}", " … ", page)), 0
    for word in re.finditer(r"\S+", text):
        at = word.start()
        if (offset := offset - len(analysed_value(word[0]).split())) < 0:
            break
    start = text.find(" ", at - _LEAD_IN, at) + 1 or at if at > _LEAD_IN else 0
    end = start + _LENGTH
    if end < len(text):
        end = max(text.rfind(" ", start, end + 1), end - _LEAD_IN)
    lead = "… " if start else ""
    return lead + text[start:end] + (" …" if end < len(text) else ""), len(lead) + at - start
