"""Theses as rows: BDTD's and CAPES's exports, a library's own list, and ours."""

import re

from catalog.formats.links import is_web_address
from catalog.formats.tables.columns import Column, header_key
from catalog.formats.tables.sheet import SEPARATOR
from catalog.formats.tables.table import Row
from catalog.formats.theses.fields import Fields, read_fields, split_keywords, to_fields
from catalog.formats.theses.record import Reading, ThesisRecord
from catalog.formats.theses.values import Values


def _column(field: str, headers: str, **options: bool) -> Column:
    return Column(field, tuple(headers.split(", ")), holds=None, **options)


COLUMNS = (
    _column("identifier", "identificador, oai identifier, id, id producao intelectual"),
    _column("title", "título, título do trabalho, título da tese, nm producao"),
    _column(
        "other_title",
        "outro título, título alternativo, título traduzido, título em inglês, english title, "
        "alternative title",
        several=True,
    ),
    _column("author", "autor, autora, autor(a), autores, authors, discente, aluno, nm discente"),
    _column(
        "advisor",
        "orientador, orientadora, orientador(a), orientadores, adviser, advisors, supervisor, "
        "nm orientador",
        several=True,
    ),
    _column("coadvisor", "coorientador, coorientadora, coorientador(a), coorientadores"),
    _column(
        "committee", "banca, banca examinadora, membros da banca, comissão julgadora", several=True
    ),
    _column(
        "degree",
        "grau, grau acadêmico, nm grau academico, nível, thesis type, tipo de trabalho, types, "
        "tipo de documento, tipo, type",
    ),
    _column("degree_name", "titulação"),
    _column(
        "programme",
        "programa, program, programs, programa de pós-graduação, nome programa, nm programa, "
        "ppg, curso",
    ),
    _column("area", "área de concentração, nm area concentracao, área do conhecimento"),
    _column(
        "institution",
        "instituição, instituição de defesa, institutions, universidade, university, school, ies, "
        "nm entidade ensino",
    ),
    _column(
        "date",
        "data de defesa, defesa, defense date, dt titulacao, data, publication dates",
        is_date=True,
    ),
    _column("year", "ano, ano de defesa, an base", exported=False),
    _column("city", "cidade, município, município programa, local de defesa"),
    _column("language", "idioma, língua, languages, nm idioma"),
    _column("abstract", "resumo, ds resumo, ds abstract, abstract por, abstract eng", several=True),
    _column(
        "keywords",
        "palavras-chave, palavra-chave, assuntos, assunto, subjects, subjects por, subjects eng, "
        "ds palavra chave, ds keyword",
        several=True,
    ),
    _column("pages", "páginas, número de páginas, nr paginas"),
    Column(
        "url",
        ("link", "links", "urls", "endereço", "texto completo", "ds url texto completo"),
        several=True,
        holds=is_web_address,
    ),
    _column("access", "access level, acesso, tipo de acesso, nível de acesso"),
    _column("rights", "direitos"),
    _column("library", "biblioteca, biblioteca depositária, ds biblioteca depositaria"),
    _column("visibility", "visibilidade"),
)
_PEOPLE = ("author", "advisor", "coadvisor", "committee")
# What CAPES's and BDTD's scripts write for nothing.
_NOTHING = frozenset({"undefined", "null", "nan", "na", "n/a", "não informado", "-"})
# BDTD: primary[Surname, Name(NA)|Other, Name(NA)]|secondary[…]
_BDTD_GROUP = re.compile(r"\b(primary|secondary|corporate)\[(.*?)\](?=\||$)")
_ADDRESSES = re.compile(r"\s+\|\s+|\s*\n\s*|[\s;,|](?=https?://)")


def _listed(cell: str) -> list[str]:
    """Our own separator has spaces, so a value of ours may hold a bare `|`."""
    return cell.removesuffix(" |").split(SEPARATOR) if " |" in cell else cell.split("|")


def _split(field: str, header: str, cell: str, values: Values) -> list[str]:
    if field in _PEOPLE:
        if groups := _BDTD_GROUP.findall(cell[:20_000]):
            for name in (names for rank, names in groups if rank != "primary"):
                values.keep("secondary author", name.replace("(NA)", ""))
            cell = "|".join(names for rank, names in groups if rank == "primary")
        return re.split(r"[|;\n]", cell)
    if field == "keywords":
        # BDTD's subjects are headings, with commas of their own.
        is_list = "|" in cell or header_key(header) in ("subjectspor", "subjectseng")
        return _listed(cell) if is_list else split_keywords(cell)
    if field == "url":
        return [url.rstrip(";,| ") for url in _ADDRESSES.split(cell)]
    if field == "language":
        return re.split(r"[|;,]", cell)
    return _listed(cell) if field in ("other_title", "rights") else [cell]


def read_row(row: Row) -> Reading:
    values = Values()
    fields: Fields = {
        field: [
            part
            for header, cell in cells
            if header and (field == "title" or cell.lower() not in _NOTHING)
            for part in _split(field, header, cell, values)
        ]
        for field, cells in row.fields.items()
    }
    if "year" in fields:
        fields.setdefault("date", [])
    # A default comes as a cell with no header.
    defaults = {f: cell for f, cells in row.fields.items() for header, cell in cells if not header}
    return read_fields(fields, values, {**row.defaults, **defaults})


def to_row(thesis: ThesisRecord) -> dict[str, str]:
    fields = to_fields(thesis)
    cells = {name: SEPARATOR.join(each) for name, each in fields.items()}
    for name in ("keywords", "other_title", "rights"):
        # A single value that would be divided on the way back gets a separator of its own.
        if name in cells and _split(name, "", cells[name], Values()) != fields[name]:
            cells[name] += " |"
    return cells
