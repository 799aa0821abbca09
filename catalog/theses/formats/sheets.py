"""Theses as rows: DSpace's, BDTD's, CAPES's and Zotero's exports, a library's list, and ours."""

import html
import re
from collections.abc import Iterator

from catalog.formats.problems import Problem, warning
from catalog.formats.tables.columns import header_key
from catalog.formats.tables.sheet import SEPARATOR
from catalog.formats.tables.table import Row
from catalog.formats.text import fold
from catalog.theses.fields import FIELDS
from catalog.theses.formats.columns import COLUMNS as COLUMNS
from catalog.theses.formats.degrees import names_thesis, read_degree
from catalog.theses.formats.entries import left_out
from catalog.theses.formats.flat import Fields, read_fields, to_fields
from catalog.theses.formats.institutions import is_institution, read_institution
from catalog.theses.formats.keywords import split_keywords
from catalog.theses.formats.lists import printed_list
from catalog.theses.formats.people import lattes_address, name_key, read_name
from catalog.theses.formats.record import Reading, ThesisRecord
from catalog.theses.formats.texts import short_code
from catalog.theses.formats.values import Values

# Field → (header, value) for each of its values, best first.
Read = dict[str, list[tuple[str, str]]]
_PEOPLE = ("author", "advisor", "coadvisor", "committee")
# What CAPES's and BDTD's scripts write for nothing.
_UNINFORMED = "não informado pela instituição"
_NOTHING = frozenset({
    "undefined", "null", "nan", "na", "n/a", "não informado", "nao informado", "não se aplica",
    "-", _UNINFORMED,
})  # fmt: skip
# BDTD: primary[Surname, Name(NA)|Other, Name(NA)]|secondary[…]
_BDTD_GROUP = re.compile(r"\b(primary|secondary|corporate)\[(.*?)\](?=\||$)")
_ADDRESSES = re.compile(r"\s+\|\s+|\s*\n\s*|[\s;,|](?=https?://)")
_DSPACE = re.compile(r"(?:dc|dcterms|thesis)[._]", re.IGNORECASE)
# DSpace: value::authority::confidence
_AUTHORITY = re.compile(r"::.{1,200}::-?\d{1,3}$")
_ENTITY = re.compile(r"&(?:[A-Za-z]{2,8}\d?|#\d{2,5}|#x[0-9A-Fa-f]{2,4});")
_STYLED = re.compile(r"<(i|b|em|strong|sub|sup)>([^<>]*)</\1>", re.IGNORECASE)
_LANGUAGE_MARK = re.compile(r"^\[(?:pt|en|es|fr|it|de)\] *")
_ACRONYM_HEADER = re.compile(r"sigla|^sg|initials", re.IGNORECASE)
_ACCESS = re.compile(
    r"acesso (?:aberto|restrito|embargado|fechado)|\S*(?:open|restricted|embargoed|closed) ?access",
    re.IGNORECASE,
)
_OTHER_WORK = re.compile(
    r"arti[cg]|book|livro|chapter|capitulo|conferen|proceedings|evento|anais|paper|report|relatorio"
    r"|dataset|preprint|patent|software|video|image|presentation|resenha|review|periodico|journal"
)


def _listed(cell: str) -> list[str]:
    """Divide a cell at bars. Our own separator has spaces, so our values may hold a bare `|`."""
    return cell.removesuffix(" |").split(SEPARATOR) if " |" in cell else cell.split("|")


