import pytest

from catalog.theses.formats.bibtex import is_bibtex, read_bibtex, write_bibtex
from catalog.theses.formats.flat import to_fields
from catalog.theses.formats.record import Extra, Text
from catalog.theses.formats.tagged import read_refer, read_ris, write_refer, write_ris
from tests.support.theses import WHOLE, readings, thesis_in

ENGLISH = r"""
@string{inpe = "Instituto Nacional de Pesquisas Espaciais"}
@MastersThesis{Socó::TiMo,
        author = "Soc{\'o}, Tadeu",
         title = "Tide models for
                  estuaries",
        school = inpe # " (INPE)",
         month = "2023/03/28",
      keywords = "mar{\'e}s, GPS, tides, GPS.",
      abstract = "This work fits 90% of gauges. RESUMO: Ajusta mar{\'e}grafos.",
     committee = "Gar{\c{c}}a, Iara (presidente) and Bigu{\'a} Filho,
                  Ivo (orientador) and {Pato and Marreco}",
     % note = "left out",
  englishtitle = "Modelos de mar{\'e} para estu{\'a}rios",
      language = "en",
           url = "http://urlib.net/ibi/8JMKD3MGP3W34T/EXAMPLE?a_b=~1",
    targetfile = "tese_final.pdf"
}
"""


def test_a_urlib_export_of_an_english_thesis():
    [reading] = readings(ENGLISH, read_bibtex)
    thesis = reading.thesis
    assert (reading.problems, reading.line) == ([], 3)
    assert thesis.titles == (
        Text("Tide models for estuaries", "en"),
        Text("Modelos de maré para estuários", "pt"),
    )
    assert thesis.abstracts == (
        Text("This work fits 90% of gauges.", "en"),
        Text("Ajusta marégrafos.", "pt"),
    )
    assert [(p.name, p.role) for p in thesis.committee] == [
        ("Iara Garça", "chair"),
        ("Ivo Biguá Filho", "advisor"),
        ("Pato and Marreco", "member"),
    ]
    assert [each.value for each in thesis.subjects] == ["marés", "GPS", "tides"]
    assert (thesis.date, thesis.degree, thesis.visibility) == ("2023-03-28", "master", "shown")
    assert (thesis.institution.acronym, reading.source_key) == ("INPE", "8JMKD3MGP3W34T/EXAMPLE")
    assert thesis.files[0].url.endswith("?a_b=~1")
    assert thesis.extras == (
        Extra("citationkey", "Socó::TiMo"),
        Extra("targetfile", "tese_final.pdf"),
    )


@pytest.mark.parametrize(
    ("fields", "date"),
    [
        ("year = 2012, month = feb", "2012-02"),
        ("year = 2012, month = {2}, day = 9", "2012-02-09"),
        ("year = 2012, month = {fev.}", "2012-02"),
        ('year = 2012, month = "21~" # feb', "2012-02-21"),
        ("year = 2012, month = {Spring}", "2012"),
        ("year = 2012, date = {2011-12-20}", "2011-12-20"),
        ("year = {[2012?]}", "2012"),
        ("year = {s.d.}", ""),
    ],
)
def test_bibtex_dates(fields, date):
    assert thesis_in(f"@phdthesis{{a, title = {{A}}, {fields}}}", read_bibtex).date == date


def test_an_institution_crowded_into_the_address():
    address = "Mestrado em Artes - Universidade do Brejo, Goiânia"
    thesis = thesis_in(f"@mastersthesis{{a, address = {{{address}}}}}", read_bibtex)
    assert (thesis.programme, thesis.institution.name, thesis.city) == (
        "Artes",
        "Universidade do Brejo",
        "Goiânia",
    )


def test_every_bibtex_entry_is_accounted_for():
    broken = "@phdthesis{c,\n title = {C},\n author {B},\n year = 1999\n}"
    text = (
        "@phdthesis{a, title = {A}}\n@phdthesis{a, title = {Again}, note = {1}, note = {2}}\n"
        f"@article{{b, title = {{B}}}}\n{broken}\n@phdthesis{{d, title = {{D}}}}\n"
    )
    first, again, article, failed, last = readings(text, read_bibtex)
    assert [each.thesis.title for each in (first, again, last)] == ["A", "Again", "D"]
    assert article.skip
    assert (failed.thesis, failed.line, failed.raw.strip()) == (None, 4, broken)


def test_a_missing_comma_is_not_read_as_part_of_the_value():
    [reading] = readings("@phdthesis{a, title = {A}\n year = {1999}}", read_bibtex)
    assert [each.code for each in reading.problems] == ["bibtex-malformed"]


def test_a_sheet_with_a_column_of_bibtex_is_a_sheet():
    assert is_bibtex(ENGLISH)
    assert not is_bibtex('title,citation\nA,"Cite as\n@phdthesis{a,\n title = {A}}"\n')


def test_refer_with_wrapped_lines_named_fields_and_unknown_tags():
    text = (
        "%0 Thesis\n%4 sid.inpe.br/a/2010/01.02.03.04\n%A Socó, Tadeu\n%T Marés em\nestuários\n"
        "%J Tides\n%D 2010\n%8 Feb. 21\n%9 Tese (Doutorado em Física)\n"
        "%E Garça, Iara (presidente),\n"
        "%K marés,\nestuários rasos.\n%@secondarykey INPE-1-TDI/2\n%@visibility hidden\n%Z algo\n\n"
        "%0 Journal Article\n%T Outro\n"
    )
    reading, article = readings(text, read_refer)
    assert to_fields(reading.thesis) == {
        "title": ["Marés em estuários"],
        "other_title": ["Tides"],
        "author": ["Socó, Tadeu"],
        "committee": ["Garça, Iara (presidente)"],
        "degree": ["doctor"],
        "degree_name": ["Doutor em Física"],
        "programme": ["Física"],
        "institution": ["Instituto Nacional de Pesquisas Espaciais (INPE)"],
        "date": ["2010-02-21"],
        "keywords": ["marés", "estuários rasos"],
        "url": ["http://urlib.net/sid.inpe.br/a/2010/01.02.03.04"],
        "visibility": ["hidden"],
    }
    assert (reading.thesis.extra("tag Z"), article.skip) == ("algo", True)


def test_ris_dates_keywords_and_a_file_cut_short():
    text = "TY  - THES\nTI  - A\nPY  - 2010///\nDA  - 2010/02//\nKW  - a, b\nKW  – c\nER  -\n"
    whole, cut = readings(text + "TY  - THES\nTI  - B\n", read_ris)
    assert (whole.thesis.date, to_fields(whole.thesis)["keywords"]) == ("2010-02", ["a, b", "c"])
    assert [each.code for each in cut.problems] == ["entry-unfinished"]


@pytest.mark.parametrize(
    ("write", "read"),
    [(write_bibtex, read_bibtex), (write_refer, read_refer), (write_ris, read_ris)],
)
def test_what_is_written_is_read_back(write, read):
    expected, found = to_fields(WHOLE), to_fields(thesis_in(write(WHOLE), read))
    assert expected.keys() - found.keys() == {"area", "access", "rights", "library"}
    assert found.pop("abstract") == ["Conta os sapos. E as rãs. ABSTRACT: Counts the frogs."]
    assert found.pop("url")[0] == expected["url"][0]
    assert found == {name: expected[name] for name in found}
