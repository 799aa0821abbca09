"""Lists of acts as people keep them."""

# ruff: noqa: E501
import json

import pytest

from catalog.formats.tables.table import Row
from catalog.laws import readers
from catalog.laws.models import Item, Law
from catalog.records.models import Rejection
from tests.support.catalog import codes, counts

BRASIL = {"locality": "Brasil"}
ILHEUS = {"locality": "Ilhéus"}
CAMARA = BRASIL | {"authority": "Câmara dos Deputados"}
LOCAL = "br;bahia;ilheus:municipal"
ANVISA = "agencia.nacional.vigilancia.sanitaria"


@pytest.fixture
def load(acervo, tmp_path):
    def run(content, defaults=None, extend=True):
        path = tmp_path / "lista.dat"
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        options = [f"--default={name}={value}" for name, value in (defaults or {}).items()]
        return acervo(
            "import", path, "--collection=lista", *options, *["--extend-profile"] * extend
        )

    return run


def names():
    return [law.urn.removeprefix("urn:lex:") for law in Law.objects.order_by("pk")]


def messages(report):
    return [each["message"] for each in report["problems"] if each["severity"] == "error"]


# fmt: off
NAMED = [
    ("titulo;ementa\nLei nº 1.204, de 6 de março de 2021;x", BRASIL, "br:federal:lei:2021-03-06;1204"),
    ("lei;ementa\nLei nº 12, de 1º.4.2021Publicada no DOU de 3 .4.2021;x", BRASIL, "br:federal:lei:2021-04-01;12"),
    ("titulo;ementa\nPL 31/1991;x", CAMARA, "br:camara.deputados:projeto.lei;pl:1991;31"),
    ("titulo;ementa\nLei 31/1991;x", CAMARA, "br:federal:lei:1991;31"),
    ("norma;ementa\nIndicação nº 7/2020;x", ILHEUS, f"{LOCAL}:indicacao:2020;7"),
    ("norma;ementa\nRDC ANVISA nº 7, de 2020;x", {}, f"br:{ANVISA}:resolucao.diretoria.colegiada:2020;7"),
    ("nome;tipo;órgão\nLei das Hortas (Lei 77/2006);Lei federal;Congresso Nacional", {}, "br:federal:lei:2006;77"),
    ("Nº;Norma;Ementa\n1;Decreto 55/2020;x", ILHEUS, f"{LOCAL}:decreto:2020;55"),
    ("tipo;numero\nLei;5.165/2000", ILHEUS, f"{LOCAL}:lei:2000;5165"),
    ("tipo;numero\nDecreto;nº 77/08", ILHEUS, f"{LOCAL}:decreto:2008;77"),
    ("tipo;numero\nLei;12, de 3 de maio de 2001", ILHEUS, f"{LOCAL}:lei:2001-05-03;12"),
    ("tipo;numero;ano\nLei;2133A;2019", ILHEUS, f"{LOCAL}:lei:2019;2133-a"),
    ("tipo;numero\nLei;2.133-A/2019", ILHEUS, f"{LOCAL}:lei:2019;2133-a"),
    ("tipo;numero;ano\nLEIS MUNICIPAIS;514 Anexo;2014", ILHEUS, f"{LOCAL}:lei:2014;514;anexo"),
    ("tipo;numero;ano\nLei Orgânica;-;1990", ILHEUS, f"{LOCAL}:lei.organica:1990;1990"),
    ("Nº da Lei;Data;Ementa\n7;02/01/2020;x", ILHEUS, f"{LOCAL}:lei:2020-01-02;7"),
    ("Exercicio;Decreto “G”;Data\n1984;7;02/01/1984", ILHEUS, f"{LOCAL}:decreto:1984-01-02;7"),
    ("categoria;titulo\nSaúde;Lei 7/2020", ILHEUS, f"{LOCAL}:lei:2020;7"),
    ("tipo;numero;ano\n2;7;2020", ILHEUS | {"type": "lei"}, f"{LOCAL}:lei:2020;7"),
    ("ementa;link\nx;https://example.org/?urn=urn%3Alex%3Abr%3Afederal%3Alei%3A1990-09-11%3B8078", ILHEUS, "br:federal:lei:1990-09-11;8078"),
    ("tipo;numero;link\nLei;7/2020;https://example.org/urn:lex:br:federal:lei:1990%3B8078", ILHEUS, f"{LOCAL}:lei:2020;7"),
    ("tipo;numero;ano\nLei Compl.;7;2020", ILHEUS, f"{LOCAL}:lei.complementar:2020;7"),
    ("tipo;numero;ano\nDec. Legislativo;7;2020", ILHEUS, f"{LOCAL}:decreto.legislativo:2020;7"),
    ("tipo;numero;ano\nProj. de Lei;7;2020", ILHEUS, f"{LOCAL}:projeto.lei:2020;7"),
    ("tipo;numero;ano;titulo\nLei;7;1961;Lei nº 7, de 24/10/1964", ILHEUS, f"{LOCAL}:lei:1961;7"),
    # A gazette's date is not the act's.
    ("tipo;numero;ano;data_publicacao_dou\nLei;7;2001;2002-01-08", BRASIL, "br:federal:lei:2001;7"),
    ("tipo;numero;Data de publicação\nLei;7;08/01/2002", BRASIL, "br:federal:lei:2002;7"),
    # What a row says outranks a default.
    ("tipo;numero;Competência\nLei;7/2020;Federal", ILHEUS | {"authority": "Câmara Municipal"}, "br:federal:lei:2020;7"),
    ("tipo;numero;Âmbito\nLei;7/2020;Estadual/ SEMA", ILHEUS, "br;bahia:estadual:lei:2020;7"),
    ("tipo;numero\nLei Federal;7/2020", ILHEUS, "br:federal:lei:2020;7"),
    ("titulo;ementa\nLei Estadual nº 7/2020;x", ILHEUS, "br;bahia:estadual:lei:2020;7"),
    ("tipo;numero;orgao\nPortaria;7/2020;Anvisa", ILHEUS, f"br:{ANVISA}:portaria:2020;7"),
    ("tipo;numero;link\nLei;8.666/93;https://www.planalto.gov.br/leis/l8666cons.htm", ILHEUS, "br:federal:lei:1993;8666"),
    ("tipo;numero;uf\nLei;7/2020;SP", BRASIL, "br;sao.paulo:estadual:lei:2020;7"),
    ("tipo;numero;data\nLei;7;02/01/2020", ILHEUS | {"year": "1999"}, f"{LOCAL}:lei:2020-01-02;7"),
    ("tipo;numero;ano;estado\nAcórdão;1000002/;2019;SP", BRASIL | {"authority": "STJ"}, "br:superior.tribunal.justica:acordao:2019;1000002"),
    ("tipo;numero;município;uf\nLei;7/2020;São Paulo;SP", {}, "br;sao.paulo;sao.paulo:municipal:lei:2020;7"),
    ("tipo;numero;município;uf\nLei;7/2020;Bom Jesus;PI", {}, "br;piaui;bom.jesus:municipal:lei:2020;7"),
    ("tipo;numero;orgao\nPortaria;1/2006;CGU, Anvisa", {}, f"br:{ANVISA},controladoria.geral.uniao:portaria:2006;1"),
    ("tipo;numero;orgao\nPortaria;1/2006;Secretaria de Educação, Cultura e Esporte", ILHEUS, "br;bahia;ilheus:secretaria.educacao.cultura.esporte:portaria:2006;1"),
    # SAPL's exports.
    ("Ano;Número;Tipo de Matéria Legislativa/Sigla;Tipo de Matéria Legislativa/Descrição\n2020;7;PLC;Projeto de Lei Complementar", ILHEUS, f"{LOCAL}:projeto.lei.complementar:2020;7"),
    ("ano;numero;tipo__sigla;tipo__descricao\n2020;7;RES;Resolução", ILHEUS, f"{LOCAL}:resolucao:2020;7"),
    ("ano;numero;tipo__sigla;tipo__descricao\n2020;7;PR;Projeto de Resolução", ILHEUS, f"{LOCAL}:projeto.resolucao:2020;7"),
]
# fmt: on


