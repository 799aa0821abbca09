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
from catalog.formats.lexml.naming import keys_for
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY
from catalog.formats.problems import InputError
from catalog.formats.tables.columns import Column, header_key
from catalog.formats.text import fold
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
    """Where a program reads about the act, as `https://api.example.org/proposicoes/1`."""
    is_likely = "api" in cell or "dadosabertos" in cell
    return is_likely and bool(_API.match(cell[:500])) and not _DOWNLOAD.search(cell)


@lru_cache(maxsize=256)
def is_vague(header: str) -> bool:
    """Whether people put different things under this header."""
    return header_key(header).startswith(("titulo", "nome", "assunto"))


def is_ementa(cell: str) -> bool:
    return bool(_EMENTA.match(fold(cell[:30]))) and cell.count(" ") > 2


def is_nickname(cell: str) -> bool:
    """`Código de Posturas`. An epígrafe has a number or a date."""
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


def _names_an_act(cell: str) -> bool:
    """Not a code such as `PRT-17-1966`, nor a comic's `Livro 3`."""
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


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


COLUMNS = (
    Column("identifier", _names("identificador, oai identifier, id registro item")),
    Column(
        "urn",
        _names("urn lex, urn lexml, nome uniforme, documento individual"),
        holds=is_urn,
        # The Câmara's name for the law that a bill became.
        never=("urnFinal",),
    ),
    Column(
        "locality",
        _names("localidade, município, cidade, place, city, jurisdiction"),
        like=r"local|ente(?: federativo)?|jurisdicao|(?:nome|nm) (?:d[ao] )?(?:municipio|cidade)"
        r"|municipio nome",
        fits=_is_place,
    ),
    Column("state", _names("uf, estado, sigla uf, unidade da federação"), exported=False),
    Column(
        "sphere",
        _names("esfera, esfera federação, esfera de governo"),
        exported=False,
        like=r"(?:esfera|competencia|ambito|abrangencia|nivel|jurisdicao|origem|ente)\b.*",
        fits=lambda cell: len(cell) > 1 and bool(read_sphere(cell)),
    ),
    Column(
        "authority",
        _names("autoridade, órgão, órgão emissor, órgão expedidor, emissor, issuer"),
        like=rf"origem|agencia|tribunal|instituicao|(?:sigla |nome )?orgao(?: sigla| nome| origem)?"
        rf"|{_WITHIN}(?:sigla )?casa(?: identificacao materia| identificadora| legislativa)?",
        fits=_is_body,
    ),
    Column(
        "type",
        _names(
            "tipo, tipo de documento, tipo de norma, tipo de ato, tipo da norma jurídica, "
            "espécie, espécie normativa, sigla tipo, sigla subtipo matéria, tipo sigla, "
            "tipo da norma jurídica/sigla, tipo de matéria legislativa/sigla, categoria, "
            "document type, category"
        ),
        like=rf"{_WITHIN}(?:sigla|(?:\w+ )?(?:sub)?tipo\b.*|especie\b.*|natureza|classe|{_ACT})",
        fits=_is_type,
    ),
    Column(
        "type_name",
        _names(
            "descrição tipo, tipo descrição, descrição subtipo matéria, "
            "tipo da norma jurídica/descrição, tipo de matéria legislativa/descrição"
        ),
        exported=False,
    ),
    Column(
        "date",
        _names(
            "data, data de assinatura, data da norma, data do ato, data da lei, data do "
            "documento, data de promulgação, data de sanção, signed, data de apresentação"
        ),
        is_date=True,
        like=rf"{_WITHIN}(?:(?:data|dat|dt) (?:d[ae] )?)?(?:{_ACT}|assinatura|promulgacao|sancao"
        rf"|apresentacao|edicao|expedicao|emissao|julgamento|decisao)(?: {_ACT})?|{_ACT} data",
        fits=lambda cell: len(cell) > 7 and not _is_number(cell) and _is_date(cell),
    ),
    Column(
        "gazette_date",
        _names("data de publicação, data de publicação dou, publicado em"),
        is_date=True,
        exported=False,
        like=r"(?:(?:data|dat|dt) (?:d[aeo] )?)?(?:publicacao|publicad[ao]|dou|doe|dom|diario)\b.*",
        fits=_is_date,
    ),
    Column(
        "year",
        _names("ano, ano da norma, exercício"),
        like=rf"{_WITHIN}(?:(?:num |nr )?ano {_ACT}|{_ACT} ano|ano)",
        fits=_is_date,
    ),
    Column(
        "number",
        _names(
            "número, número da norma, número da lei, nº da lei, número do ato, nº da norma, "
            "nº do ato, número/ano, nº/ano, nº, n, nr, nro, num"
        ),
        like=rf"{_WITHIN}(?:(?:numero|num|nro|nr|nu|no|n) {_ACT}(?: ano)?|numero"
        rf"|{_ACT} (?:numero|num|no|n)(?: ano)?"
        r"|(?:lei|decreto|portaria|resolucao)(?: \w+)?(?<! ano)(?<! id))",
        fits=_is_number,
    ),
    Column(
        "title",
        _names("epígrafe, título, epigraph, nome"),
        like=rf"(?:titulo|nome) (?:{_ACT}|definicao.*)",
        fits=_has_words,
    ),
    Column(
        "act",
        exported=False,
        # Any column but one about some other act.
        like=r"(?!.*(?:revog|alter|relacion|anterior|posterior|principal|gerada|origin|origem"
        r"|fundament|base legal|cita|referencia|regulament|apens|vincul|ementa|obs|link"
        r"|arquivo)).*",
        fits=_names_an_act,
        shares=True,
    ),
    Column(
        "nickname",
        _names("apelido, apelidos, nome popular, short title"),
        several=True,
        like=rf"{_WITHIN}apelido {_ACT}",
    ),
    Column(
        "summary",
        _names("ementa, resumo, descrição, súmula, description, abstract"),
        like=rf"(?:\w+ )?ementa\b.*|{_WITHIN}ementa\b.*|(?:descricao|resumo|assunto) {_ACT}|objeto",
        fits=_has_words,
    ),
    Column(
        "keywords",
        _names(
            "indexação, palavras-chave, palavra-chave, assuntos, assunto, subject, subjects, tags"
        ),
        several=True,
        like=rf"{_WITHIN}indexacao {_ACT}|temas?",
    ),
    Column(
        "url",
        _names(
            "link, links, urls, endereço, texto integral, link do texto, arquivo, pdf, item, "
            "url inteiro teor, inteiro teor, texto original"
        ),
        several=True,
        holds=_is_text_address,
    ),
)
