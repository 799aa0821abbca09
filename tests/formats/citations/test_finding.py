"""The grammar, form by form. URNs are shown without `urn:lex:` and `br:federal:`."""

import sys
import unicodedata
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.formats.citations.finding import find_citations, read_citation
from catalog.formats.citations.intents import intents
from catalog.formats.lexml.built_in_terms import built_in_terms
from catalog.formats.lexml.vocabulary import LOCALITY, NICKNAME, Term, Vocabulary
from catalog.formats.urn import Urn
from catalog.formats.urn_suffixes import fragment_label

CDC = "lei:1990-09-11;8078"
CF = "constituicao:1988-10-05;1988"
CLT = "decreto.lei:1943-05-01;5452"
CITY = "br;bahia;feira.santana"
LOCAL = Urn.parse(f"urn:lex:{CITY}:municipal:lei:2002-11-21;2368@versao.original")


def cited(text, *options):
    names = (str(each.urn).removeprefix("urn:lex:") for each in find_citations(text, *options))
    return " ".join(name.removeprefix("br:federal:") for name in names)


ACTS = {
    "Lei 8.078/90": "lei:1990;8078",
    "Lei nº 8.078, de 11 de setembro de 1990": CDC,
    "lei no 8078 de 11/09/1990": CDC,
    "Lei n. 8.078, de 11.9.90": CDC,
    "Lei n° 8.078/90, de 11 set. 1990": CDC,
    "Lei Federal n.º 8.078, de 11 de setembro de 1.990": CDC,
    "Lei de Nº. 8078, datada de 11-09-1990": CDC,
    "Lei número 0540/67": "lei:1967;540",
    "Lei 8078-90": "lei:1990;8078",
    "Lei nº 2.233, de abril de 2001": "lei:2001-04;2233",
    "Lei nº 5, de 31 de fevereiro de 2001": "lei:2001;5",
    "Lei Complementar nº 150, de 1º de junho de 2015": "lei.complementar:2015-06-01;150",
    "DL 5.452/43": "decreto.lei:1943;5452",
    "Dec.-Lei n°5.452": "decreto.lei:5452",
    "MP 2.200-2/2001": "medida.provisoria:2001;2200-2",
    "Medida Provisória nº 2.158-35, de 2001": "medida.provisoria:2001;2158-35",
    "EC 45": "emenda.constitucional:45",
    "Emenda à Constituição nº 41/2003": "emenda.constitucional:2003;41",
    "Decreto de 6 de junho de 1991": "decreto:1991-06-06",
    "Decreto Legislativo nº 6/2020": "br:congresso.nacional:decreto.legislativo:2020;6",
    "Projeto de Lei nº 2.630/2020": "projeto.lei:2020;2630",
    "Resolução CNJ nº 125/2010": "br:conselho.nacional.justica:resolucao:2010;125",
    "Resolução nº 43/2001 do Senado Federal": "br:senado.federal:resolucao:2001;43",
    "IN RFB nº 1.500/2014": (
        "br:ministerio.fazenda;secretaria.receita.federal.brasil:instrucao.normativa:2014;1500"
    ),
    "Súmula 331, IV, do TST": "br:tribunal.superior.trabalho:sumula:331",
    "Súmula Vinculante 13": "br:supremo.tribunal.federal:sumula.vinculante:13",
    "CF/88": CF,
    "Constituição da República Federativa do Brasil de 1988": CF,
    "Constituição de 1946": "constituicao:1946-09-18;1946",
    "CLT": CLT,
    "CDC": CDC,
    "ADCT": "ato.disposicoes.constitucionais.transitorias:1988-10-05;1988",
    "CPC/73": "lei:1973-01-11;5869",
    "Código Penal Militar": "decreto.lei:1969-10-21;1001",
    "Lei Maria da Penha": "lei:2006-08-07;11340",
    "Lei Estadual nº 10.177/98 do Estado de São Paulo": "br;sao.paulo:estadual:lei:1998;10177",
    "Lei do Estado do Pará nº 5.810/94": "br;para:estadual:lei:1994;5810",
    "Lei 12 do Estado de Mato Grosso do Sul, de 1990": "br;mato.grosso.sul:estadual:lei:1990;12",
    "Lei paulista nº 10.177/98": "br;sao.paulo:estadual:lei:1998;10177",
    "Portaria nº 1.234/GM/MS, de 4 de maio de 2020": (
        "br:ministerio.saude:portaria:2020-05-04;1234"
    ),
    "Lei Distrital nº 3.152/2003": "br;distrito.federal:distrital:lei:2003;3152",
    "Lei Municipal n° 12/2001 de Campinas/SP": "br;sao.paulo;campinas:municipal:lei:2001;12",
    "Lei 5/90 do Município de Feira de Santana - BA": f"{CITY}:municipal:lei:1990;5",
    "Lei Municipal 5/90": "br:municipal:lei:1990;5",
    "Constituição do Estado da Bahia": "br;bahia:estadual:constituicao",
    "Leis nºs 8.212 e 8.213, ambas de 1991": "lei:1991;8212 lei:1991;8213",
    "Leis nº 627/69, e de nº 860/79": "lei:1969;627 lei:1979;860",
    "Decretos-Leis nos 1/66, 2/67 e 3, de 1968": (
        "decreto.lei:1966;1 decreto.lei:1967;2 decreto.lei:1968;3"
    ),
}
PROVISIONS = {
    "art. 5º, § 2º, inciso II, alínea b, da": "art5_par2_inc2_ali2",
    "alínea “b” do inciso II do § 2º do art. 5º da": "art5_par2_inc2_ali2",
    "art.5o,§2°, II, b, da": "art5_par2_inc2_ali2",
    "§ 3º, II, do artigo 166 da": "art166_par3_inc2",
    "art. 12-B da": "art12-2",
    "art. 1.358-A, § 1º-C, da": "art1358-1_par1-3",
    "parágrafo único do art. 54 da": "art54_par1u",
    "art. 927, p. único,": "art927_par1u",
    "art. 9º, § único da": "art9_par1u",
    "artigo primeiro, parágrafo segundo, da": "art1_par2",
    "caput do art. 44 da": "art44_cpt",
    "art. 5º, inc. LXXIII, da": "art5_cpt_inc73",
    "item 2 da alínea a do inciso I do caput do art. 3º da": "art3_cpt_inc1_ali1_ite2",
    "Seção I do Capítulo II-A do Título IX da": "tit9_cap2-1_sec1",
    "arts. 1º a 3º da": "art1 [art1,art3] art3",
    "art. 33, incisos II e VI da": "art33_cpt_inc2 art33_cpt_inc6",
    "arts. 5º, II, e 37, caput, da": "art5_cpt_inc2 art37_cpt",
    "arts. 5º, § 1º, e 37 da": "art5_par1 art37",
    "art. 5º, §§ 1º e 2º, c/c o art. 6º, todos da": "art5_par1 art5_par2 art6",
    "art. 2º e seu parágrafo único da": "art2 art2_par1u",
    "art. 7º e parágrafos da": "art7",
    "art. 2º e o § 1º do art. 3º da": "art2 art3_par1",
    "§ 6º, o § 7º do art. 61 e o § 1º do art. 62 da": "art61_par6 art61_par7 art62_par1",
    "§ 1º e o inciso II do art. 3º da": "art3_par1 art3_cpt_inc2",
    "alíneas a, c e e do inciso I do art. 3º da": (
        "art3_cpt_inc1_ali1 art3_cpt_inc1_ali3 art3_cpt_inc1_ali5"
    ),
    "art. 626 e seguintes da": "art626",
    "§ 3º ao art. 5º da": "art5_par3",
}
SPELLINGS = [str, str.upper, lambda text: unicodedata.normalize("NFD", text).replace(" ", "\xa0\n")]


