import pytest
from msgspec.structs import replace

from catalog.formats import xml
from catalog.theses.formats.markup import WRITERS, read_markup, write_all
from catalog.theses.formats.record import Extra, File, Holder, Person, Text, ThesisRecord
from tests.support.theses import CPF_DIGITS, WHOLE, outline

HOLDER = Holder("oai:example.org:1", "Biblioteca do Brejo")
BARE = ThesisRecord((Text("Sapos"),), (Person("Ana"),), date="2015")


def read(document, **defaults):
    return read_markup(xml.parse(document.encode()), defaults)


@pytest.mark.parametrize("prefix", ["mtd-br", "mtd2-br"])
def test_mtd_holds_the_whole_record(prefix):
    assert read(WRITERS[prefix](WHOLE, HOLDER)).thesis == WHOLE


@pytest.mark.parametrize(
    ("prefix", "files", "programme"),
    [("mtd-br", [], "Programa"), ("mtd2-br", ["Arquivo"], "InstituicaoDefesa")],
)
def test_the_order_of_mtds_elements(prefix, files, programme):
    paths = (path for path, _, _ in outline(WRITERS[prefix](WHOLE, HOLDER)) if "/" not in path)
    assert list(dict.fromkeys(paths)) == [
        "Controle", "BibliotecaDigital", "BibliotecaDepositaria", "Titulo", *files, "Idioma",
        "Grau", "Titulacao", "Resumo", "Cobertura", "Assunto", "LocalDefesa", "DataDefesa",
        "Autor", "Contribuidor", programme, "AgenciaFomento", "Direitos",
    ]  # fmt: skip


def test_mtd_1_0_in_the_other_namespace():
    thesis = read(
        f"""<mtdbr xmlns="http://www.ibict.br/schema/mtd-br">
        <BibliotecaDigital><URLDocumento Formato="pdf">http://a.example.org/1</URLDocumento>
        </BibliotecaDigital><Titulo Idioma="PT">Sapos</Titulo><Idioma>pt_BR</Idioma>
        <Autor><Citacao>Cururu, Ana</Citacao><CPF>{CPF_DIGITS}</CPF></Autor>
        <Contribuidor Papel="Co-orientador"><Nome>Ivo</Nome></Contribuidor>
        <Extensao><Nota>dez</Nota></Extensao></mtdbr>"""
    ).thesis
    assert thesis == ThesisRecord(
        titles=(Text("Sapos", "pt"),),
        authors=(Person("Ana Cururu", "Cururu, Ana"),),
        committee=(Person("Ivo", role="coadvisor"),),
        language="pt",
        files=(File("http://a.example.org/1", "pdf"),),
        extras=(Extra("Extensao/Nota", "dez"),),
    )


def test_etdms_keeps_roles_and_the_degree():
    thesis = read(WRITERS["oai_etdms"](WHOLE, HOLDER)).thesis
    for name in ("titles", "abstracts", "subjects", "degree", "degree_name", "programme", "date"):
        assert getattr(thesis, name) == getattr(WHOLE, name)
    assert [(p.name, p.role, p.lattes) for p in thesis.committee] == [
        (p.name, p.role, p.lattes) for p in WHOLE.committee
    ]


@pytest.mark.parametrize(
    "thesis", [WHOLE, BARE, replace(BARE, authors=(Person("A", lattes="http://[a b%"),))]
)
def test_etdms_and_dublin_core_are_valid(thesis, assert_valid):
    for prefix in ("oai_etdms", "oai_dc"):
        assert_valid(WRITERS[prefix](thesis, HOLDER), "etdms-1.0.xsd")


def test_an_undated_thesis_has_no_etdms():
    assert set(write_all(replace(BARE, date=""), HOLDER)) == {"mtd-br", "mtd2-br", "oai_dc"}


def test_dublin_core_as_a_brazilian_dspace_writes_it():
    elements = [
        ("title", "Sapos"),
        ("creator", "Cururu, Ana"),
        ("contributor", "Girino, Ivo"),
        ("contributor", f"CPF:{CPF_DIGITS}"),
        ("contributor", "http://lattes.cnpq.br/2"),
        ("date", "2016-01-05T12:00:00Z"),
        ("date", "2015-06-30"),
        ("date", "2015-12-01"),
        ("publisher", "BR"),
        ("publisher", "Universidade do Brejo"),
        ("publisher", "Programa de Pós-Graduação em Zoologia"),
        ("type", "info:eu-repo/semantics/publishedVersion"),
        ("type", "info:eu-repo/semantics/masterThesis"),
        ("identifier", "http://a.example.org/1"),
        ("language", "por"),
    ]
    document = f"<dc>{''.join(xml.element(*each) for each in elements)}</dc>"
    thesis = read(document, city="Goiânia", language="en").thesis
    assert thesis.committee == (Person("Ivo Girino", "Girino, Ivo", "", "http://lattes.cnpq.br/2"),)
    assert (thesis.date, thesis.degree, thesis.language) == ("2015-06-30", "master", "pt")
    assert (thesis.institution.name, thesis.city) == ("Universidade do Brejo", "Goiânia")
    assert thesis.programme == "Programa de Pós-Graduação em Zoologia"
