"""Laws as rows of a spreadsheet, in and out."""

import re
from collections.abc import Iterable

from msgspec.structs import replace

from catalog.formats import links, xml
from catalog.formats.lexml.naming import build_urn
from catalog.formats.lexml.record import MEDIA_TYPES, Item, LexmlRecord, Text, in_schema_order
from catalog.formats.problems import InputError, Problem, warning
from catalog.formats.tables.columns import Column
from catalog.formats.tables.sheet import SEPARATOR, cell_text
from catalog.formats.tables.table import Row
from catalog.formats.urn import Urn, canonical
from catalog.laws.rows import MAIN_TEXTS, stored_value, typed_value, urn_parts
from catalog.profiles.terms import current_vocabulary
from catalog.records.submissions import Submission

_PARTS = ("locality", "state", "authority", "type", "date", "year", "number")
_BETWEEN_ADDRESSES = re.compile(r"\s+\|\s+|\s*\n\s*|[\s;,|]+(?=https?://)")


def _is_urn(cell: str) -> bool:
    return cell[:20].lower().lstrip(" <").startswith("urn:lex:")


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


COLUMNS = (
    Column("identifier", _names("identificador, oai identifier, id registro item")),
    Column("urn", _names("urn lex, urn lexml, nome uniforme, documento individual"), holds=_is_urn),
    Column("locality", _names("localidade, local, município, cidade, place, city, jurisdiction")),
    Column("state", _names("uf, estado"), exported=False),
    Column("authority", _names("autoridade, órgão, órgão emissor, emissor, esfera, issuer")),
    Column(
        "type",
        _names(
            "tipo, tipo de documento, tipo de norma, tipo de ato, tipo da norma jurídica, "
            "espécie, espécie normativa, categoria, document type, category"
        ),
    ),
    Column(
        "date",
        _names(
            "data, data de assinatura, data da norma, data do ato, data da lei, data do "
            "documento, data de promulgação, data de sanção, signed, data de publicação"
        ),
        is_date=True,
    ),
    Column("year", _names("ano, ano da norma, exercício")),
    Column(
        "number",
        _names(
            "número, nº, n, nr, nro, num, número da norma, número da lei, nº da lei, número do ato"
        ),
    ),
    Column("title", _names("epígrafe, título, epigraph, nome")),
    Column("nickname", _names("apelido, apelidos, nome popular, short title"), several=True),
    Column("summary", _names("ementa, resumo, descrição, súmula, description, abstract")),
    Column(
        "keywords",
        _names(
            "indexação, palavras-chave, palavra-chave, assuntos, assunto, subject, subjects, tags"
        ),
        several=True,
    ),
    Column(
        "url",
        _names("link, links, urls, endereço, texto integral, link do texto, arquivo, pdf, item"),
        several=True,
        holds=links.is_web_address,
    ),
)


def read_row(row: Row) -> Submission:
    problems: list[Problem] = []
    urn, hints = _read_urn(row, problems)
    cells = {
        "Epigrafe": [row.get("title")],
        "Apelido": [name for cell in row.all("nickname") for name in cell.split(SEPARATOR)],
        "Ementa": [stored_value("Ementa", row.get("summary"))],
        "Indexacao": ["; ".join(row.all("keywords"))],
    }
    texts = tuple(Text(name, value) for name, values in cells.items() for value in values if value)
    addresses = dict.fromkeys(a for cell in row.all("url") for a in _BETWEEN_ADDRESSES.split(cell))
    items = tuple(read_item(address, problems) for address in addresses if address)
    content = LexmlRecord(urn, items, texts)
    return Submission("law", content, problems, given=frozenset(row.fields), hints=hints)


def _read_urn(row: Row, problems: list[Problem]) -> tuple[str, dict[str, str] | None]:
    if written := row.get("urn") or next(filter(_is_urn, row.all("identifier")), ""):
        try:
            urn, notes = Urn.read(written)
        except InputError:
            # The checks say what is wrong with it.
            return written, None
        problems += [note for note in notes if note.code == "urn-not-canonical"]
        return str(urn), None
    parts = {name: row.get(name) for name in _PARTS}
    if not any(parts.values()):
        return "", None
    built, understood = build_urn(parts, current_vocabulary(), problems)
    return (str(built), None) if built else ("", understood | {"urn": ""})


def read_item(address: str, problems: list[Problem]) -> Item:
    repaired = f"http://{address}" if address.lower().startswith("www.") else address
    if links.is_web_address(repaired) and (" " in repaired or not xml.is_uri(repaired)):
        repaired = links.percent_encoded(repaired)
    if repaired != address:
        problems.append(
            warning(
                "url-repaired",
                "url",
                "“{url}” was read as {repaired}.",
                url=address,
                repaired=repaired,
            )
        )
    guess = links.media_type(repaired)
    return Item(repaired, format=guess if guess in MEDIA_TYPES else None)


def _cell(field: str, texts: Iterable[Text]) -> str:
    values = [cell_text(typed_value(text)) for text in texts if text.value.strip()]
    return SEPARATOR.join(values if field == "nickname" else values[:1])


def to_row(content: LexmlRecord) -> dict[str, str]:
    cells = {field: _cell(field, content.texts_of(name)) for name, field in MAIN_TEXTS.items()}
    cells["url"] = SEPARATOR.join(item.url for item in content.items if item.url)
    if urn := canonical(content.urn):
        cells |= urn_parts(urn) | {"urn": str(urn), "year": str(urn.year or "")}
    return cells


def merge(stored: LexmlRecord, new: LexmlRecord, given: frozenset[str]) -> LexmlRecord:
    """A row says less than a record holds, so only what differs in the row is replaced."""
    texts = list(stored.texts)
    for element, field in MAIN_TEXTS.items():
        old, fresh = list(stored.texts_of(element)), list(new.texts_of(element))
        if field in given and _cell(field, old) != _cell(field, fresh):
            # Translations and further ementas have no column.
            kept = [] if field == "nickname" else old[1:]
            texts = [text for text in texts if text.element != element] + fresh + kept
    same_urn = not new.urn or canonical(new.urn) == canonical(stored.urn)
    items = _merge_items(stored.items, new.items) if "url" in given else stored.items
    urn = stored.urn if same_urn else new.urn
    return replace(stored, urn=urn, items=items, texts=in_schema_order(texts))


def _merge_items(stored: tuple[Item, ...], new: tuple[Item, ...]) -> tuple[Item, ...]:
    wanted = {item.url for item in new}
    as_read = {item.url: read_item(item.url, []).url for item in stored}
    kept = [item for item in stored if not item.url or as_read[item.url] in wanted]
    present = {as_read[item.url] for item in kept}
    return (*kept, *(item for item in new if item.url not in present))
