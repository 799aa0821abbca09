"""What DSpace, BDTD, CAPES, Zotero and libraries call the columns of a list of theses."""

import re
from collections.abc import Sequence
from typing import Any

from catalog.formats.links import is_web_address
from catalog.formats.tables.columns import Column, header_key
from catalog.formats.tables.sheet import Line
from catalog.formats.tables.table import Table
from catalog.formats.text import fold

# Zotero's names for the institution and the city. They are no sign of a list of theses.
_BORROWED = ("publisher", "place")
_SCHOLARLY = re.compile(
    r"thesis|\btese\b|disserta|mestrado|doutorado|journal ?article|conference ?paper"
)
_DECISIVE = 100

# DSpace has a column for each language that a field was entered in: `dc.title[pt_BR]`.
_LANGUAGES = (
    "", "pt_BR", "por", "pt", "pt_PT", "en", "en_US", "eng", "en_GB", "en_CA", "en_AU", "en_ZA",
    "es", "spa", "es_ES", "es_AR", "es_CL", "es_CO", "es_MX", "es_PE", "fr", "fra", "fre", "it",
    "ita", "ger", "deu", "none",
)  # fmt: skip


def _column(field: str, headers: str, dspace: str = "", **options: Any) -> Column:
    """Any column but the identifier may be one of several: the reader chooses among them."""
    names = [*headers.split(", "), *(f"{n}[{each}]" for n in dspace.split() for each in _LANGUAGES)]
    holds = is_web_address if field == "url" else None
    return Column(field, tuple(names), holds=holds, several=field != "identifier", **options)


def _numbered(last: int, *names: str, between: str = ", ") -> str:
    return between.join(name.format(n) for n in range(1, last + 1) for name in names)


def _seats(last: int, seat: str) -> str:
    """TEDE's columns for a seat. Each name is followed by its Lattes address, never its CPF."""
    name = f"dc.contributor.{seat}{{}}"
    return _numbered(last, name, f"{name}Lattes", between=" ")


