"""The types of act that the grammar knows, and how each is written."""

import re
from functools import lru_cache

_OF = r"(?:d[aeo] |a )?"
_RESOLUTION = r"resoluc(?:ao|oes)"
_DASH = r"(?: ?[-/] ?| )"
# Longer names come before those that they start with.
_NAMES = {
    "projeto.lei.complementar": r"projetos? de lei complementar",
    "projeto.lei.conversao": r"projetos? de lei de conversao",
    "projeto.lei;pls": r"projetos? de lei do senado(?: federal)?",
    "projeto.lei;plc": r"projetos? de lei da camara(?! dos| municipal| legislativa| de ver)",
    "projeto.lei": r"projetos? de leis?(?: ordinaria)?",
    "projeto.decreto.legislativo": r"projetos? de decreto legislativo",
    "projeto.resolucao": r"projetos? de resolucao",
    "proposta.emenda.constitucional": r"propostas? de emenda (?:constitucional|a constituicao)",
    "proposta.emenda.lei.organica": rf"(?:proposta|projeto)s? de emenda {_OF}lei organica",
    "emenda.constitucional.revisao": r"emendas? constituciona(?:l|is) de revisao",
    "emenda.constitucional": r"emendas? (?:constituciona(?:l|is)|const\.|a constituicao)",
    "emenda.lei.organica": rf"emendas? {_OF}lei organica",
    "lei.complementar": r"leis? (?:complementar(?:es)?|compl?\b\.?)",
    "lei.delegada": r"leis? delegadas?",
    "lei": r"leis?(?: (?:ordinaria|promulgada)s?)?",
    "decreto.lei": r"(?:decretos?|dec\.?)(?: ?- ?| )?leis?",
    "decreto.legislativo": r"(?:decretos?|dec\.)[ -]leg(?:islativos?|\.)",
    "decreto": r"decretos?(?: (?:normativos?|executivos?|regulamentar(?:es)?))?",
    "medida.provisoria": r"medidas? provisorias?",
    "resolucao.diretoria.colegiada": (
        rf"{_RESOLUTION}(?: (?:d[ae] )?diretoria colegiada|{_DASH}rdcs?)"
    ),
    "resolucao.especifica": rf"{_RESOLUTION}(?: especificas?|{_DASH}re)",
    **{
        f"resolucao.{kind}": rf"{_RESOLUTION} {kind}s?"
        for kind in ("normativa", "homologatoria", "autorizativa", "administrativa", "conjunta")
    },
    "resolucao": _RESOLUTION,
    "portaria;interministerial": r"portarias? interministeria(?:l|is)",
    "portaria.conjunta": r"portarias? conjuntas?",
    "portaria.normativa": r"portarias? normativas?",
    "portaria.consolidacao": r"portarias? de consolidacao",
    "portaria": r"portarias?",
    "instrucao.normativa.conjunta": r"instruc(?:ao|oes) normativas? conjuntas?",
    "instrucao.normativa": r"instruc(?:ao|oes) normativas?",
    "ato.institucional": r"atos? instituciona(?:l|is)",
    "ato.complementar": r"atos? complementar(?:es)?",
    "sumula.vinculante": r"sumulas? vinculantes?",
    "sumula": r"sumulas?",
}
# Everyday words too, so these need a number sign or a date.
COMMON_NOUNS = {
    "acordao": r"acordaos?",
    "ato.conjunto": r"atos? conjuntos?",
    "ato.declaratorio.executivo": r"atos? declaratorios? executivos?",
    "ato.declaratorio.interpretativo": r"atos? declaratorios? interpretativos?",
    "ato.declaratorio": r"atos? declaratorios?",
    "ato.mesa": r"atos? da mesa(?: diretora)?",
    "ato.normativo": r"atos? normativos?",
    "ato.presidencia": r"atos? d(?:a presidencia|o presidente)",
    "carta.circular": r"cartas?[ -]circular(?:es)?",
    "oficio.circular": r"oficios?[ -]circular(?:es)?",
    "circular": r"circular(?:es)?",
    "decisao.normativa": r"decis(?:ao|oes) normativas?",
    "deliberacao.normativa": r"deliberac(?:ao|oes) normativas?",
    "deliberacao": r"deliberac(?:ao|oes)",
    "despacho": r"despachos?",
    "indicacao": r"indicac(?:ao|oes)",
    "mensagem": r"mensage(?:m|ns)",
    "mocao": r"moc(?:ao|oes)",
    "ordem.servico": r"orde(?:m|ns) de servico",
    "orientacao.normativa": r"orientac(?:ao|oes) normativas?",
    "provimento": r"provimentos?",
    "requerimento.informacao": r"requerimentos? de informac(?:ao|oes)",
    "requerimento": r"requerimentos?",
}
_NAMES |= COMMON_NOUNS
_ACRONYMS = {
    "lei.complementar": "lcp|lc",
    "decreto.lei": "del|dl",
    "decreto.legislativo": "dlg",
    "decreto": "dec",
    "medida.provisoria": "mpv|mp",
    "emenda.constitucional": "emc|ec",
    "resolucao": "res",
    "resolucao.diretoria.colegiada": "rdc",
    "resolucao.normativa": "ren|rn",
    "resolucao.homologatoria": "reh",
    "resolucao.autorizativa": "rea",
    "portaria.conjunta": "prtc",
    "portaria": "prt",
    "instrucao.normativa": "in",
    "sumula.vinculante": "sv",
    "projeto.lei.complementar": "plp",
    "projeto.lei": "pl|plo",
    "projeto.lei.conversao": "plv",
    "projeto.decreto.legislativo": "pdl",
    "proposta.emenda.constitucional": "pec",
    "requerimento": "req",
}
# The body that a type implies when the citation names none.
USUAL_BODY = {
    "resolucao.diretoria.colegiada": "agencia.nacional.vigilancia.sanitaria",
    "resolucao.especifica": "agencia.nacional.vigilancia.sanitaria",
    "sumula.vinculante": "supremo.tribunal.federal",
    "projeto.decreto.legislativo;pdc": "camara.deputados",
    "projeto.resolucao;prc": "camara.deputados",
    "requerimento.informacao;ric": "camara.deputados",
    "projeto.lei;pls": "senado.federal",
    "projeto.lei;plc": "senado.federal",
    "projeto.decreto.legislativo;pds": "senado.federal",
    "projeto.resolucao;prs": "senado.federal",
    "requerimento;rqs": "senado.federal",
    "projeto.lei;pln": "congresso.nacional",
    "projeto.decreto.legislativo;pdn": "congresso.nacional",
    "projeto.resolucao;prn": "congresso.nacional",
}
_ACRONYMS = {name: name.partition(";")[2] for name in USUAL_BODY if ";" in name} | _ACRONYMS
# LexML names these by sphere (federal, estadual, municipal), and the rest by issuing body.
BY_SPHERE = frozenset(
    name
    for name in (*_NAMES, "constituicao", "lei.organica")
    if name.startswith(("lei", "decreto", "emenda", "medida", "ato.", "constituicao"))
    and name not in COMMON_NOUNS
)
# No municipality issues these, and few states do.
NATIONAL = frozenset(
    {"decreto.lei", "medida.provisoria", "ato.institucional", "ato.complementar",
     "emenda.constitucional.revisao", "sumula.vinculante", "portaria;interministerial",
     "proposta.emenda.constitucional", *USUAL_BODY}
)  # fmt: skip
_FIRST = (
    "projeto proposta emenda lei decreto decretolei declei medida resolucao resolucoe portaria "
    "instrucao instrucoe ato sumula acordao carta oficio circular circulare decisao decisoe "
    "deliberacao deliberacoe despacho indicacao indicacoe mocao mocoe ordem orden orientacao "
    "orientacoe mensagem mensagen provimento requerimento"
)
FIRST_WORDS = frozenset(
    word + plural
    for word in (*_FIRST.split(), *"|".join(_ACRONYMS.values()).split("|"))
    for plural in ("", "s")
)

