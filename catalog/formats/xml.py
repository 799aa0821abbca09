"""Parsing XML safely and writing it exactly."""

import re
from typing import Any, TypeAlias

from lxml import etree

from catalog.formats.decoding import decode, detect_unicode
from catalog.formats.problems import InputError

Element: TypeAlias = etree._Element

XSI = "http://www.w3.org/2001/XMLSchema-instance"
XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
# XML 1.0 section 2.2 allows these nowhere, not even as character references.
FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
LANGUAGE_TAG = re.compile(r"[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*")
PARSER_OPTIONS: dict[str, Any] = {
    "resolve_entities": False,
    "no_network": True,
    "load_dtd": False,
    "remove_comments": True,
    "remove_pis": True,
}
MOST_ELEMENTS = 500_000

# libxml2's XML_ERR_RESOURCE_LIMIT.
_RESOURCE_LIMIT = 114
_NEEDS_ESCAPE = re.compile('[&<>"\x00-\x1f\ud800-\udfff\ufffe\uffff]')
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*\?>")
_DECLARED_ENCODING = re.compile(rb"\A\s*<\?xml\s[^>]*encoding\s*=\s*[\"']([\w.-]+)")
_PLAIN_URI = re.compile(r"https?://[\w.-]+(:\d{1,4})?([/?][\w.~!$&'()*+,;=:@/?-]*)?", re.ASCII)
_ANY_URI = etree.XMLSchema(
    etree.XML(
        '<schema xmlns="http://www.w3.org/2001/XMLSchema">'
        '<element name="uri" type="anyURI"/></schema>'
    )
)


def without_forbidden(text: str) -> str:
    """Remove the characters that XML forbids.

    U+000B and U+000C become spaces, since word processors use them as line breaks.
    """
    return FORBIDDEN.sub(lambda found: " " if found[0] in "\x0b\x0c" else "", text)


def escape(text: str) -> str:
    if not _NEEDS_ESCAPE.search(text):
        return text
    text = without_forbidden(text).replace("&", "&amp;").replace("<", "&lt;")
    return text.replace(">", "&gt;").replace("\r", "&#13;")


def attributes(values: dict[str, object]) -> str:
    """Write the attributes of a start tag, leaving out those that are None."""
    return "".join(
        f' {name}="{_escape_attribute(str(value))}"'
        for name, value in values.items()
        if value is not None
    )


def _escape_attribute(text: str) -> str:
    return escape(text).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")


def element(name: str, text: str, attrs: dict[str, object] | None = None) -> str:
    return f"<{name}{attributes(attrs) if attrs else ''}>{escape(text)}</{name}>"


def schema_location(namespace: str, schema: str) -> str:
    return f'xmlns:xsi="{XSI}" xsi:schemaLocation="{namespace} {schema}"'


def is_uri(text: str) -> bool:
    """Tell whether a schema validator takes the text as an `anyURI`."""
    if _PLAIN_URI.fullmatch(text):
        return True
    if FORBIDDEN.search(text):
        return False
    probe = etree.Element("uri")
    probe.text = text
    return _ANY_URI.validate(probe)


def local_name(node: Element) -> str:
    """Return the tag without its namespace; empty for an entity reference or a comment."""
    return node.tag.rpartition("}")[2] if isinstance(node.tag, str) else ""


def namespace(node: Element) -> str:
    return node.tag.rpartition("}")[0][1:] if isinstance(node.tag, str) else ""


def children(node: Element, name: str) -> list[Element]:
    """Return the children with a local name. Real files put them in every possible namespace."""
    return [child for child in node if local_name(child) == name]


def child_text(node: Element, name: str) -> str:
    return (node.findtext(f"{{*}}{name}") or "").strip()


def serialize(node: Element) -> bytes:
    return etree.tostring(node, encoding="UTF-8", with_tail=False, xml_declaration=False)


def indented(document: str) -> str:
    return etree.tostring(parse(document.encode()), encoding="unicode", pretty_print=True)


def declared_encoding(head: bytes) -> str | None:
    """Return the legacy encoding that a declaration names, unless the bytes prove it wrong.

    Editors save in another encoding and leave the declaration as it was.
    """
    declared = _DECLARED_ENCODING.match(head)
    if not declared or declared[1].lower().startswith(b"utf") or detect_unicode(head):
        return None
    return declared[1].decode()


def without_declaration(text: str) -> str:
    """Remove the XML declaration but not its line breaks, so that errors name the right line."""
    return _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text)


def too_large(line: int | None) -> InputError:
    """Make the error for XML past a limit. All but the number of elements are libxml2's."""
    return InputError(
        "xml-too-large",
        "At line {line} the XML passes a limit: 256 levels of nesting, 10 MB in one text, "
        "{elements} elements in one record, or entities that multiply. Simplify it there.",
        kit_error=2,
        line=line,
        elements=MOST_ELEMENTS,
    )


def malformed(failure: etree.XMLSyntaxError) -> InputError:
    if failure.code == _RESOURCE_LIMIT:
        return too_large(failure.lineno)
    return InputError(
        "xml-malformed",
        "The XML is not well formed: {cause}. Mend the file at that place.",
        kit_error=2,
        cause=failure.msg,
    )


def parse(data: bytes) -> Element:
    """Parse a whole document, in whatever encoding it was saved. No entity is ever resolved."""
    text = without_declaration(decode(data, declared_encoding(data)))
    try:
        return etree.fromstring(text.encode(), etree.XMLParser(**PARSER_OPTIONS))
    except etree.XMLSyntaxError as failure:
        raise malformed(failure) from None
