"""Whatever a row holds, it is refused or it is written validly and read back."""

import msgspec
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from catalog.comics.formats import merging, pre_papuq, rules, sheets
from catalog.comics.formats.columns import COLUMNS
from catalog.comics.formats.numbers import gaps, ranges
from catalog.comics.formats.record import Holder
from catalog.formats import xml
from catalog.formats.tables.table import Row

SCHEMA = etree.XMLSchema(file=str(pre_papuq.SCHEMA_FILE))
PIECES = [*'12 0,;|/#()[]?.-:½²é&<"', "Batman", "Jr.", "1986", " cm", "v.", "[person]", " e ", "\n"]
CELLS = st.lists(st.sampled_from(PIECES), min_size=1, max_size=6).map("".join)
FIELDS = st.sampled_from([each.field for each in COLUMNS if each.field not in ("date", "language")])
DEFAULTS = {"title": "Tex", "publisher": "Abril", "date": "1986", "language": "pt"}


@settings(max_examples=200)
@given(st.dictionaries(FIELDS, CELLS, min_size=6, max_size=12))
def test_any_row(cells):
    row = Row(1, cells, {field: [(field, text)] for field, text in cells.items()}, [], DEFAULTS)
    record = sheets.read_comic(row).record
    assert rules.tidy(record, []) == record
    assert gaps([record.number]) == "" and bool(ranges([record.number])) == bool(record.number)
    if list(rules.check(record)):
        return
    record = msgspec.structs.replace(record, holder=Holder("Lia"), code="lia-1")
    written = xml.parse(pre_papuq.write_pre_papuq(record, "x.xsd").encode())
    SCHEMA.assertValid(written)
    assert pre_papuq.read_pre_papuq(written, {}).record == record
    for form, round_trip in merging.ROUND_TRIPS.items():
        echo = msgspec.structs.replace(
            round_trip(record).record, holder=record.holder, code="lia-1"
        )
        assert merging.merge(record, echo, merging.EVERY_FIELD | {form}) == record