def _split(field: str, header: str, cell: str, values: Values) -> list[str]:
    """Divide a cell into its values."""
    if _DSPACE.match(header):
        parts = [_AUTHORITY.sub("", part).strip() for part in cell.split("||")]
        # One comma may be a heading's own.
        is_list = field == "keywords" and len(parts) == 1 and cell.count(",") > 1
        return split_keywords(parts[0]) if is_list else parts
    if field != "title" and (printed := printed_list(cell)) is not None:
        return printed
    if field in _PEOPLE:
        if groups := _BDTD_GROUP.findall(cell[:20_000]):
            for name in (names for rank, names in groups if rank != "primary"):
                values.keep("secondary author", name.replace("(NA)", ""))
            cell = "|".join(names for rank, names in groups if rank == "primary")
        return re.split(r"\|\|?|[;\n]", cell)
    if field == "keywords" and header != field and "||" in cell:
        return cell.split("||")
    if field == "keywords":
        # BDTD's subjects are headings, with commas of their own.
        is_list = "|" in cell or header_key(header) in ("subjectspor", "subjectseng")
        return _listed(cell) if is_list else split_keywords(cell)
    if field == "url":
        return [url.rstrip(";,| ") for part in cell.split("||") for url in _ADDRESSES.split(part)]
    if field == "language":
        return re.split(r"[|;,]", cell)
    if field in ("other_title", "rights"):
        return _listed(cell)
    return [cell] if header == field or field == "title" else cell.split("||")


def _unescaped(field: str, cell: str, problems: list[Problem]) -> str:
    """Remove the HTML that harvesters and reference managers leave in text."""
    plain = _ENTITY.sub(lambda found: html.unescape(found[0]), _STYLED.sub(r"\2", cell))
    if plain != cell:
        problems.append(
            warning("html-entities", field, "HTML such as &amp; or <i> was read as plain text.")
        )
    return plain


def _cell_values(field: str, header: str, cell: str, values: Values) -> list[str]:
    # Under our own header, text is as a librarian wrote it.
    if header == field or field == "url":
        return _split(field, header, cell, values)
    if "&" in cell or "</" in cell:
        cell = _unescaped(field, cell, values.problems)
    parts = _split(field, header, cell, values)
    if field == "keywords" and ";" in cell:
        # Depositors type a whole list as one keyword.
        parts = [k for part in parts for k in (split_keywords(part) if ";" in part else [part])]
    return [_LANGUAGE_MARK.sub("", part.strip()) for part in parts] if "[" in cell else parts


def _is_nothing(field: str, value: str) -> bool:
    value = value.strip().lower()
    if field in ("title", "keywords"):
        # A thesis may be called “Null”, or be about Na.
        return value in ("", _UNINFORMED)
    return not value or value in _NOTHING or (field, value) == ("pages", "0")


def _read_cells(field: str, cells: list[tuple[str, str]], values: Values) -> list[tuple[str, str]]:
    """Give (header, value) for each value in a field's cells."""
    found: list[tuple[str, str]] = []
    names = 0
    for header, cell in cells:
        # A default has no header.
        if not header or (field != "title" and cell.lower() in _NOTHING):
            continue
        parts = _cell_values(field, header, cell, values)
        if field not in _PEOPLE or "lattes" not in header.lower():
            found += [(header, part) for part in parts]
            names = len(parts)
        elif len(parts) == names:
            for place, address in enumerate(map(lattes_address, parts), len(found) - names):
                if address and not _is_nothing(field, name := found[place][1]):
                    found[place] = (header, f"{name} ({address})")
        else:
            values.keep(header, cell)
    return [(header, value) for header, value in found if not _is_nothing(field, value)]


def read_thesis(row: Row) -> Reading:
    """Read a row of a list of theses. A work of another type is skipped."""
    values = Values()
    read = {field: _read_cells(field, each, values) for field, each in row.fields.items()}
    defaults = {f: cell for f, each in row.fields.items() for header, cell in each if not header}
    defaults = {**row.defaults, **defaults}
    if notice := _not_a_thesis(read, defaults):
        return Reading(None, [notice], skip=True)
    fields: Fields = {field: [value for _, value in each] for field, each in read.items()}
    fields |= dict(_chosen(read, fields))
    fields.pop("item_type", None)
    if "year" in fields:
        fields.setdefault("date", [])
    reading = read_fields(fields, values, defaults)
    reading.thesis = reading.thesis and FIELDS.with_cells(reading.thesis, row, reading.problems)
    return reading


