"""Acts of agencies, ministries and legislatures, and provisions in long lists."""

import pytest

from catalog.formats.urn import Urn
from tests.formats.citations.test_finding import SPELLINGS, cited

ANVISA = "br:agencia.nacional.vigilancia.sanitaria"
ANEEL = "br:agencia.nacional.energia.eletrica"
HEALTH = "br:ministerio.saude"
RDC = "resolucao.diretoria.colegiada"
TOWN = "br;ceara;sobral"
OF_A_TOWN = f"{TOWN}:municipal:lei:2020;70"
OF_THE_HOUSE = "br:camara.deputados:projeto.lei;pl:2023;70"
OF_AN_AGENCY = f"{ANEEL}:resolucao.normativa:2021;70"

ACTS = {
    "RDC 12/2003": f"{ANVISA}:{RDC}:2003;12",
    "Resolução-RDC nº 12/2003": f"{ANVISA}:{RDC}:2003;12",
    "Resolução – RDC No- 12, de 2003": f"{ANVISA}:{RDC}:2003;12",
    "Resolução da Diretoria Colegiada (RDC) nº 12/2003": f"{ANVISA}:{RDC}:2003;12",
    "Resolução de Diretoria Colegiada - RDC ANVISA nº 12/2003": f"{ANVISA}:{RDC}:2003;12",
    "Resolução ANVISA/RDC nº 12/2003": f"{ANVISA}:{RDC}:2003;12",
    "RDC ANS nº 12/2000": f"br:agencia.nacional.saude.suplementar:{RDC}:2000;12",
    "Resolução-RE nº 12/2003": f"{ANVISA}:resolucao.especifica:2003;12",
    "Instrução Normativa - IN nº 7/2019, da Anvisa": f"{ANVISA}:instrucao.normativa:2019;7",
    "Resolução Normativa ANEEL nº 77, de 2 de maio de 2012": (
        f"{ANEEL}:resolucao.normativa:2012-05-02;77"
    ),
    "REN Aneel 77/2012": f"{ANEEL}:resolucao.normativa:2012;77",
    "Portaria GM/MS nº 88, de 3 de março de 2015": f"{HEALTH}:portaria:2015-03-03;88",
    "Portaria nº 88/GM/MS, de 3 de março de 2015": f"{HEALTH}:portaria:2015-03-03;88",
    "Portaria nº 88/GM, de 2015, do Ministério da Saúde": f"{HEALTH}:portaria:2015;88",
    "Portaria de Consolidação MS nº 2/2017": f"{HEALTH}:portaria.consolidacao:2017;2",
    "Portaria SAS/MS 88/2015": f"{HEALTH};secretaria.atencao.saude:portaria:2015;88",
    "Portaria nº 88 - SAS, de 2015": f"{HEALTH};secretaria.atencao.saude:portaria:2015;88",
    "Portaria Interministerial MS/MEC nº 4/2010": (
        "br:ministerio.educacao,ministerio.saude:portaria;interministerial:2010;4"
    ),
    "Portaria SEFAZ/BA nº 4/2010": "br;bahia:sefaz:portaria:2010;4",
    "Provimento TJ/MS nº 4/2010": "br;mato.grosso.sul:tribunal.justica:provimento:2010;4",
    "Portaria nº 4/GAB- DP/ANVISA, de 2010": f"{ANVISA}:portaria:2010;4",
    "Portaria 4/GM/MS - Cria o comitê": f"{HEALTH}:portaria:4",
    "Portaria 4/2010, do Ministério do Planejamento, Orçamento e Gestão": (
        "br:ministerio.planejamento.orcamento.gestao:portaria:2010;4"
    ),
    "Portaria do Ministério da Saúde (MS) nº 4/2010": f"{HEALTH}:portaria:2010;4",
    "Súmulas 5/STF e 7/STJ": (
        "br:supremo.tribunal.federal:sumula:5 br:superior.tribunal.justica:sumula:7"
    ),
    "IN GSI/PR 4/2010": "br:gsi:instrucao.normativa:2010;4",
    "Portaria 4/2010 do mês passado": "portaria:2010;4",
    "PLS 40/2011": "br:senado.federal:projeto.lei;pls:2011;40",
    "PRC nº 40/2011": "br:camara.deputados:projeto.resolucao;prc:2011;40",
    "PL 40/2011, da Câmara dos Deputados": "br:camara.deputados:projeto.lei;pl:2011;40",
    "Súmulas 5 e 7": "br:tribunal:sumula:5 br:tribunal:sumula:7",
    "Lei 450B/2018": "lei:2018;450-b",
    "Lei 1.450 B/2018": "lei:2018;1450-b",
    "Lei nº 31, de1998": "lei:1998;31",
    "o corante (INS 120) em doces": "",
    "o requerimento 3 vezes negado e a circular 12": "",
}
PROVISIONS = {
    "arts. 6º, §§ 2º e 3º, e 6º-C da": "art6_par2 art6_par3 art6-3",
    "arts. 6º, §§ 1º, 3º e 5º, e 8º da": "art6_par1 art6_par3 art6_par5 art8",
    "§§ 4º e 5º no art. 12 da": "art12_par4 art12_par5",
    "Seção I (Das Taxas) do Capítulo II (Dos Tributos) da": "cap2_sec1",
    "§ 3 o do art. 12 da": "art12_par3",
    "artigos, 7, 14 e 20 da": "art7 art14 art20",
    'arts. 2, inciso III; 6, inciso V; e 7, inciso II, alíneas "b" e "c"; e inciso IV, da': (
        "art2_cpt_inc3 art6_cpt_inc5 art7_cpt_inc2_ali2 art7_cpt_inc2_ali3 art7_cpt_inc4"
    ),
    "arts. 7º, § 4º; 26; e 55; todos da": "art7_par4 art26 art55",
    "art. 31, caput , e § 3º, da": "art31_cpt art31_par3",
    "arts. 5º, IV, e 7º, c/c o art. 9º da": "art5_cpt_inc4 art7 art9",
}