@pytest.mark.parametrize(("sheet", "defaults", "name"), NAMED)
def test_an_act_is_named_from_wherever_the_row_says_it(load, sheet, defaults, name):
    report = load(sheet, defaults)
    assert (messages(report), names()) == ([], [name])


def test_the_camaras_open_data(load):
    report = load(
        "id;uri;siglaTipo;numero;ano;descricaoTipo;ementa;keywords;dataApresentacao;"
        "urlInteiroTeor;urnFinal\n"
        "1;https://dadosabertos.camara.leg.br/api/v2/proposicoes/1;PL;1;2023;Projeto de Lei;"
        'Hortas.;NA;2022-12-30T11:38:00;https://example.org/1;"urn:lex:br:federal:lei:2024;9"\n'
        "2;https://dadosabertos.camara.leg.br/api/v2/proposicoes/2;PRC;2;0;Projeto de Resolução;"
        "Comissão.;comissão;2023-02-02T10:00:00;https://example.org/2;\n"
    )
    assert names() == [
        "br:camara.deputados:projeto.lei;pl:2023;1",
        "br:camara.deputados:projeto.resolucao;prc:2023-02-02;2",
    ]
    assert "year-differs" in codes(report, "warning")
    assert sorted(Law.objects.values_list("keywords", flat=True)) == ["", "comissão"]
    assert [item.url for item in Item.objects.all()] == [f"https://example.org/{n}" for n in "12"]


