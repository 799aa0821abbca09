"""The columns of a list of acts, known by their headers and by their values."""

import re
from functools import lru_cache

from catalog.formats import links
from catalog.formats.dates import read_date
from catalog.formats.designations import (
    in_brackets,
    is_listed_type,
    read_designation,
    read_sphere,
)
from catalog.formats.lexml.force import force_of_type
from catalog.formats.lexml.naming import keys_for
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY
from catalog.formats.problems import InputError
from catalog.formats.tables.columns import header_key
from catalog.formats.text import fold
from catalog.formats.urn import make_word
from catalog.laws.fields import FIELDS
from catalog.profiles.terms import current_vocabulary

# What R, pandas, databases and people write for “nothing”.
_BLANKS = frozenset({"na", "n/a", "nan", "nat", "null", "none", "n/d", "-", "--", "–", "—", "[]"})
_API = re.compile(
    r"https?://(?:(?:api|dadosabertos)\.[^/]*|[^?]*/(?:api|dadosabertos))/[^?]*?\d+(?:\.json)?/?\Z"
)
_DOWNLOAD = re.compile(r"arquivo|download|file|media|pdf|documento|texto", re.IGNORECASE)
_EMENTA = re.compile(
    r"(?:dispoe|altera|institui|autoriza|cria|denomina|declara|concede|regulamenta|revoga|aprova"
    r"|estabelece|estima|abre|fixa|acrescenta|da (?:nova|denominacao|nome)|nomeia|exonera) "
)
_NUMBER = re.compile(r"(?:n\S{0,5} ?)?\d[\d. ]{0,9}(?:-? ?[a-z])?(?: ?/ ?\d{2,4})?", re.IGNORECASE)
# The words by which a header says “of the act”, and the path of a nested JSON member.
_ACT = (
    r"(?:d[aeo] )?(?:lei|decreto|portaria|resolucao|norma(?: juridica|tiva|tivo)?"
    r"|ato(?: normativo)?|legislacao|documento|doc|diploma|instrumento|materia(?: legislativa)?"
    r"|proposicao|projeto)"
)
_WITHIN = r"(?:identificacao materia |dados basicos materia |documento |norma |materia )?"


def is_blank(cell: str) -> bool:
    return len(cell) < 5 and cell.lower() in _BLANKS


def is_urn(cell: str) -> bool:
    return cell[:20].lower().lstrip(" <").startswith("urn:lex:")


def is_api_address(cell: str) -> bool:
    """Tell an address meant for programs, as `https://api.example.org/proposicoes/1`."""
    is_likely = "api" in cell or "dadosabertos" in cell
    return is_likely and bool(_API.match(cell[:500])) and not _DOWNLOAD.search(cell)


@lru_cache(maxsize=256)
def is_vague(header: str) -> bool:
    """Tell whether people put different things under this header."""
    return header_key(header).startswith(("titulo", "nome", "assunto"))


def is_ementa(cell: str) -> bool:
    """Tell an ementa by its opening verb: `Dispõe…`, `Altera…`."""
    return bool(_EMENTA.match(fold(cell[:30]))) and cell.count(" ") > 2


def is_nickname(cell: str) -> bool:
    """Tell a name such as `Código de Posturas` from an epígrafe, with its number or date."""
    return not re.search(r"\d", cell) or not is_epigraph(cell) or bool(in_brackets(cell))


def is_epigraph(cell: str) -> bool:
    return read_designation(cell, current_vocabulary()) is not None


def _is_text_address(cell: str) -> bool:
    return links.is_web_address(cell) and not is_api_address(cell)


def _is_place(cell: str) -> bool:
    return bool(keys_for(LOCALITY, cell, current_vocabulary()))


def _is_body(cell: str) -> bool:
    vocabulary = current_vocabulary()
    return any(vocabulary.knows(AUTHORITY, key) for key in keys_for(AUTHORITY, cell, vocabulary))


def _is_type(cell: str) -> bool:
    return is_listed_type(cell, current_vocabulary())


def is_type_of_act(cell: str) -> bool:
    """Tell a law's or a bill's type from a book's, which LexML also lists."""
    return _is_type(cell) and bool(force_of_type(make_word(cell)))