@pytest.mark.parametrize("spell", SPELLINGS)
def test_acts(spell):
    assert {text: cited(spell(f"Vide: {text}; enfim.")) for text in ACTS} == ACTS


@pytest.mark.parametrize("spell", SPELLINGS)
def test_provisions(spell):
    found = {text: cited(spell(f"o {text} Lei 9/99.")) for text in PROVISIONS}
    assert {text: urns.replace("lei:1999;9!", "") for text, urns in found.items()} == PROVISIONS


@pytest.mark.parametrize(
    ("text", "urns"),
    [
        ("(CF, art. 5º, LV)", f"{CF}!art5_cpt_inc55"),
        ("arts. 3º da CLT e 14, § 1º, do CDC, e 2 outros", f"{CLT}!art3 {CDC}!art14_par1"),
        ("art 5 cf", f"{CF}!art5"),
        ("a CLT, art. 5º da Lei 9/99", f"{CLT} lei:1999;9!art5"),
        ("art. 62 da Constituição, adota", f"{CF}!art62"),
        ("a Lei 9/99 e a CLT; o art. 2º da mesma Lei", f"lei:1999;9 {CLT} lei:1999;9!art2"),
        ("a Lei nº 3.071, de 1916 - Código Civil", "lei:1916;3071"),
        (
            "arts. 1º e 3º das Leis nºs 8/91 e 9/91",
            "lei:1991;8!art1 lei:1991;8!art3 lei:1991;9!art1,art3",
        ),
        (f"ver urn:lex:br:federal:{CDC}!art2.", f"{CDC}!art2"),
        ("Lei 9/99.\nArt. 2º Fica criado", "lei:1999;9"),
        ("Lei 9/99, 30 dias depois", "lei:1999;9"),
        ("Art. 5º Esta Lei entra em vigor em 1º de maio de 2020.", ""),
        ("regulamentará esta Lei 90 (noventa) dias após", ""),
        ("a lei 3 vezes citada, in 45 casos, cf. Silva, símbolo CC-2", ""),
        ("DISPÕE SOBRE A CONSTITUIÇÃO DE EMPRESA E O REGIMENTO INTERNO", ""),
        ("o Código Florestal do Estado e o Código Civil de 1867", ""),
        ("o art. 7º desta Lei", ""),
    ],
)
def test_sentences(text, urns):
    assert cited(text) == urns


