import json

import pytest

from catalog.theses.formats.cpf import without_cpf
from catalog.theses.formats.degrees import read_degree
from catalog.theses.formats.flat import split_keywords
from catalog.theses.formats.people import inverted, read_people
from catalog.theses.formats.record import Person
from catalog.theses.formats.reference import abnt_reference
from catalog.theses.formats.tex import from_tex, to_tex
from catalog.theses.formats.texts import split_abstract, titles_by_language
from tests.support.theses import CPF, CPF_DIGITS, WHOLE


@pytest.mark.parametrize(
    ("text", "name", "citation", "roles"),
    [
        ("Mutum, Ivo de", "Ivo de Mutum", "Mutum, Ivo de", ["member"]),
        ("de Mutum, Ivo (Co-orientador)", "Ivo de Mutum", "de Mutum, Ivo", ["coadvisor"]),
        ("Mutum, Ivo, 1965-(NA)", "Ivo Mutum", "Mutum, Ivo", ["member"]),
        ("Mutum, Jr., Ivo", "Ivo Mutum Jr.", "Mutum, Jr., Ivo", ["member"]),
        ("Ivo Mutum, Jr. (vice-presidente)", "Ivo Mutum Jr.", "", ["vice-chair"]),
        ("Ivo Mutum (presidente/orientador)", "Ivo Mutum", "", ["chair", "advisor"]),
        ("Ivo Mutum [presidente da banca]", "Ivo Mutum", "", ["chair"]),
        ("Mutum, Ivo, (suplente)", "Ivo Mutum", "Mutum, Ivo", ["suplente"]),
        (f"Ivo Mutum (CPF {CPF})", "Ivo Mutum", "", ["member"]),
        (f"Mutum, Ivo - CPF: {CPF_DIGITS}", "Ivo Mutum", "Mutum, Ivo", ["member"]),
    ],
)
def test_committee_members(text, name, citation, roles):
    assert read_people(text, "member") == [Person(name, citation, role) for role in roles]


@pytest.mark.parametrize(
    ("name", "expected"),
    [("Ivo de Mutum", "Mutum, Ivo de"), ("Ivo Mutum Neto", "Mutum Neto, Ivo"), ("Ivo", "Ivo")],
)
def test_a_name_is_inverted_by_custom(name, expected):
    assert inverted(Person(name)) == expected


@pytest.mark.parametrize(
    ("text", "award"),
    [
        ("Tese (Doutorado em Física)", ("doctor", "Doutor em Física", "Física")),
        ("Tese (Mestrado em Física)", ("master", "Mestre em Física", "Física")),
        (
            "Doutorado em Formação de Mestres",
            ("doctor", "Doutor em Formação de Mestres", "Formação de Mestres"),
        ),
        (
            "Dissertação (Mestrado em Artes (Dança))",
            ("master", "Mestre em Artes (Dança)", "Artes (Dança)"),
        ),
        ("Mestrado Profissional", ("master", "Mestre Profissional", "")),
        ("Profissionalizante", ("master", "", "")),
        ("Tese (Livre-Docência)", ("habilitation", "", "")),
        ("info:eu-repo/semantics/doctoralThesis", ("doctor", "", "")),
        ("Ph.D.", ("doctor", "", "")),
        ("DISSERTAÇÃO", ("master", "", "")),
        ("Dissertation", ("", "", "")),
        ("Programa de Pós-Graduação", ("", "", "")),
    ],
)
def test_degrees(text, award):
    assert read_degree(text) == award


@pytest.mark.parametrize(
    ("text", "language", "parts"),
    [
        ("Um. ABSTRACT: One.", "pt", [("Um.", "pt"), ("One.", "en")]),
        ("One. RESUMO: Um.", "en", [("One.", "en"), ("Um.", "pt")]),
        ("One. RESUMO: Um.", "pt", [("One.", "en"), ("Um.", "pt")]),
        ("Um. ABSTRACT: One.", "en", [("Um.", "pt"), ("One.", "en")]),
        (
            "RESUMO: Um. Abstract: One. RESUMEN: Uno.",
            "",
            [("Um.", "pt"), ("One.", "en"), ("Uno.", "es")],
        ),
        (
            "Um. Em resumo: dois. EM RESUMO: TRÊS.",
            "pt",
            [("Um. Em resumo: dois. EM RESUMO: TRÊS.", "pt")],
        ),
        ("On the ABSTRACT machine.", "en", [("On the ABSTRACT machine.", "en")]),
    ],
)
def test_abstracts(text, language, parts):
    assert [(each.value, each.language) for each in split_abstract(text, language)] == parts


@pytest.mark.parametrize(
    ("title", "other", "language", "expected"),
    [
        ("Marés", "Tides", "pt", ["pt", "en"]),
        ("Marés", "Tides", "", ["pt", "en"]),
        ("Tides", "Marés", "en", ["en", "pt"]),
        ("Mareas", "Tides", "es", ["es", "en"]),
        ("Um estudo das marés", "A study of the tides", "en", ["pt", "en"]),
        ("Tides", "Tides", "en", ["en"]),
    ],
)
def test_the_languages_of_titles(title, other, language, expected):
    assert [each.language for each in titles_by_language(title, [other], language)] == expected


@pytest.mark.parametrize(
    ("text", "keywords"),
    [
        ("a b, c.", ["a b", "c"]),
        ("Lobato, Monteiro; contos.", ["Lobato, Monteiro", "contos"]),
        ("Ensino médio. Avaliação. Leitura.", ["Ensino médio", "Avaliação", "Leitura"]),
        ("bancos, Brejo S.A.", ["bancos", "Brejo S.A."]),
    ],
)
def test_keywords(text, keywords):
    assert split_keywords(text) == keywords


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"cr{\'{\i}}tica, a{\c{c}}{\~a}o, K{\"o}rting, S\~ao", "crítica, ação, Körting, São"),
        (r"{\'E} 50% de P&D a R$ 10 ou R$ 20", "É 50% de P&D a R$ 10 ou R$ 20"),
        (r"{GPS} e \emph{raios} $\gamma$ em \LaTeX", "GPS e raios γ em LaTeX"),
    ],
)
def test_tex_is_read(source, text):
    assert from_tex(source) == text


def test_any_text_survives_tex():
    text = r"a\b {c} }~^ 5% & #1 x_y $2$ -- ``q'' ?` ação"
    assert from_tex(to_tex(text)) == text


@pytest.mark.parametrize(
    "text",
    [
        f"<m:CPF>{CPF_DIGITS}</m:CPF>",
        "<CPF tipo='a'>\n 1234567890 </CPF>",
        '{"NR_CPF_DISCENTE": "1234567890"}',
        f"Ivo\n{CPF_DIGITS}",
        f"Ivo, {CPF}.",
        "cpf 111.111.111/11",
    ],
)
def test_a_cpf_is_removed(text):
    assert not any(map(str.isdigit, without_cpf(text)))
    assert not any(map(str.isdigit, json.loads(without_cpf(json.dumps(text)))))


@pytest.mark.parametrize(
    "text",
    ["12345678900", f"https://a.example.org/{CPF_DIGITS}", "O CPF em 2004-03-19", "<cpf> a"],
)
def test_other_numbers_stay(text):
    assert without_cpf(text) == text


def test_the_abnt_reference():
    reference = abnt_reference(WHOLE)
    assert reference.bold == "Sapos & rãs"
    assert str(reference) == (
        "CURURU, A. Sapos & rãs: 50% do <brejo>. Orientador: Eva Jia Filha. 2015. "
        "Tese (Doutorado em Zoologia) – Universidade do Brejo, Goiânia, 2015."
    )
