"""Reads and writes MARCXML.

pymarc's reader fails a whole file for one leader of the wrong length or one missing attribute. Its
writer orders attributes differently, and other bytes would move every datestamp.
"""

from catalog.formats import xml
from catalog.formats.marc.record import Field, MarcRecord, with_characters

PREFIX = "marc21"
NAMESPACE = "http://www.loc.gov/MARC21/slim"
SCHEMA = "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd"
_DECLARATIONS = f'xmlns="{NAMESPACE}" {xml.schema_location(NAMESPACE, SCHEMA)}'
COLLECTION_START, COLLECTION_END = f"<collection {_DECLARATIONS}>", "</collection>"


def opens_marcxml(node: xml.Element) -> bool:
    """Tell whether an element is a MARCXML record. Library systems often omit the namespace."""
    if xml.local_name(node) != "record":
        return False
    if namespace := xml.namespace(node):
        return namespace.rstrip("/") == NAMESPACE
    parent = node.getparent()
    return parent is None or xml.local_name(parent) in ("collection", "metadata")


def read_marcxml(node: xml.Element) -> MarcRecord:
    fields = []
    for child in node:
        if xml.local_name(child) == "controlfield":
            fields.append(Field(child.get("tag", ""), data=child.text or ""))
        elif xml.local_name(child) == "datafield":
            indicators = (child.get("ind1") or " ")[0] + (child.get("ind2") or " ")[0]
            parts = xml.children(child, "subfield")
            subfields = tuple(
                (part.get("code", ""), with_characters(part.text or "").strip()) for part in parts
            )
            fields.append(Field(child.get("tag", ""), indicators, subfields))
    return MarcRecord(node.findtext("{*}leader") or "", fields)


def _field(field: Field) -> str:
    if not field.subfields:
        return f'<controlfield tag="{field.tag}">{xml.escape(field.data)}</controlfield>'
    first, second = field.indicators[0], field.indicators[1]
    inside = "".join(
        f'<subfield code="{code}">{xml.escape(text)}</subfield>' for code, text in field.subfields
    )
    return f'<datafield tag="{field.tag}" ind1="{first}" ind2="{second}">{inside}</datafield>'


def write_marcxml(record: MarcRecord) -> str:
    fields = "".join(map(_field, record.fields))
    return f"<record {_DECLARATIONS}><leader>{record.leader}</leader>{fields}</record>"
