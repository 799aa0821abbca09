import csv
import io

from hypothesis import given
from hypothesis import strategies as st

from catalog.formats.probe import Probe
from catalog.formats.problems import InputError
from catalog.formats.tables.columns import Column
from catalog.formats.tables.table import Table, read_sheets, sample_lines

COLUMNS = [Column("title"), Column("date", is_date=True)]
PIECES = [b"title", b"date", b",", b";", b"\t", b'"', b"\n", b"\r", b"\0", b"\xe7", b"\xff\xfe"]
PIECES += [b"[", b"{", b"}", b"]", b":", b"sep=", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"1/13/2000"]


def rows_in(folder, content):
    path = folder.getbasetemp() / "any-table"
    path.write_bytes(content)
    rows = []
    for sheet in read_sheets(Probe(path)):
        table = Table.find(sheet, sample_lines(sheet), COLUMNS)
        survey = table.survey()
        found = list(table.rows(survey))
        assert len(found) == survey.rows
        rows += found
    return rows


@given(st.lists(st.sampled_from(PIECES) | st.binary(max_size=4), max_size=40))
def test_any_bytes_give_rows_or_a_clear_error(tmp_path_factory, pieces):
    try:
        rows_in(tmp_path_factory, b"".join(pieces))
    except InputError as failure:
        assert failure.problem.message


@given(
    st.lists(
        st.text('ab ,;\t|"\nç', max_size=12).map(lambda text: f"x{text}x"), min_size=1, max_size=8
    ),
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8", "utf-16", "cp1252"]),
)
def test_what_a_spreadsheet_writes_is_read_back(tmp_path_factory, titles, delimiter, encoding):
    saved = io.StringIO()
    csv.writer(saved, delimiter=delimiter).writerows(
        [("date", "title"), *((1990, t) for t in titles)]
    )
    rows = rows_in(tmp_path_factory, saved.getvalue().encode(encoding))
    assert [row.get("title") for row in rows] == titles
