import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.formats import xml
from catalog.theses.formats import bibtex, rules, tagged
from catalog.theses.formats.markup import write_all
from catalog.theses.formats.mtd import MTD, MTD2, write_mtd
from catalog.theses.formats.record import Holder, Text
from catalog.theses.formats.urlib import KNOWN, is_urlib, read_urlib
from tests.support.theses import CPF, URLIB, outline, readings, thesis_in, urlib

# The worked example of G. J. F. Banon's talk on URLib and mtd-br (CBBB, 2005), elisions and all.
LAHOZ = """\
title Uma abordagem... em processo
englishtitle An approach... environment
language Portuguese
thesisType Dissertação (Mestrado em Computação Aplicada)
abstract No contexto... de software. ABSTRACT: Nowadays... development.
keywords engenharia de software, qualidade.
author Lahoz, Carlos Henrique Netto
committee {
  {Ferreira, Maurício Gonçalves Vieira, (presidente)}
  {Sant'Anna, Nilson, (orientador)}
  {Carvalho, Solon Venâncio de}
}
repository sid.inpe.br/jeferson/2004/05.06.14.08
referencetype Thesis
secondarykey INPE-11550-TDI/958
lastupdate 2005:03.15.09.56.23
sid.inpe.br/marciana/2002/09.24.11.14 jefferson
metadatalastupdate 2005:06.13.15.43.24
sid.inpe.br/marciana/2002/09.24.11.14 jefferson
size 27841 Kbytes
visibility shown
area COMP
citationkey Lahoz:2004:AbGeQu
course CAP
dissemination <E><NTRSNASA><BNDEPOSITOLEGAL>
index 0
numberofpages 309
secondarydate 20040319
year 2004
"""


def test_the_eight_conversions_of_the_published_example():
    document = write_mtd(thesis_in(LAHOZ), Holder(), MTD)
    added = ("BibliotecaDigital", "Programa", "DataDefesa")
    unnamed = {"Idioma": "", "Esquema": ""}
    assert [each for each in outline(document) if not each[0].startswith(added)] == [
        ("Controle", {}, ""),
        ("Controle/Sigla", {}, "INPE"),
        ("Controle/DataAtualizacao", {}, "2005-03-15T09:56:23Z"),
        (
            "Controle/IdentificacaoDocumento",
            {},
            "sid.inpe.br/jeferson/2004/05.06.14.08 INPE-11550-TDI/958",
        ),
        ("Controle/Tipo", {}, "Theses.text"),
        ("Titulo", {"Idioma": "pt"}, "Uma abordagem... em processo"),
        ("Titulo", {"Idioma": "en"}, "An approach... environment"),
        ("Idioma", {}, "pt"),
        ("Grau", {}, "Mestre"),
        ("Titulacao", {}, "Mestre em Computação Aplicada"),
        ("Resumo", {"Idioma": "pt"}, "No contexto... de software."),
        ("Resumo", {"Idioma": "en"}, "Nowadays... development."),
        ("Assunto", unnamed, "engenharia de software"),
        ("Assunto", unnamed, "qualidade"),
        ("Autor", {}, ""),
        ("Autor/Nome", {}, "Carlos Henrique Netto Lahoz"),
        ("Autor/Citacao", {}, "Lahoz, Carlos Henrique Netto"),
        ("Contribuidor", {"Papel": "Presidente"}, ""),
        ("Contribuidor/Nome", {}, "Maurício Gonçalves Vieira Ferreira"),
        ("Contribuidor/Citacao", {}, "Ferreira, Maurício Gonçalves Vieira"),
        ("Contribuidor", {"Papel": "Orientador"}, ""),
        ("Contribuidor/Nome", {}, "Nilson Sant'Anna"),
        ("Contribuidor/Citacao", {}, "Sant'Anna, Nilson"),
        ("Contribuidor", {"Papel": "Membro da Banca"}, ""),
        ("Contribuidor/Nome", {}, "Solon Venâncio de Carvalho"),
        ("Contribuidor/Citacao", {}, "Carvalho, Solon Venâncio de"),
    ]


def test_mtd2_uses_ibicts_name_for_the_chair():
    found = outline(write_mtd(thesis_in(LAHOZ), Holder(), MTD2))
    assert [attributes["Papel"] for path, attributes, _ in found if path == "Contribuidor"] == [
        "Presidente da Banca",
        "Orientador",
        "Membro da Banca",
    ]


def test_unused_and_unknown_fields_are_kept_but_not_a_cpf():
    thesis = thesis_in(urlib(course="CMC", shelf="B 12", cpf=CPF, notes=f"CPF: {CPF} pago"))
    assert (thesis.extra("course"), thesis.extra("shelf")) == ("CMC", "B 12")
    assert (thesis.extra("cpf"), thesis.extra("notes")) == ("", "CPF:  pago")