def _not_a_thesis(read: Read, defaults: dict[str, str]) -> Problem | None:
    """Say why a row is left out: repositories and reference managers list all sorts of works."""
    types = read.get("item_type", [])
    stated = [value for field in ("item_type", "degree") for _, value in read.get(field, ())]
    # Zotero's item type is always there and always exact.
    if types and not _DSPACE.match(types[0][0]) and not names_thesis(types[0][1]):
        return left_out(types[0][1])
    if any(map(names_thesis, stated)) or read.get("degree_name"):
        return None
    if other := next((value for value in stated if _OTHER_WORK.search(fold(value))), ""):
        return left_out(other)
    if "item_type" not in read or read.get("degree") or "degree" in defaults:
        return None
    if types and read.get("advisor"):
        return None
    return warning(
        "not-a-thesis",
        "",
        "A row was left out because no type or degree marks it as a thesis. To take "
        "such rows, give a default degree.",
    )


def _chosen(read: Read, fields: Fields) -> Iterator[tuple[str, list[str]]]:
    """Settle the fields that several columns speak of."""
    if len(titles := read.get("title", [])) > 1:
        language = short_code(next(iter(fields.get("language", ())), ""))
        own = (v for h, v in titles if language and short_code(_language_of(h)) == language)
        title = next(own, titles[0][1])
        yield "title", [title]
        yield "other_title", [*fields["title"], *fields.get("other_title", ())]
    if len(authors := read.get("author", [])) > 1 and authors[0][0] != authors[-1][0]:
        distinct = {name_key(read_name(name.partition("(")[0])): name for _, name in authors[::-1]}
        yield "author", [name for _, name in authors if name in distinct.values()]
    named = [value for header, value in read.get("degree_name", ()) if _DSPACE.match(header)]
    stated = [*fields.get("degree", ()), *named, *fields.get("item_type", ())]
    if degree := next((each for each in stated if read_degree(each).degree), ""):
        yield "degree", [degree]
    if len(read.get("institution", ())) > 1:
        yield "institution", [_institution(read["institution"])]
    if fields.get("pages"):
        yield "pages", [re.sub(r"^(\d+)\.0$", r"\1", fields["pages"][0])]
    if fields.get("area"):
        yield "area", [fields["area"][0].removeprefix("CNPQ::")]
    levels = [v for h, v in read.get("rights", ()) if _DSPACE.match(h) and _ACCESS.fullmatch(v)]
    if levels:
        yield "access", [*fields.get("access", ()), *levels]
        yield "rights", [each for each in fields["rights"] if each not in levels]


def _language_of(header: str) -> str:
    return header.partition("[")[2].rstrip("]")


def _institution(cells: list[tuple[str, str]]) -> str:
    """Join the name and the acronym, which CAPES, BDTD and TEDE keep in two columns."""
    acronyms = [value for header, value in cells if _ACRONYM_HEADER.search(header)]
    names = [value for _, value in cells if value not in acronyms] or acronyms
    name = next(filter(is_institution, names), names[0])
    if not acronyms or read_institution(name).acronym:
        return name
    both = (f"{name} ({each})" for each in (acronyms[0], acronyms[0].upper().rstrip(".")))
    return next((each for each in both if read_institution(each).acronym), name)


def stated_access(row: Row) -> list[str]:
    """List what a row says of access. Repositories write it among the rights."""
    return [*row.all("access"), *_ACCESS.findall(" | ".join(row.all("rights")))]


def to_row(thesis: ThesisRecord) -> dict[str, str]:
    """Write a thesis as the cells of an exported row."""
    fields = to_fields(thesis)
    cells = {name: SEPARATOR.join(each) for name, each in fields.items()}
    for name in ("keywords", "other_title", "rights"):
        # A single value that would be divided on the way back gets a separator of its own.
        if name in cells and _split(name, name, cells[name], Values()) != fields[name]:
            cells[name] += " |"
    return cells | FIELDS.cells(thesis)
