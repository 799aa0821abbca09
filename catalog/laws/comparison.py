"""How laws are compared when a list is imported again."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from catalog.formats.lexml.built_in_terms import type_for
from catalog.formats.lexml.record import FIELD_NAMES, LexmlRecord, in_schema_order
from catalog.formats.text import match_key
from catalog.formats.urn import canonical
from catalog.records.comparison import Comparison, Evidence, Mark

_BILLS = ("projeto", "proposta")


class LawComparison(Comparison[LexmlRecord]):
    divided = {"texts": lambda _, text: FIELD_NAMES.get(text.element, text.element)}
    joined = {"items": "url"}

    def arranged(self, attribute: str, items: list[tuple[str, Any]]) -> tuple[Any, ...]:
        return in_schema_order([text for _, text in items])

    def traits(self, content: LexmlRecord) -> Sequence[str]:
        summary = next(content.texts_of("Ementa"), None)
        text = match_key(summary.value) if summary else ""
        if not (urn := canonical(content.urn)):
            return "", "", "", "", "", text
        number = re.sub(r"\W", "", "".join(urn.numbers))
        act_type = type_for(urn.type, urn.authority) or urn.type
        return urn.locality, urn.authority, act_type.partition(";")[0], number, urn.dates, text

    def marks(self, content: LexmlRecord) -> Iterator[Mark]:
        urn = canonical(content.urn)
        # Annexes and versions share their act's number, and often its ementa.
        if urn and urn != urn.work:
            return
        *name, text = self.traits(content)
        place, body, type_, number, date = name
        year, day = date[:4], date[5:]
        url = next((item.url for item in content.items if item.url), "")
        if number:
            yield Evidence.ALWAYS, ("year", place, body, type_, number, year, text)
            yield Evidence.SAME_SHEET, ("act", place, body, type_, number, year)
            for item in (each for each in content.items if each.url):
                yield Evidence.ALWAYS, ("address", item.url, number, text or year)
        if number and day:
            yield Evidence.EARLIER_RELEASE, ("date", number, date, text or type_)
        if not text:
            return
        yield Evidence.SAME_SHEET, ("text", text, url)
        yield Evidence.EARLIER_RELEASE, ("type", type_, number, year, text)
        if day:
            yield Evidence.ALWAYS, ("day", place, body, type_, number, day, text)
        if type_.startswith(_BILLS):
            yield Evidence.EARLIER_RELEASE, ("bill", number, text)

    def confirms(self, earlier: LexmlRecord, row: LexmlRecord) -> bool:
        """Require the same number or date too, since routine acts share an ementa."""
        (*_, number, date, _), (*_, new_number, new_date, _) = map(self.traits, (earlier, row))
        if not number or number == new_number:
            return True
        # With only a year, the next act of that year would pass for a corrected number.
        return date == new_date and len(date) > len("YYYY")