@pytest.mark.parametrize(
    ("text", "urn"),
    [
        ("art. 7º desta Lei", f"{CITY}:municipal:lei:2002-11-21;2368!art7"),
        ("Lei 2135/00", f"{CITY}:municipal:lei:2000;2135"),
        ("Resolução 312/94", f"{CITY}:camara.municipal:resolucao:1994;312"),
        ("Lei Orgânica do Município de Feira de Santana", f"{CITY}:municipal:lei.organica"),
        ("Lei Estadual 7/99", "br;bahia:estadual:lei:1999;7"),
        ("Lei Federal 8.666/93", "lei:1993;8666"),
        ("Decreto-Lei 201/67", "decreto.lei:1967;201"),
        ("Lei 7/99 do Município de Ilhéus", "br;bahia;ilheus:municipal:lei:1999;7"),
        ("Lei 7/99 do Município de Bom Jesus", "br:municipal:lei:1999;7"),
        ("o Código de Processo Civil", "lei:1973-01-11;5869"),
    ],
)
def test_a_context_supplies_the_jurisdiction_and_the_time(text, urn):
    assert cited(text, LOCAL) == urn


def test_the_vocabulary_supplies_cities_and_nicknames():
    more = [
        Term(LOCALITY, "br;bahia;xique.xique", "Xique-Xique - BA"),
        Term(NICKNAME, f"urn:lex:{CITY}:municipal:lei:1990;7", "Plano Diretor"),
    ]
    text = "Lei 1/90 do Município de Xique-Xique e art. 2º do Plano Diretor"
    assert cited(text, None, Vocabulary([*built_in_terms(), *more])) == (
        f"br;bahia;xique.xique:municipal:lei:1990;1 {CITY}:municipal:lei:1990;7!art2"
    )


def test_offsets_point_into_the_text_as_given():
    text = "📜 ﬁm  da ac\u0327a\u0303o: os arts. 1º  e\r\n2º da Lei\u00a0nº 9/99 , e a CLT"
    assert [text[each.start : each.end] for each in find_citations(text)] == [
        "arts. 1º",
        "2º da Lei\u00a0nº 9/99",
        "CLT",
    ]


def test_a_search_is_a_citation_only_if_it_is_nothing_else():
    assert read_citation(" a Lei 9/99. ") and not read_citation("multas da Lei 9/99")


@pytest.mark.parametrize(
    ("text", "verbs"),
    [
        ("ALTERA AS LEIS Nº 1/90 E 2/90 E REVOGA A LEI 3/90", "altera altera revoga"),
        ("Revoga o art. 4º da Lei 1/90 e a Lei 2/90", "revoga.dispositivo revoga"),
        ("Revoga dispositivos da Lei 1/90", "revoga.dispositivo"),
        ("Altera a Lei 2/90, que revoga a Lei 1/90", "altera referencia"),
        ("Altera a Lei 2/90, que cria o fundo, e revoga a Lei 1/90", "altera revoga"),
        ("Dá nova redação à Lei 1/90, alterada pela Lei 2/90", "altera referencia"),
        ("Revoga a isenção prevista na Lei 1/90", "referencia"),
        ("Regulamenta o art. 37 da Constituição Federal", "regulamenta"),
        ("Cria o conselho, nos termos da Lei 1/90", "referencia"),
    ],
)
def test_an_ementas_verb_gives_the_relationship(text, verbs):
    assert " ".join(verb for _, verb in intents(text, find_citations(text))) == verbs


def test_a_fragment_is_written_as_it_is_read():
    for text in ("art. 12-B, § 2º, inciso XLIV, alínea b", "art. 1º a art. 3º", "Título II"):
        assert text in [fragment_label(c.urn.fragment) for c in find_citations(f"{text} da CLT")]


_WORDS = sorted({word for text in (*ACTS, *PROVISIONS) for word in text.split()})


@settings(max_examples=400)
@given(st.lists(st.sampled_from(_WORDS) | st.text(max_size=2), max_size=14).map(" ".join))
def test_any_text_gives_valid_urns_in_spans_that_do_not_overlap(text):
    found = find_citations(text, LOCAL)
    assert all(one.end <= other.start for one, other in pairwise(found))
    for each in found:
        assert each.text == text[each.start : each.end] != ""
        assert Urn.parse(str(each.urn)) == each.urn


@pytest.mark.parametrize(
    ("start", "repeated"), [("", "art. 1º, "), ("Leis ", "1/90, "), ("", "§ 1º do "), ("", "Lei ")]
)
def test_steps_grow_in_line_with_the_text(start, repeated):
    def steps(times):
        calls = []
        sys.setprofile(lambda *_: calls.append(None))
        try:
            find_citations(f"{start}{repeated * times}da CLT")
        finally:
            sys.setprofile(None)
        return len(calls)

    assert steps(1800) < 3.3 * steps(600)