def test_the_senates_open_data(load):
    bill = {
        "IdentificacaoMateria": {
            "CodigoMateria": "1",
            "SiglaCasaIdentificacaoMateria": "SF",
            "SiglaSubtipoMateria": "PLS",
            "NumeroMateria": "00031",
            "AnoMateria": "2015",
        },
        "DadosBasicosMateria": {"EmentaMateria": "Hortas.", "DataApresentacao": "2015-02-10"},
    }
    load({"PesquisaBasicaMateria": {"Materias": {"Materia": [bill]}}})
    assert names() == ["br:senado.federal:projeto.lei;pls:2015-02-10;31"]
    assert Law.objects.get().summary == "Hortas."


def test_a_page_of_sapls_api_leaves_its_ids_behind(load):
    act = {"id": 4, "__str__": "Lei Ordinária nº 12, de 06 de março de 2021", "numero": "12"}
    act |= {"ano": 2021, "esfera_federacao": "M", "tipo": 2, "orgao": 3, "assuntos": [34, 25]}
    load({"pagination": {"page": 1}, "results": [act]}, ILHEUS)
    assert (names(), Law.objects.get().keywords) == ([f"{LOCAL}:lei:2021-03-06;12"], "")


HEADER, CELLS = ["Tipo", "Número", "Ano", "Ementa"], [["Lei", n, 2020, "x"] for n in (1, 2)]
OBJECTS = [dict(zip(HEADER, row, strict=True)) for row in CELLS]


@pytest.mark.parametrize(
    "content",
    [
        [{"header": [["Listagem", "", "", ""]], "data": [HEADER, *CELLS]}],
        {"columns": HEADER, "data": CELLS},
        {"values": [HEADER, *CELLS]},
        {"2019": OBJECTS[:1], "2020": OBJECTS[1:]},
        [{"ano": 2020, "leis": [{"tipo": "Lei", "numero": n, "ementa": "x", "autor": "y"}]}
         for n in (1, 2)],
    ],
)  # fmt: skip
def test_a_table_nested_in_json(load, content):
    load(content, ILHEUS)
    assert names() == [f"{LOCAL}:lei:2020;{n}" for n in (1, 2)]


def test_a_vague_header_is_judged_by_each_value(load):
    load(
        "tipo;numero;nome\nLei;1/2020;Código de Posturas\nLei;2/2020;Lei nº 2/2020\n"
        "Lei;3/2020;Dispõe sobre as feiras livres.",
        ILHEUS,
    )
    assert list(Law.objects.order_by("pk").values_list("nickname", "title", "summary")) == [
        ("Código de Posturas", "", ""),
        ("", "Lei nº 2/2020", ""),
        ("", "", "Dispõe sobre as feiras livres."),
    ]


