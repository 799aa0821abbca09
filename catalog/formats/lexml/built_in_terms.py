"""A small vocabulary that works before LexML's official one is imported."""

from collections.abc import Iterator

from catalog.formats.lexml.vocabulary import AUTHORITY, EVENT, LOCALITY, NICKNAME, TYPE, Term
from catalog.formats.states import STATES
from catalog.formats.urn import make_word

# Facet path: names, each `label|synonym|...`. The key is made from the label.
_AUTHORITIES = {
    "": ["Federal|União", "Estadual", "Municipal", "Distrital"],
    "Federal::Legislativo": [
        "Congresso Nacional|CN",
        "Senado Federal|SF|Senado",
        "Câmara dos Deputados|CD",
        "Tribunal de Contas da União|TCU",
    ],
    "Federal::Judiciário": [
        "Supremo Tribunal Federal|STF",
        "Superior Tribunal de Justiça|STJ",
        "Superior Tribunal Militar|STM",
        "Tribunal Superior do Trabalho|TST",
        "Tribunal Superior Eleitoral|TSE",
        "Conselho Nacional de Justiça|CNJ",
        "Tribunal Regional do Trabalho|TRT",
        "Tribunal Regional Federal|TRF",
        "Tribunal Regional Eleitoral|TRE",
    ],
    "Federal::Executivo": [
        "Presidência da República",
        "Imprensa Nacional",
        "Controladoria-Geral da União|CGU",
        "Conselho Administrativo de Defesa Econômica|CADE",
        "Ministério da Educação|MEC",
        "Ministério da Fazenda",
        "Ministério da Justiça|MJ",
        "Ministério da Saúde",
    ],
    "Federal": ["Advocacia-Geral da União|AGU", "Procuradoria-Geral da República|PGR"],
    "Estadual::Legislativo": ["Assembleia Legislativa"],
    "Estadual::Judiciário": ["Tribunal de Justiça|TJ"],
    "Distrital::Legislativo": ["Câmara Legislativa"],
    "Municipal::Legislativo": ["Câmara Municipal|Câmara de Vereadores"],
}
_TYPES = {
    "Legislação": [
        "Constituição",
        "Ato das Disposições Constitucionais Transitórias|ADCT",
        "Emenda Constitucional|EC|EMC",
        "Lei|Lei Ordinária|Lei Promulgada",
        "Lei Complementar|LC|LCP",
        "Lei Delegada",
        "Lei Orgânica",
        "Emenda à Lei Orgânica",
        "Medida Provisória|MP|MPV",
        "Decreto|DEC",
        "Decreto-Lei|DL|DEL",
        "Decreto Legislativo|DLG",
        "Resolução|RES",
        "Regimento Interno",
        "Portaria",
        "Instrução Normativa|IN",
    ],
    "Proposições Legislativas": [
        "Projeto de Lei|PL",
        "Projeto de Lei Complementar|PLP",
        "Projeto de Decreto Legislativo|PDL",
        "Projeto de Resolução",
        "Proposta de Emenda Constitucional|PEC|Proposta de Emenda à Constituição",
    ],
    "Jurisprudência": ["Acórdão", "Decisão Monocrática", "Súmula", "Súmula Vinculante"],
    "Doutrina": ["Livro", "Artigo de Revista"],
    "": ["Processo", "Publicação Oficial"],
}
_EVENTS = ("Assinatura", "Publicação", "Republicação", "Alteração", "Retificação", "Julgamento")
_FEDERAL_NICKNAMES = {
    "constituicao:1988-10-05;1988": "Constituição Federal|CF|CRFB|Constituição da República",
    "decreto.lei:1940-12-07;2848": "Código Penal|CP",
    "decreto.lei:1941-10-03;3689": "Código de Processo Penal|CPP",
    "decreto.lei:1942-09-04;4657": "Lei de Introdução às Normas do Direito Brasileiro|LINDB",
    "decreto.lei:1943-05-01;5452": "Consolidação das Leis do Trabalho|CLT",
    "lei:1965-07-15;4737": "Código Eleitoral",
    "lei:1966-10-25;5172": "Código Tributário Nacional|CTN",
    "lei:1984-07-11;7210": "Lei de Execução Penal|LEP",
    "lei:1990-07-13;8069": "Estatuto da Criança e do Adolescente|ECA",
    "lei:1990-09-11;8078": "Código de Defesa do Consumidor|CDC",
    "lei:1996-12-20;9394": "Lei de Diretrizes e Bases da Educação Nacional|LDB",
    "lei:1997-09-23;9503": "Código de Trânsito Brasileiro|CTB",
    "lei:2001-07-10;10257": "Estatuto da Cidade",
    "lei:2002-01-10;10406": "Código Civil|CC",
    "lei:2003-10-01;10741": "Estatuto da Pessoa Idosa|Estatuto do Idoso",
    "lei:2006-08-07;11340": "Lei Maria da Penha",
    "lei:2011-11-18;12527": "Lei de Acesso à Informação|LAI",
    "lei:2012-05-25;12651": "Código Florestal",
    "lei:2014-04-23;12965": "Marco Civil da Internet",
    "lei:2015-03-16;13105": "Código de Processo Civil|CPC",
    "lei:2015-07-06;13146": "Estatuto da Pessoa com Deficiência|Lei Brasileira de Inclusão",
    "lei:2018-08-14;13709": "Lei Geral de Proteção de Dados Pessoais|LGPD",
    "lei.complementar:2000-05-04;101": "Lei de Responsabilidade Fiscal|LRF",
    "lei.complementar:2010-06-04;135": "Lei da Ficha Limpa",
}


def built_in_terms() -> Iterator[Term]:
    yield Term(LOCALITY, "br", "Brasil", ("Brazil",), "Brasil")
    for code, (word, name) in STATES.items():
        yield Term(LOCALITY, f"br;{word}", name, (code.upper(),), f"Estados::{name}")
    for scheme, groups in ((AUTHORITY, _AUTHORITIES), (TYPE, _TYPES)):
        for group, entries in groups.items():
            for label, *synonyms in (entry.split("|") for entry in entries):
                path = f"{group}::{label}" if group else label
                yield Term(scheme, make_word(label), label, tuple(synonyms), path)
    for label in _EVENTS:
        yield Term(EVENT, make_word(label), label)
    for name, entry in _FEDERAL_NICKNAMES.items():
        label, *synonyms = entry.split("|")
        yield Term(NICKNAME, f"urn:lex:br:federal:{name}", label, tuple(synonyms))
