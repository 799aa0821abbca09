"""A small vocabulary that works before LexML's official one is imported."""

from collections.abc import Iterator
from functools import cache, lru_cache

from catalog.formats.lexml.vocabulary import AUTHORITY, EVENT, LOCALITY, NICKNAME, TYPE, Term
from catalog.formats.states import STATES
from catalog.formats.urn import make_word

# Facet path: names, each `label|synonym|...`. The key is made from the label.
# `MS>Secretaria` is a part of the body whose first synonym is MS.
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
        "Ministério da Fazenda|MF",
        "Ministério da Justiça|MJ",
        "Ministério da Saúde|MS|GM/MS|MS/GM",
        "Ministério da Agricultura, Pecuária e Abastecimento|MAPA",
        "Ministério da Ciência e Tecnologia|MCT",
        "Ministério da Ciência, Tecnologia e Inovação|MCTI",
        "Ministério da Ciência, Tecnologia, Inovações e Comunicações|MCTIC",
        "Ministério da Cultura|MinC",
        "Ministério da Defesa|MD",
        "Ministério da Economia|ME",
        "Ministério da Gestão e da Inovação em Serviços Públicos|MGI",
        "Ministério da Justiça e Segurança Pública|MJSP",
        "Ministério da Previdência Social|MPS",
        "Ministério das Cidades|MCID",
        "Ministério das Comunicações|MCom",
        "Ministério das Relações Exteriores|MRE",
        "Ministério de Minas e Energia|MME",
        "Ministério do Desenvolvimento Agrário|MDA",
        "Ministério do Desenvolvimento Regional|MDR",
        "Ministério do Desenvolvimento Social e Combate à Fome|MDS",
        "Ministério do Desenvolvimento, Indústria e Comércio Exterior|MDIC",
        "Ministério do Meio Ambiente|MMA",
        "Ministério do Planejamento, Orçamento e Gestão|MPOG",
        "Ministério do Trabalho|MTb",
        "Ministério do Trabalho e Emprego|MTE",
        "Ministério do Turismo|MTur",
        "Ministério dos Transportes",
        "MF>Comissão de Valores Mobiliários|CVM",
        "MF>Comitê Gestor do Simples Nacional|CGSN",
        "MF>Secretaria da Receita Federal|SRF",
        "MF>Secretaria da Receita Federal do Brasil|RFB|Receita Federal do Brasil",
        "MF>Secretaria do Tesouro Nacional|STN",
        "MF>Superintendência de Seguros Privados|SUSEP",
        "MAPA>Secretaria de Defesa Agropecuária|SDA",
        "MS>Secretaria de Atenção à Saúde|SAS",
        # Two secretariats have had this acronym, and lists and citations do not say which.
        "MS>Secretaria de Vigilância|SVS|Secretaria de Vigilância Sanitária",
        "Agência Nacional de Águas|ANA|Agência Nacional de Águas e Saneamento Básico",
        "Agência Nacional de Aviação Civil|ANAC",
        "Agência Nacional de Energia Elétrica|ANEEL",
        "Agência Nacional de Mineração|ANM",
        "Agência Nacional de Saúde Suplementar|ANS",
        "Agência Nacional de Telecomunicações|ANATEL",
        "Agência Nacional de Transportes Aquaviários|ANTAQ",
        "Agência Nacional de Transportes Terrestres|ANTT",
        "Agência Nacional de Vigilância Sanitária|ANVISA|ANVISA/MS|MS/ANVISA|ANVS",
        "Agência Nacional do Cinema|ANCINE",
        "Agência Nacional do Petróleo, Gás Natural e Biocombustíveis|ANP",
        "Autoridade Nacional de Proteção de Dados|ANPD",
        "Banco Central|BCB|BACEN|BC|Banco Central do Brasil",
        "Comissão Nacional de Energia Nuclear|CNEN",
        "Comissão Nacional de Normas e Padrões para Alimentos|CNNPA",
        "Conselho Monetário Nacional|CMN",
        "Conselho Nacional de Assistência Social|CNAS",
        "Conselho Nacional de Educação|CNE",
        "CNE>Câmara de Educação Básica|CEB",
        "CNE>Câmara de Educação Superior|CES",
        "CNE>Conselho Pleno|CNE/CP",
        "Conselho Nacional de Política Energética|CNPE",
        "Conselho Nacional de Recursos Hídricos|CNRH",
        "Conselho Nacional de Saúde|CNS",
        "Conselho Nacional de Trânsito|CONTRAN",
        "Conselho Nacional do Meio Ambiente|CONAMA",
        "Conselho Nacional dos Direitos da Criança e do Adolescente|CONANDA",
        "Fundação Nacional de Saúde|FUNASA",
        "Fundo Nacional de Desenvolvimento da Educação|FNDE",
        "Instituto Brasileiro do Meio Ambiente e dos Recursos Naturais Renováveis|IBAMA",
        "Instituto Chico Mendes de Conservação da Biodiversidade|ICMBio",
        "Instituto do Patrimônio Histórico e Artístico Nacional|IPHAN",
        "Instituto Nacional de Colonização e Reforma Agrária|INCRA",
        "Instituto Nacional de Metrologia, Qualidade e Tecnologia|INMETRO",
        "Instituto Nacional do Seguro Social|INSS",
    ],
    "Federal": [
        "Advocacia-Geral da União|AGU",
        "AGU>Procuradoria-Geral da Fazenda Nacional|PGFN",
        "Procuradoria-Geral da República|PGR",
        "Conselho Nacional do Ministério Público|CNMP",
        "Conselho Federal de Engenharia e Agronomia|CONFEA",
        "Conselho Federal de Medicina|CFM",
    ],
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
        "Resolução Administrativa",
        "Resolução Autorizativa|REA",
        "Resolução Conjunta",
        "Resolução da Diretoria Colegiada|RDC|Resolução RDC",
        "Resolução Específica|Resolução RE",
        "Resolução Homologatória|REH",
        "Resolução Normativa|REN|RN",
        "Portaria|PRT",
        "Portaria Conjunta|PRTC",
        "Portaria de Consolidação",
        "Portaria Normativa",
        "Instrução Normativa|IN",
        "Instrução Normativa Conjunta|INC",
        "Ato",
        "Ato Conjunto",
        "Ato da Mesa|Ato da Mesa Diretora",
        "Ato da Presidência|Ato do Presidente",
        "Ato Declaratório",
        "Ato Normativo",
        "Ato Regimental",
        "Carta-Circular",
        "Circular",
        "Decisão Normativa",
        "Deliberação",
        "Deliberação Normativa",
        "Despacho",
        "Emenda Regimental",
        "Ordem de Serviço",
        "Orientação Normativa",
        "Provimento",
        "Recomendação",
    ],
    "Proposições Legislativas": [
        "Projeto de Lei|Projeto de Lei Ordinária|PLO",
        "Projeto de Lei Complementar|PLC",
        "Projeto de Lei de Conversão",
        "Projeto de Decreto Legislativo",
        "Projeto de Resolução",
        "Proposta de Emenda Constitucional|Proposta de Emenda à Constituição",
        "Proposta de Emenda à Lei Orgânica|Projeto de Emenda à Lei Orgânica|PELO",
        "Proposta de Fiscalização e Controle",
        "Emenda",
        "Indicação|IND",
        "Mensagem",
        "Moção|MOC",
        "Recurso",
        "Redação Final",
        "Requerimento",
        "Requerimento de Informação",
        "Substitutivo",
        "Veto",
    ],
    "Jurisprudência": ["Acórdão", "Decisão Monocrática", "Súmula", "Súmula Vinculante"],
    "Doutrina": ["Livro", "Artigo de Revista"],
    "Outras Manifestações": ["Documento", "Nota Técnica", "Ofício", "Ofício-Circular", "Parecer"],
    "": ["Processo", "Publicação Oficial"],
}
# The portal adds the house's acronym to the type of a bill: `projeto.lei;pl`. Each entry is
# `type|ACRONYM`, or `type|ACRONYM|label`. A type's first entry is what its plain name means there.
_BILLS = {
    "camara.deputados": [
        "Projeto de Lei|PL",
        "Projeto de Lei Complementar|PLP",
        "Projeto de Lei de Conversão|PLV",
        "Projeto de Decreto Legislativo|PDL",
        "Projeto de Decreto Legislativo|PDC|Projeto de Decreto Legislativo da Câmara",
        "Projeto de Resolução|PRC",
        "Proposta de Emenda Constitucional|PEC",
        "Proposta de Fiscalização e Controle|PFC",
        "Medida Provisória|MPV",
        "Documento|DOC",
        "Emenda|EMP|Emenda de Plenário",
        "Indicação|INC",
        "Mensagem|MSC",
        "Parecer|PAR|Parecer de Comissão",
        "Parecer|PPP|Parecer Proferido em Plenário",
        "Parecer|PRL|Parecer do Relator",
        "Parecer|PRLP|Parecer Preliminar de Plenário",
        "Recurso|REC",
        "Redação Final|RDF",
        "Requerimento|REQ",
        "Requerimento|RCP|Requerimento de Instituição de CPI",
        "Requerimento|RPD|Requerimento Procedimental Digital",
        "Requerimento de Informação|RIC",
        "Substitutivo|SBT",
    ],
    "senado.federal": [
        "Projeto de Lei|PL",
        "Projeto de Lei|PLS|Projeto de Lei do Senado",
        "Projeto de Lei|PLC|Projeto de Lei da Câmara",
        "Projeto de Lei Complementar|PLP",
        "Projeto de Lei de Conversão|PLV",
        "Projeto de Decreto Legislativo|PDL",
        "Projeto de Decreto Legislativo|PDS|Projeto de Decreto Legislativo do Senado",
        "Projeto de Resolução|PRS|Projeto de Resolução do Senado",
        "Proposta de Emenda Constitucional|PEC",
        "Medida Provisória|MPV",
        "Mensagem|MSF",
        "Requerimento|RQS",
    ],
    "congresso.nacional": [
        "Projeto de Lei|PLN|Projeto de Lei do Congresso Nacional",
        "Projeto de Lei de Conversão|PLV",
        "Projeto de Decreto Legislativo|PDN",
        "Projeto de Resolução|PRN",
        "Medida Provisória|MPV",
        "Veto|VET",
    ],
}
# Acronyms that mean something else anywhere else: in a court, RE is an appeal.
_OWN_ACRONYMS = {("agencia.nacional.vigilancia.sanitaria", "re"): "resolucao.especifica"}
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
    yield from _listed(AUTHORITY, _AUTHORITIES)
    yield from _listed(TYPE, _TYPES)
    name = "Portaria Interministerial"
    yield Term(TYPE, "portaria;interministerial", name, (), f"Legislação::{name}")
    for house, key, acronym, plain, label in _bills():
        # MPV alone is the measure itself, and not its passage through Congress.
        names = () if acronym == "MPV" else (acronym,)
        yield Term(TYPE, f"br:{house}:{key}", label, names, f"Proposições Legislativas::{plain}")
    for label in _EVENTS:
        yield Term(EVENT, make_word(label), label)
    for name, entry in _FEDERAL_NICKNAMES.items():
        label, *synonyms = entry.split("|")
        yield Term(NICKNAME, f"urn:lex:br:federal:{name}", label, tuple(synonyms))