@pytest.mark.parametrize(
    ("cells", "code", "said"),
    [
        ("2;7;Ilhéus;", "term-digits", "“2”"),
        ("Lei Ordinaira;7;Ilhéus;", "term-misspelt", "Did you mean “Lei Ordinária”?"),
        ("Decerto;7;Ilhéus;", "term-misspelt", "Did you mean “Decreto”?"),
        ("Lei;7;Ilhéus;Câmara Municpal", "term-misspelt", "Did you mean “Câmara Municipal”?"),
        ("Lei;7;Ilhéus - SP;", "locality-unknown", "“Ilhéus - BA”"),
        ("Lei;7;Feira de Santanna - BA;", "locality-unknown", "“Feira de Santana - BA”"),
        ("Lei;7;Xyz - BA;", "locality-unknown", "Bahia has no municipality"),
        ("Lei;7;Bom Jesus;", "term-ambiguous", "Bom Jesus - PB, Bom Jesus - PI"),
        ("Lei Estadual;7;Brasil;", "sphere-unplaced", "Give its state"),
        ("Lei;2020-01-01;Ilhéus;", "number-unreadable", "2020-01-01"),
    ],
)
def test_nonsense_never_becomes_a_name(load, cells, code, said):
    report = load(f"tipo;numero;localidade;orgao;ano\n{cells};2020")
    assert (counts(report), codes(report)) == ({"rejected": 1}, [code])
    assert said in messages(report)[0]
    assert Rejection.objects.count() == 1


@pytest.mark.parametrize(
    ("sheet", "code"),
    [
        ("tipo;numero;ano\nAta;7;2020", "term-unknown"),
        ("tipo;numero;ano\nDecreto Orçamentário;7;2020", "term-unknown"),
        ('urn,ementa\n"urn:lex:br;bahia;xyz:municipal:lei.ordinaira:2020;7",x', "term-unknown"),
        ("tipo;numero;data\nLei;7;03/01/2099", "date-future"),
    ],
)
def test_what_may_be_right_passes_with_a_warning(load, sheet, code):
    report = load(sheet, ILHEUS)
    assert counts(report) == {"created": 1}
    assert code in codes(report, "warning")


@pytest.mark.parametrize("extend", [False, True])
def test_all_that_is_missing_is_said_at_once(load, extend):
    load("numero;ano;ementa;link\n1;2020;x;https://example.org/1\n2;2021;y;", extend=extend)
    linked, bare = (
        " ".join(p.message for p in r.problems) for r in Rejection.objects.order_by("pk")
    )
    assert "locality, type" in linked and "locality, type" in bare
    # Only an address needs a publisher.
    assert ("--extend-profile" in linked, "--extend-profile" in bare) == (not extend, False)


def read(defaults=None, **cells):
    fields = {name: [("", value)] for name, value in (defaults or {}).items()}
    fields |= {name: [(name, value)] for name, value in cells.items()}
    return readers.read_row(Row(2, cells, fields, [], defaults or {}))


def test_a_row_says_what_only_a_default_filled(db):
    defaults = BRASIL | {"keywords": "feiras", "summary": "Sem ementa."}
    submission = read(defaults, type="Lei", number="1/2020", summary="Hortas.", keywords="NA")
    assert submission.assumed == {"keywords"}


@pytest.mark.parametrize(
    ("defaults", "cells", "former"),
    [
        (CAMARA, {"type": "PL"}, "br:camara.deputados:projeto.lei:2020;1"),
        (BRASIL, {"number": "2133A"}, "br:federal:lei:2020;2133a"),
        (BRASIL, {"authority": "Anvisa, IBAMA"}, "br:anvisa.ibama:lei:2020;1"),
        ({"locality": "Aurora do Pará - PA"}, {}, "br;para;aurora:municipal:lei:2020;1"),
    ],
)
def test_a_row_names_the_urn_that_it_was_once_given(db, defaults, cells, former):
    submission = read(defaults, **{"type": "Lei", "number": "1", "year": "2020"} | cells)
    assert f"urn:lex:{former}" in submission.former_keys
    assert submission.content.urn not in submission.former_keys