@pytest.mark.parametrize("spell", SPELLINGS)
def test_acts(spell):
    assert {text: cited(spell(f"Vide: {text}; enfim.")) for text in ACTS} == ACTS


@pytest.mark.parametrize("spell", SPELLINGS)
def test_provisions(spell):
    found = {text: cited(spell(f"Nos {text} Lei 9/99.")) for text in PROVISIONS}
    assert {text: urns.replace("lei:1999;9!", "") for text, urns in found.items()} == PROVISIONS


@pytest.mark.parametrize(
    ("text", "context", "urn"),
    [
        ("Lei Municipal nº 8/2009 do Conselho Tutelar", OF_A_TOWN, f"{TOWN}:municipal:lei:2009;8"),
        ("LEI MUNICIPAL 8/2009, DA SAÚDE", OF_A_TOWN, f"{TOWN}:municipal:lei:2009;8"),
        ("Lei 450B/2018", OF_A_TOWN, f"{TOWN}:municipal:lei:2018;450-b"),
        ("PL 8/2019", OF_A_TOWN, f"{TOWN}:camara.municipal:projeto.lei:2019;8"),
        ("PLC 8/2019", OF_A_TOWN, f"{TOWN}:camara.municipal:projeto.lei.complementar:2019;8"),
        ("Ato da Mesa nº 8/2019", OF_A_TOWN, f"{TOWN}:camara.municipal:ato.mesa:2019;8"),
        ("Decreto Presidencial 8/2019", OF_A_TOWN, "decreto:2019;8"),
        ("Portaria Ministerial 8/2019", OF_A_TOWN, "portaria:2019;8"),
        ("RDC 8/2019", OF_A_TOWN, f"{ANVISA}:{RDC}:2019;8"),
        ("Projeto de Lei 8/2019", OF_THE_HOUSE, "br:camara.deputados:projeto.lei;pl:2019;8"),
        (
            "regra do art. 8º do Regimento Interno",
            OF_THE_HOUSE,
            "br:camara.deputados:regimento.interno:1989-09-21;1989!art8",
        ),
        ("Portaria nº 8/2019", OF_THE_HOUSE, "portaria:2019;8"),
        ("Resolução Normativa nº 8/2019", OF_AN_AGENCY, f"{ANEEL}:resolucao.normativa:2019;8"),
        ("Portaria nº 8/DIR, de 2019", OF_AN_AGENCY, f"{ANEEL}:portaria:2019;8"),
        (
            "Resolução - RDC nº 8, de 5 de abril de 2012",
            "br:anvisa:rdc:2021;3",
            f"br:anvisa:{RDC}:2012-04-05;8",
        ),
    ],
)
def test_a_context_supplies_the_body(text, context, urn):
    assert cited(f"Altera a {text}.", Urn.parse(f"urn:lex:{context}")) == urn


def test_a_search_needs_no_capitals():
    assert cited("portaria gm/ms 88/2015") == f"{HEALTH}:portaria:2015;88"
    assert cited("rdc 12") == f"{ANVISA}:{RDC}:12"