@pytest.mark.parametrize(
    "text",
    [
        urlib().replace("\n", "\r\n"),
        urlib().replace("\n", "\r"),
        urlib().replace("\n", "  \n"),
        urlib().rstrip(),
        urlib().replace(" ", "\xa0"),
        "\n\n# exported today\n" + urlib(),
        "".join(f"   {line}\n" for line in urlib().splitlines()),
        urlib().replace("title ", "TITLE\t").replace("englishTITLE", "EnglishTitle"),
        urlib().replace("author ", "author: "),
        urlib(title="{Órbitas de satélites pequenos}"),
        urlib(title="Órbitas de\n satélites pequenos"),
        urlib(title="{Órbitas de\nsatélites pequenos}"),
        urlib(abstract="Estuda órbitas baixas.\nABSTRACT: Studies low orbits."),
        urlib(abstract="Estuda órbitas baixas. ABSTRACT Studies low orbits."),
        urlib(keywords="{órbitas} {satélites}"),
        urlib(committee="{Tucano, Raul (presidente)} {Seriema, Alda (orientador)} {Mutum, Ivo de}"),
        urlib(committee="Tucano, Raul (Presidente) and Seriema, Alda (orientador); Mutum, Ivo de"),
        urlib().replace("{\n", "{\n\n"),
    ],
)
def test_ways_of_typing_the_same_record(text):
    assert is_urlib(text)
    assert thesis_in(text) == thesis_in(urlib())


def test_wrapped_prose_is_not_taken_for_a_field():
    thesis = thesis_in(
        urlib(abstract="Estuda as órbitas\nde satélites que voam muito perto da Terra.")
    )
    assert thesis.abstracts == (
        Text("Estuda as órbitas de satélites que voam muito perto da Terra.", "pt"),
    )


def test_a_long_unknown_field_after_a_title_is_a_field():
    note = "uma nota comprida sobre como a tese chegou aqui"
    thesis = thesis_in(f"title Órbitas\nobservação {note}\nyear 2010\nShelf B 12\n")
    assert (thesis.title, thesis.extra("observação")) == ("Órbitas", note)
    assert (thesis.date, thesis.extra("shelf")) == ("2010", "B 12")


def test_a_default_stands_in_only_for_a_missing_visibility():
    text = urlib(visibility=None) + urlib(visibility="hidden")
    found = readings(text, visibility="shown")
    assert [each.thesis.visibility for each in found] == ["shown", "hidden"]


@pytest.mark.parametrize(
    ("changes", "visibility"),
    [
        ({}, "shown"),
        ({"size": None}, "no-file"),
        ({"size": "0 Kbytes"}, "no-file"),
        ({"size": ""}, "no-file"),
        ({"size": "0.5 KiB"}, "shown"),
        ({"visibility": "hidden"}, "hidden"),
        ({"visibility": "no file"}, "hidden"),
        ({"visibility": None}, "hidden"),
    ],
)
def test_size_and_visibility(changes, visibility):
    assert thesis_in(urlib(**changes)).visibility == visibility


@pytest.mark.parametrize(
    ("damaged", "code"),
    [
        (urlib(committee="{\n  {Tucano, Raul}"), "brace-unclosed"),
        ("title Só\ncommittee {\n  {Tucano, Raul}\n\n", "brace-unclosed"),
        ("Solto, sem campo.\n\n", "line-unreadable"),
        (urlib().rstrip() + "\n" + urlib(), "title-repeated"),
        (urlib(year="dois mil"), "date-unreadable"),
        (urlib(metadatalastupdate="2010:13.45.00.00.00"), "stamp-unreadable"),
    ],
)
def test_a_damaged_record_is_explained_and_spares_the_next(damaged, code):
    first, second = readings(damaged + urlib())
    assert code in [each.code for each in first.problems if each.severity == "error"]
    assert first.raw.strip() == damaged.strip()
    assert (second.thesis, second.line) == (thesis_in(urlib()), damaged.count("\n") + 1)


def test_other_sorts_of_record_are_skipped():
    [reading] = readings(urlib(referencetype="Journal Article"))
    assert reading.skip


@pytest.mark.parametrize(
    "text", ["title\tauthor\tyear\nA\tB\t1999\n", "title = {A},\nauthor = {B}\n", "Dear author\n"]
)
def test_other_files_are_not_taken_for_urlib(text):
    assert not is_urlib(text)


_SCRAPS = st.sampled_from(
    [*URLIB.values(), *'{}(),;\\$"@%\n\r\t 0', "ABSTRACT:", " and ", "9999:99.99.99.99.99", CPF]
)
_VALUES = st.lists(_SCRAPS | st.text(max_size=8), max_size=5).map("".join)
_PAIRS = st.lists(st.tuples(st.sampled_from(sorted(KNOWN)), _VALUES), max_size=10)


def _survives(text, reader):
    found = readings(text, reader)
    for reading in found:
        assert all(problem.message for problem in reading.problems)
        assert reading.thesis or reading.problems
        if reading.thesis:
            thesis = rules.repaired(reading.thesis, [])
            assert rules.repaired(thesis, []) == thesis
            assert all(problem.message for problem in rules.check(thesis))
            for document in write_all(thesis, Holder("oai:a:b", "Library")).values():
                xml.parse(document.encode())
    return found


@pytest.mark.any_database
@settings(max_examples=200)
@given(_PAIRS)
def test_any_urlib_text_gives_records_or_messages_and_loses_no_line(pairs):
    text = "".join(f"{name} {value}\n" for name, value in pairs)
    kept = "".join(reading.raw for reading in _survives(text, read_urlib))
    assert all(f"{name} " in kept for name, _ in pairs)


@pytest.mark.any_database
@settings(max_examples=80)
@given(_PAIRS)
def test_any_export_gives_records_or_messages(pairs):
    fields = "".join(f"{name} = {{{value}}},\n" for name, value in pairs)
    assert _survives(f"@phdthesis{{key,\n{fields}}}", bibtex.read_bibtex)
    tags = "".join(f"%@{name} {value}\n" for name, value in pairs)
    assert _survives(f"%0 Thesis\n{tags}", tagged.read_refer)