@lru_cache(maxsize=1024)
def type_for(name: str, authority: str) -> str | None:
    """Return the type that a name, acronym or key means in this body; None if not built in.

    `PL` and `Projeto de Lei` are `projeto.lei;pl` in the Câmara and `projeto.lei` in a council.
    `INC` is an indicação in the Câmara and an instrução normativa conjunta elsewhere.
    """
    word, bills = make_word(name), _bills()
    if any(name == key for _, key, *_ in bills):
        return name
    for body in authority.split(","):
        if own := _OWN_ACRONYMS.get((body, word)):
            return own
    plain = _plain_types().get(word)
    named = [(house, key) for house, key, acronym, _, label in bills
             if word == acronym.lower() or (not plain and word == make_word(label))]  # fmt: skip
    if authority not in _BILLS:
        return plain or next((key.partition(";")[0] for _, key in named), None)
    usual = [key for house, key, *_ in bills if house == authority and key.startswith(f"{plain};")]
    own_keys = [key for house, key in named if house == authority]
    return next(iter(own_keys or [key for _, key in named] or usual), plain)


def _listed(scheme: str, groups: dict[str, list[str]]) -> Iterator[Term]:
    parents: dict[str, Term] = {}
    for group, entries in groups.items():
        for name, *synonyms in (entry.split("|") for entry in entries):
            acronym, _, label = name.rpartition(">")
            key, path = make_word(label), f"{group}::{label}" if group else label
            if parent := parents.get(acronym):
                synonyms += [label, f"{synonyms[0]}/{acronym}", f"{acronym}/{synonyms[0]}"]
                key, path = f"{parent.key};{key}", f"{parent.facet_path}::{label}"
                label = f"{parent.label}. {label}"
            term = Term(scheme, key, label, tuple(synonyms), path)
            parents |= dict.fromkeys(synonyms[:1], term)
            yield term


@cache
def _plain_types() -> dict[str, str]:
    terms = _listed(TYPE, _TYPES)
    return {make_word(name): term.key for term in terms for name in (term.label, *term.synonyms)}


@cache
def _bills() -> list[tuple[str, str, str, str, str]]:
    """List each type of bill as its house, key, acronym, plain type's label and own label."""
    return [
        (house, f"{make_word(plain)};{acronym.lower()}", acronym, plain, own[0] if own else plain)
        for house, entries in _BILLS.items()
        for plain, acronym, *own in (entry.split("|") for entry in entries)
    ]
