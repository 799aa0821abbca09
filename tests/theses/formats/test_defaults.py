"""Each reader says what only a default filled."""

import pytest

from catalog.formats import xml
from catalog.formats.tables.table import Row
from catalog.theses.formats import bibtex, markup, sheets, tagged, urlib
from catalog.theses.readers import submission_of

DEFAULTS = {"language": "eng", "advisor": "Lima, Rui", "keywords": "sol, mar", "year": "1999"}
ASSUMED = {"language", "advisor", "subjects"}


def row_of(cells, defaults):
    fields = {field: [("", value)] for field, value in defaults.items()}
    fields |= {field: [(field, cell)] for field, cell in cells.items()}
    return Row(2, cells, fields, [], defaults)


@pytest.mark.parametrize(
    ("reader", "text"),
    [
        (bibtex.read_bibtex, "@phdthesis{k, title={Marés}, author={Sá, Ana}, year=2004}"),
        (tagged.read_ris, "TY  - THES\nTI  - Marés\nAU  - Sá, Ana\nPY  - 2004\nER  - "),
        (tagged.read_refer, "%0 Thesis\n%T Marés\n%A Sá, Ana\n%D 2004"),
        (urlib.read_urlib, "title Marés\nauthor Sá, Ana\nyear 2004"),
    ],
)
def test_citation_files(reader, text):
    (reading,) = reader(text.splitlines(keepends=True), DEFAULTS)
    assert submission_of(reading).assumed == ASSUMED
    assert (reading.thesis.language, reading.thesis.date) == ("en", "2004")


def test_sheets():
    cells = {"title": "Marés", "author": "Sá, Ana", "date": "2004", "language": "n/a"}
    reading = sheets.read_thesis(row_of(cells, DEFAULTS))
    assert reading.assumed == ASSUMED
    assert [subject.value for subject in reading.thesis.subjects] == ["sol", "mar"]


def test_a_default_date_does_not_beat_the_rows_year():
    reading = sheets.read_thesis(row_of({"title": "Marés", "year": "2004"}, {"date": "1999-01-02"}))
    assert (reading.thesis.date, reading.assumed) == ("2004", set())


def test_a_default_degree_brings_its_name_and_programme():
    defaults = {"degree": "Mestrado em Física"}
    assert sheets.read_thesis(row_of({}, defaults)).assumed == {
        "degree",
        "degree_name",
        "programme",
    }
    cells = {"programme": "Ótica"}
    assert sheets.read_thesis(row_of(cells, defaults)).assumed == {"degree", "degree_name"}


def test_xml():
    node = xml.parse(
        '<thesis xmlns="http://www.ndltd.org/standards/metadata/etdms/1.0/"><title>Marés</title>'
        "<creator>Sá, Ana</creator><date>2004</date></thesis>".encode()
    )
    assert markup.read_markup(node, DEFAULTS).assumed == ASSUMED
