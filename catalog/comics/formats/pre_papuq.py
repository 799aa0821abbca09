"""Pré-PAPuQ as XML. The profile gives the fields but no schema, so `pre_papuq.xsd` is ours."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path

from catalog.comics.formats.contacts import holder_from, read_contact, written
from catalog.comics.formats.draft import YES, Draft, Reading
from catalog.comics.formats.record import (
    ADDRESS,
    EMAIL,
    PHONE,
    TYPES,
    WEBSITE,
    ComicRecord,
    Credit,
    Holder,
)
from catalog.comics.formats.roles import CONTRIBUTOR, role_code
from catalog.formats import xml
from catalog.formats.tables.columns import header_key
from catalog.formats.text import collapse, fold

PREFIX = "pre_papuq"
NAMESPACE = "urn:acervo:pre-papuq:1"
SCHEMA_FILE = Path(__file__).with_name("pre_papuq.xsd")
_CONTACTS = {ADDRESS: "endereco", PHONE: "telefone", EMAIL: "email", WEBSITE: "website"}
# By `header_key`, which makes `Código do País`, `codigo_do_pais` and `codigoPais` one name.
_SINGLE = {
    "titulo": "title", "subtitulo": "subtitle", "parte": "volume", "parteparte": "number",
    "identificador": "code",
}  # fmt: skip
_LISTS = {
    "editora": "publishers",
    "personagem": "characters",
    "direitosautorais": "rights",
    "notas": "notes",
}
_FIELDS = {
    "codigoidioma": "language",
    "codigopais": "country",
    "isbn": "isbn",
    "issn": "issn",
    "codigopublicacao": "isbn",
    "numeropaginas": "pages",
    "altura": "height",
    "tamanho": "height",
    "coloracao": "colour",
}


def _each(name: str, values: Iterable[object]) -> str:
    return "".join([f"<{name}>{xml.escape(str(value))}</{name}>" for value in values if value])


def _credit(credit: Credit) -> str:
    names = {"nome": credit.name, "primeiro_nome": credit.forename, "sobrenome": credit.surname}
    inside = "".join(_each(name, [value]) for name, value in names.items())
    return f'<artista funcao="{credit.role}">{inside}</artista>'


def _holder(holder: Holder | None) -> str:
    if holder is None:
        return ""
    contacts = (xml.element(_CONTACTS[each.type], written(each)) for each in holder.contacts)
    return f"<colecionador>{xml.element('nome', holder.name)}{''.join(contacts)}</colecionador>"


def write_pre_papuq(record: ComicRecord, schema: str) -> str:
    """Write a comic as Pré-PAPuQ. `schema` is the address of our XSD."""
    year, month, day = [*record.date.split("-"), "", ""][:3]
    presumed = ' presumida="true"' if record.date_presumed else ""
    parts = (
        f'<pre_papuq xmlns="{NAMESPACE}" {xml.schema_location(NAMESPACE, schema)}>',
        _each("identificador", [record.code]),
        _each("tipo", TYPES),
        _each("titulo", [record.title, *record.other_titles]),
        _each("subtitulo", [record.subtitle]),
        _each("parte", [record.volume]),
        _each("parte_da_parte", [record.number]),
        _each("editora", record.publishers),
        f"<data_de_publicacao{presumed}>",
        _each("dia", [day]) + _each("mes", [month]) + _each("ano", [year]),
        "</data_de_publicacao>",
        _each("codigo_do_idioma", record.languages),
        _each("codigo_do_pais", [record.country]),
        _each("isbn", record.isbns),
        _each("issn", record.issns),
        _each("numero_de_paginas", [record.pages]),
        _each("altura", [record.height and f"{record.height:g}"]),
        _each("coloracao", [record.colour]),
        _each("personagem", record.characters),
        _each("direitos_autorais", record.rights),
        *map(_credit, record.credits),
        _each("notas", record.notes),
        _holder(record.holder),
        "</pre_papuq>",
    )
    return "".join(parts)


def _key(node: xml.Element) -> str:
    return header_key(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", xml.local_name(node)))


def opens_pre_papuq(node: xml.Element) -> bool:
    return "".join(filter(str.isalpha, fold(xml.local_name(node)))) == "prepapuq"


def _text(node: xml.Element) -> str:
    return collapse(node.text or "")


def _parts(node: xml.Element) -> dict[str, str]:
    """Return an element's attributes and children alike, by folded name."""
    attributes = {header_key(str(name)): value for name, value in node.items()}
    return defaultdict(str, attributes | {_key(child): _text(child) for child in node})


def _read_credit(draft: Draft, node: xml.Element) -> None:
    parts = _parts(node)
    written_role = parts["funcao"] or parts["funcaocriativa"]
    role = role_code(written_role)
    if written_role and not role:
        role = CONTRIBUTOR
        draft.warn(
            "role-unknown",
            "contributor",
            "The role “{value}” is unknown and was read as contributor.",
            value=written_role,
        )
    names = (parts["nome"] or _text(node), parts["primeironome"], parts["sobrenome"])
    if any(names):
        draft.extend("credits", [Credit(role, *names)])


def _read_date(draft: Draft, node: xml.Element) -> None:
    parts = _parts(node)
    numbers = [parts["ano"], parts["mes"], parts["mes"] and parts["dia"]]
    draft.add("date", _text(node) or "-".join(filter(None, numbers)))
    draft.put("date_presumed", fold(parts["presumida"] or parts["datapresumida"]) in YES)


def _read_holder(draft: Draft, node: xml.Element, root: xml.Element) -> None:
    kinds = {name: kind for kind, name in _CONTACTS.items()}
    contacts = [
        read_contact(_text(each), kinds[_key(each)])
        for each in (*node, *root)
        if _key(each) in kinds and _text(each)
    ]
    draft.put("holder", holder_from(_parts(node)["nome"] or _text(node), contacts))


def read_pre_papuq(node: xml.Element, defaults: Mapping[str, str]) -> Reading:
    """Read a comic from Pré-PAPuQ, however its elements' names are spelt."""
    draft = Draft()
    for child in node:
        key, text = _key(child), _text(child)
        if key == "titulo" and "title" in draft.values:
            draft.extend("other_titles", [text])
        elif key in _SINGLE:
            draft.put(_SINGLE[key], text)
        elif key in _LISTS:
            draft.extend(_LISTS[key], [text])
        elif key in _FIELDS:
            draft.add(_FIELDS[key], text)
        elif key in ("artista", "nome"):
            _read_credit(draft, child)
        elif key == "datapublicacao":
            _read_date(draft, child)
        elif key == "colecionador":
            _read_holder(draft, child, node)
        elif key not in ("", "tipo", *_CONTACTS.values()):
            draft.warn(
                "element-unused",
                "",
                "“{name}” (line {line}) is not a field of Pré-PAPuQ and was not used.",
                name=xml.local_name(child),
                line=child.sourceline,
            )
    return draft.finish(defaults)