def _names_an_act(cell: str) -> bool:
    """Tell an epígrafe from a code such as `PRT-17-1966`, or a comic's `Livro 3`."""
    return " " in cell and not fold(cell).startswith("livro") and is_epigraph(cell)


def _is_date(cell: str) -> bool:
    try:
        return bool(read_date(cell, []))
    except InputError:
        return False


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def _has_words(cell: str) -> bool:
    return bool(re.search(r"[^\W\d]{2}", cell)) and not links.is_web_address(cell)


# fmt: off
COLUMNS = FIELDS.columns(
    # `urnFinal` is the Câmara's name for the law that a bill became.
    urn={"holds": is_urn, "never": ("urnFinal",)},
    locality={
        "fits": _is_place,
        "like": r"local|ente(?: federativo)?|jurisdicao|(?:nome|nm) (?:d[ao] )?(?:municipio|cidade)"
        r"|municipio nome"},
    sphere={
        "fits": lambda cell: len(cell) > 1 and bool(read_sphere(cell)),
        "like": r"(?:esfera|competencia|ambito|abrangencia|nivel|jurisdicao|origem|ente)\b.*"},
    authority={
        "fits": _is_body,
        "like": r"origem|agencia|tribunal|instituicao"
        r"|(?:sigla |nome )?orgao(?: sigla| nome| origem)?"
        rf"|{_WITHIN}(?:sigla )?casa(?: identificacao materia| identificadora| legislativa)?"},
    type={
        "fits": _is_type,
        "like": rf"{_WITHIN}(?:sigla|(?:\w+ )?(?:sub)?tipo\b.*|especie\b.*|natureza|classe"
        rf"|{_ACT})"},
    date={
        "fits": lambda cell: len(cell) > 7 and not _is_number(cell) and _is_date(cell),
        "like": rf"{_WITHIN}(?:(?:data|dat|dt) (?:d[ae] )?)?(?:{_ACT}|assinatura|promulgacao|sancao"
        rf"|apresentacao|edicao|expedicao|emissao|julgamento|decisao)(?: {_ACT})?|{_ACT} data"},
    gazette_date={
        "fits": _is_date,
        "like": r"(?:(?:data|dat|dt) (?:d[aeo] )?)?"
        r"(?:publicacao|publicad[ao]|dou|doe|dom|diario)\b.*"},
    year={"fits": _is_date, "like": rf"{_WITHIN}(?:(?:num |nr )?ano {_ACT}|{_ACT} ano|ano)"},
    number={
        "fits": _is_number,
        "like": rf"{_WITHIN}(?:(?:numero|num|nro|nr|nu|no|n) {_ACT}(?: ano)?|numero"
        rf"|{_ACT} (?:numero|num|no|n)(?: ano)?"
        r"|(?:lei|decreto|portaria|resolucao)(?: \w+)?(?<! ano)(?<! id))"},
    title={"fits": _has_words, "like": rf"(?:titulo|nome) (?:{_ACT}|definicao.*)"},
    # Any column but one about some other act.
    act={
        "fits": _names_an_act, "shares": True,
        "like": r"(?!.*(?:revog|alter|relacion|anterior|posterior|principal|gerada|origin|origem"
        r"|fundament|base legal|cita|referencia|regulament|apens|vincul|ementa|obs|link"
        r"|arquivo)).*"},
    nickname={"like": rf"{_WITHIN}apelido {_ACT}"},
    summary={
        "fits": _has_words,
        "like": rf"(?:\w+ )?ementa\b.*|{_WITHIN}ementa\b.*|(?:descricao|resumo|assunto) {_ACT}"
        r"|objeto"},
    keywords={"like": rf"{_WITHIN}indexacao {_ACT}"},
    url={"holds": _is_text_address},
    gazette={"fits": _has_words, "like": r"publicacao|diario oficial|dou|doe|dom"},
    # Dates under `Vigência` may be those of its start.
    legal_status={
        "fits": lambda cell: not _is_date(cell),
        "like": rf"(?:situacao|status)(?: atual| juridic[ao]| {_ACT})|vigencia|(?:esta )?vigente"
        r"|(?:esta )?em vigor|in force|revogad[ao](?: por| pel[ao])?|revogacao"},
    # SAPL's name for the end date.
    end_date={"fits": _is_date, "like": r"data vigencia"},
)
# fmt: on
