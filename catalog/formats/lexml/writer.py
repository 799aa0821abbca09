"""Writes a record in the one form that every LexML harvester takes."""

from catalog.formats import xml
from catalog.formats.lexml.record import NAMESPACE, SCHEMA, LexmlRecord, in_schema_order

_OPENING = f'<LexML xmlns="{NAMESPACE}" {xml.schema_location(NAMESPACE, SCHEMA)}>'


def write_record(record: LexmlRecord) -> str:
    parts = [_OPENING]
    for item in record.items:
        attributes: dict[str, object] = {
            "idPublicador": item.publisher,
            "tipo": item.type,
            "formato": item.format,
            "qtdPaginas": item.pages,
            "nota": item.note,
        }
        parts.append(xml.element("Item", item.url, attributes))
    parts.append(xml.element("DocumentoIndividual", record.urn))
    for text in in_schema_order(record.texts):
        language = "" if text.language is None else xml.attributes({"xml:lang": text.language})
        value = text.value if text.element == "Ementa" else xml.escape(text.value)
        parts.append(f"<{text.element}{language}>{value}</{text.element}>")
    for link in record.relationships:
        attributes = {"tipo": link.type, "idPublicador": link.publisher}
        parts.append(xml.element("Relacionamento", link.urn, attributes))
    parts.append("</LexML>")
    return "".join(parts)
