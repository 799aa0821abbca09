"""The types of act that the grammar knows, and how each is written."""

import re

_OF = r"(?:d[aeo] |a )?"
# Longer names come before those that they start with.
_NAMES = {
    "projeto.lei.complementar": r"projetos? de lei complementar",
    "projeto.lei.conversao": r"projetos? de lei de conversao",
    "projeto.lei": r"projetos? de leis?(?: ordinaria)?",
    "projeto.decreto.legislativo": r"projetos? de decreto legislativo",
    "projeto.resolucao": r"projetos? de resolucao",
    "proposta.emenda.constitucional": r"propostas? de emenda (?:constitucional|a constituicao)",
    "emenda.constitucional.revisao": r"emendas? constituciona(?:l|is) de revisao",
    "emenda.constitucional": r"emendas? (?:constituciona(?:l|is)|const\.|a constituicao)",
    "emenda.lei.organica": rf"emendas? {_OF}lei organica",
    "lei.complementar": r"leis? (?:complementar(?:es)?|compl?\b\.?)",
    "lei.delegada": r"leis? delegadas?",
    "lei": r"leis?(?: (?:ordinaria|promulgada)s?)?",
    "decreto.lei": r"(?:decretos?|dec\.?)(?: ?- ?| )?leis?",
    "decreto.legislativo": r"(?:decretos?|dec\.)[ -]leg(?:islativos?|\.)",
    "decreto": r"decretos?(?: (?:normativo|executivo)s?)?",
    "medida.provisoria": r"medidas? provisorias?",
    "resolucao": r"resoluc(?:ao|oes)",
    "portaria;interministerial": r"portarias? interministeria(?:l|is)",
    "portaria": r"portarias?",
    "instrucao.normativa": r"instruc(?:ao|oes) normativas?",
    "ato.institucional": r"atos? instituciona(?:l|is)",
    "ato.complementar": r"atos? complementar(?:es)?",
    "sumula.vinculante": r"sumulas? vinculantes?",
    "sumula": r"sumulas?",
}
_ACRONYMS = {
    "lei.complementar": "lcp|lc",
    "decreto.lei": "del|dl",
    "decreto.legislativo": "dlg",
    "decreto": "dec",
    "medida.provisoria": "mpv|mp",
    "emenda.constitucional": "emc|ec",
    "resolucao": "res",
    "instrucao.normativa": "in",
    "sumula.vinculante": "sv",
    "projeto.lei.complementar": "plp",
    "projeto.lei": "pls|pl",
    "projeto.decreto.legislativo": "pdl",
    "proposta.emenda.constitucional": "pec",
}
# LexML names these by sphere (federal, estadual, municipal), and the rest by issuing body.
BY_SPHERE = frozenset(
    name
    for name in (*_NAMES, "constituicao", "lei.organica")
    if name.startswith(("lei", "decreto", "emenda", "medida", "ato.", "constituicao"))
)
# No municipality issues these, and few states do.
NATIONAL = frozenset(
    {"decreto.lei", "medida.provisoria", "ato.institucional", "ato.complementar",
     "emenda.constitucional.revisao", "sumula.vinculante", "portaria;interministerial",
     "proposta.emenda.constitucional"}
)  # fmt: skip
_FIRST = (
    "projeto proposta emenda lei decreto decretolei declei medida resolucao resolucoe portaria "
    "instrucao instrucoe ato sumula"
)
FIRST_WORDS = frozenset(
    word + plural
    for word in (*_FIRST.split(), *"|".join(_ACRONYMS.values()).split("|"))
    for plural in ("", "s")
)

_FORMS = [*_NAMES.items(), *((name, rf"(?:{form})s?\.?") for name, form in _ACRONYMS.items())]
_TYPE = re.compile("(?:" + "|".join(f"({form})" for _, form in _FORMS) + r")(?:(?<=\.)|(?![a-z]))")


def read_type(text: str, start: int) -> tuple[str, int, bool] | None:
    """The type, where its name ends, and whether that was an acronym."""
    found = _TYPE.match(text, start)
    if found is None or found.lastindex is None:
        return None
    return _FORMS[found.lastindex - 1][0], found.end(), found.lastindex > len(_NAMES)