_FORMS = [
    *((name, form, False) for name, form in _NAMES.items()),
    *((name, rf'(?:{form})(?:"?s)?\.?', True) for name, form in _ACRONYMS.items()),
]
_ECHO = re.compile(r"(?: ?[-(/] ?| )([a-z]{2,4})\b\)?")


@lru_cache(maxsize=128)
def _starting_with(letter: str) -> tuple[re.Pattern[str], list[tuple[str, str, bool]]]:
    """Compile a pattern for the type names that start with a letter.

    One pattern for every name would be several times slower.
    """
    forms = [each for each in _FORMS if each[1].lstrip("(?:")[0] == letter]
    either = "|".join(f"({form})" for _, form, _ in forms)
    return re.compile(rf"(?:{either})(?:(?<=\.)|(?![a-z]))"), forms


def read_type(text: str, start: int) -> tuple[str, int, bool] | None:
    """Read an act's type at `start`: its key, where it ends, and whether it was an acronym."""
    pattern, forms = _starting_with(text[start : start + 1])
    found = pattern.match(text, start)
    if found is None or found.lastindex is None:
        return None
    name, _, is_acronym = forms[found.lastindex - 1]
    end = found.end()
    # `Instrução Normativa - IN nº 28`
    echo = None if is_acronym else _ECHO.match(text, end)
    if echo and echo[1] in _ACRONYMS.get(name, "").split("|"):
        end = echo.end()
    return name, end, is_acronym
