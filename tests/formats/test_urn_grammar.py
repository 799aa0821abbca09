import dataclasses

import pytest

from catalog.formats.problems import InputError
from catalog.formats.urn import Urn

CDC = "urn:lex:br:federal:lei:1990-09-11;8078"


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("br;bahia;ilheus:municipal:lei:2001;5", {"locality": "br;bahia;ilheus", "year": 2001}),
        (
            "br:a.b,c.d:portaria;conjunta:2001-02-03;5",
            {"authority": "a.b,c.d", "type": "portaria;conjunta"},
        ),
        (
            "br:federal:lei:2001-02-03,2001-02-04;5,6-a",
            {"date": "2001-02-03", "numbers": ("5", "6-a")},
        ),
        ("br:federal:lei:[2001-02-03,2001-03-04];seq-cm-1", {"date": "2001-02-03"}),
        (
            "br:stf:acordao:2010-02-03;0038500-46.2008.5.16.0015",
            {"numbers": ("0038500-46.2008.5.16.0015",)},
        ),
        ("br:federal:lei:lei.maria.penha", {"nickname": "lei.maria.penha", "year": None}),
        (
            "br:federal:lei:2001-02-03;5;anexo.1,mapa;tabela",
            {"components": ("anexo.1,mapa", "tabela")},
        ),
        (
            "br:federal:lei:2001;5@2002-01-01;alteracao;2002-01-02",
            {"version": "2002-01-01;alteracao;2002-01-02"},
        ),
        (
            "br:federal:lei:2001;5~texto;pt-br,es![art6,art10],art12",
            {"form": "texto;pt-br,es", "fragment": "[art6,art10],art12"},
        ),
        ("br:tse:publicacao.oficial;diario:2010-03-10!pag16", {"numbers": (), "fragment": "pag16"}),
    ],
)
def test_each_form_parses_and_prints_as_itself(text, parts):
    urn = Urn.parse(f"urn:lex:{text}")
    assert str(urn) == f"urn:lex:{text}"
    assert {name: getattr(urn, name) for name in parts} == parts


@pytest.mark.parametrize(
    ("written", "canonical"),
    [
        (f"  {CDC.upper()}\n", CDC),
        ("urn:lex:br:federal:lei:1990-09-11;8.078", CDC),
        ("urn:lex:br:federal:lei:1990-09-11:8078", CDC),
        ("urn:lex:br:federal:lei:11/09/1990;8078", CDC),
        ("https://portal.example.org/urn/urn%3Alex%3Abr%3Afederal%3Alei%3A1990-09-11%3B8078", CDC),
        (
            "urn:lex:br;SP;São Carlos:municipal:lei:2002;409/98",
            "urn:lex:br;sao.paulo;sao.carlos:municipal:lei:2002;409-98",
        ),
        ("urn:lex:br:z,a:portaria:2002;1", "urn:lex:br:a,z:portaria:2002;1"),
        (f"{CDC}@1990-09-12!1990-09-13", f"{CDC}@1990-09-12;publicacao;1990-09-13"),
    ],
)
def test_lenient_reading_warns_and_strict_parsing_refuses(written, canonical):
    urn, warnings = Urn.read(written)
    assert (str(urn), [each.code for each in warnings]) == (canonical, ["urn-not-canonical"])
    with pytest.raises(InputError, match="not canonical"):
        Urn.parse(written)


@pytest.mark.parametrize(
    "text", ["", "Lei 8078", "urn:lex:br:federal", "urn:isbn:1:2:3", "urn:lex:br::lei"]
)
def test_what_is_no_urn(text):
    with pytest.raises(InputError, match="not a LexML URN"):
        Urn.read(text)


def test_levels_and_immutability():
    part = Urn.parse(f"{CDC}@1993-05-22~texto!art5")
    assert (str(part.document), str(part.work)) == (f"{CDC}@1993-05-22~texto", CDC)
    with pytest.raises(dataclasses.FrozenInstanceError):
        part.type = "decreto"
    with pytest.raises(InputError):
        dataclasses.replace(part, type="Não Canônico")