COLUMNS = (
    _column("identifier", "identificador, oai identifier, id, id producao intelectual, key"),
    _column(
        "title",
        "título, título do trabalho, título da tese, título da dissertação, nm producao, "
        "thesis title, dissertation title",
        "dc.title",
    ),
    _column(
        "other_title",
        "outro título, título alternativo, título(s) alternativo(s), título traduzido, "
        "título em inglês, english title, alternative title",
        "dc.title.alternative dc.title.translated dcterms.alternative",
    ),
    _column(
        "author",
        "autor, autora, autor(a), autor(es), autores, autoria, authors, nome do autor, "
        "discente, nome do discente, aluno, aluno(a), nome do aluno, student, nm discente, "
        "id lattes do(a) autor(a)",
        "dc.contributor.author dc.creator dc.creator.Lattes",
    ),
    _column(
        "advisor",
        "orientador, orientadora, orientador(a), orientador(es), orientadores, "
        "id lattes dos orientadores, orientação, nome do orientador, professor orientador, "
        "primeiro orientador, segundo orientador, adviser, advisors, thesis advisor, supervisor, "
        f"supervisors, nm orientador, {_numbered(4, 'orientador {}', 'advisor {}')}",
        f"dc.contributor.advisor dc.contributor.supervisor {_seats(2, 'advisor')}",
    ),
    _column(
        "coadvisor",
        "coorientador, coorientadora, coorientador(a), coorientadores, coorientação, "
        f"primeiro coorientador, segundo coorientador, {_numbered(4, 'coorientador {}')}",
        f"dc.contributor.advisor-co dc.contributor.coadvisor {_seats(2, 'advisor-co')}",
    ),
    _column(
        "committee",
        "banca, banca examinadora, membros da banca, id lattes dos membros da banca, "
        "comissão julgadora, committee member, committee members",
        f"dc.contributor.committeeMember dc.contributor.referee {_seats(5, 'referee')}",
    ),
    _column(
        "degree",
        "grau, grau acadêmico, nm grau academico, nível, degree level, degree type, thesis type, "
        "tipo de trabalho, types, tipo de documento, document type, tipo, type, "
        "nm subtipo producao",
        "thesis.degree.level dc.degree.level dc.description.degree dc.type.degree",
    ),
    _column("item_type", "item type", "dc.type dc.type.driver", exported=False),
    _column("degree_name", "titulação", "thesis.degree.name dc.degree.name"),
    _column(
        "programme",
        "programa, program, programs, programa de pós-graduação, nome programa, nm programa, "
        "programa de pós-graduação da instituição de defesa, ppg, curso, degree discipline",
        "dc.publisher.program dc.degree.program thesis.degree.discipline dc.degree.discipline",
    ),
    _column(
        "area",
        "área de concentração, nm area concentracao, área do conhecimento, nm area conhecimento, "
        "área do conhecimento cnpq",
        "dc.subject.cnpq",
    ),
    _column(
        "institution",
        "instituição, instituição de defesa, instituição de ensino, institutions, universidade, "
        "university, university/institution, school, ies, nome ies, nm entidade ensino, "
        "sigla ies, sigla da instituição, sigla da instituição de defesa, sg entidade ensino, "
        "publisher",
        "thesis.degree.grantor dc.degree.grantor dc.publisher dc.publisher.initials",
    ),
    _column(
        "date",
        "data de defesa, defesa, defense date, dt titulacao, data, publication dates, "
        "date issued, degree date",
        "dc.date.issued dc.date",
        is_date=True,
    ),
    _column("year", "ano, ano de defesa, an base, ano base, publication year", exported=False),
    _column(
        "city", "cidade, município, município programa, local de defesa, place", "dc.degree.local"
    ),
    _column("language", "idioma, língua, languages, nm idioma", "dc.language.iso dc.language"),
    _column(
        "abstract",
        "resumo, resumo tese, ds resumo, resumo em português, resumo em inglês, ds abstract, "
        "abstract por, abstract eng, abstract note",
        "dc.description.resumo dc.description.abstract dcterms.abstract",
    ),
    _column(
        "keywords",
        "palavras-chave, palavra-chave, palavras-chaves, assuntos, assunto, keyword, subject, "
        "subjects, subjects por, subjects eng, assuntos em português, assuntos em inglês, "
        "ds palavra chave, ds keyword, author keywords, manual tags, automatic tags",
        "dc.subject dc.subject.por dc.subject.eng dc.subject.keyword dc.subject.lcsh "
        "dc.subject.other dc.subject.classification",
    ),
    _column("pages", "páginas, número de páginas, nº de páginas, nr paginas, num pages"),
    _column(
        "url",
        "link, links, urls, endereço, link de acesso, texto completo, url texto completo, "
        "ds url texto completo",
        "dc.identifier.uri dc.identifier.doi",
    ),
    _column(
        "access",
        "access level, acesso, tipo de acesso, tipos de acesso, nível de acesso",
        "dc.rights.accessRights dcterms.accessRights",
    ),
    _column("rights", "direitos", "dc.rights dc.rights.uri"),
    _column("library", "biblioteca, biblioteca depositária, ds biblioteca depositaria"),
    _column("visibility", "visibilidade"),
)


def table_fit(table: Table, sample: Sequence[Line]) -> float:
    """Count the fields found. A row that calls itself a thesis outweighs any count."""
    found = table.mapping
    count = sum(header_key(table.headers[each[0]]) not in _BORROWED for each in found.values())
    if not {"title", "author"} <= found.keys():
        return count
    places = [*found.get("item_type", ()), *found.get("degree", ())]
    rows = sample if table.header_line is None else sample[sample.index(table.header_line) + 1 :]
    types = (cell for line in rows for place in places for cell in line.cells[place : place + 1])
    if any(_SCHOLARLY.search(fold(cell)) for cell in types):
        return count + _DECISIVE
    # With nothing else to tell by, works with authors and subjects are not comics.
    return count + ("keywords" in found) / 4
