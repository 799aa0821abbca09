"""Reads an oai_lexml record, repairing harmless forms and reporting faults of structure.

Faults in values are found by `rules`, which also sees records that never were XML.
"""

import re

from catalog.formats import xml
from catalog.formats.lexml import markup
from catalog.formats.lexml.record import (
    ELEMENT_ORDER,
    FIELD_NAMES,
    NAMESPACE,
    Item,
    LexmlRecord,
    Relationship,
    Text,
    in_schema_order,
)
from catalog.formats.oai_responses import NAMESPACE as OAI_NAMESPACE
from catalog.formats.problems import Problem, error, warning

_DRAFT_NAMESPACE = "http://www.lexml.gov.br/"
# Children had no namespace until 2010; inside an OAI response they inherit the protocol's.
_TOLERATED_NAMESPACES = (_DRAFT_NAMESPACE, "", OAI_NAMESPACE)
_ATTRIBUTES = {
    "LexML": set(),
    "Item": {"idPublicador", "tipo", "formato", "qtdPaginas", "nota", "paginas"},
    "DocumentoIndividual": set(),
    "Relacionamento": {"tipo", "idPublicador"},
}


def read_record(root: xml.Element) -> tuple[LexmlRecord, list[Problem]]:
    """Return as much of the record as can be read, with every problem found."""
    reading = _Reading(root)
    return reading.record(), reading.problems


class _Reading:
    def __init__(self, root: xml.Element) -> None:
        self.root = root
        self.problems: list[Problem] = []
        self.is_draft = xml.namespace(root) == _DRAFT_NAMESPACE

    def report(self, problem: Problem) -> None:
        if problem not in self.problems:
            self.problems.append(problem)

    def record(self) -> LexmlRecord:
        found = self.children()
        urns = [self.urn(node) for name, node in found if name == "DocumentoIndividual"]
        if len(urns) > 1:
            self.report(
                error(
                    "urn-repeated",
                    "urn",
                    "A record has one DocumentoIndividual and this has {count}. "
                    "Make a record for each document.",
                    kit_error=3,
                    count=len(urns),
                )
            )
        items, texts, links = [], [], []
        for name, node in found:
            if name == "Item":
                items.append(self.item(node))
            elif name == "Relacionamento":
                publisher = self.integer(node, "idPublicador")
                links.append(Relationship(self.urn(node), node.get("tipo"), publisher))
            elif name != "DocumentoIndividual":
                value = self.markup(node) if name == "Ementa" else self.plain(node)
                texts.append(Text(name, value, self.language(node)))
        return LexmlRecord(
            urns[0] if urns else "", tuple(items), in_schema_order(texts), tuple(links)
        )

    def children(self) -> list[tuple[str, xml.Element]]:
        self.check_element(self.root, "")
        if self.root.get(f"{{{xml.XSI}}}schemaLocation") is None:
            self.report(
                warning("schema-location-added", "", "The missing xsi:schemaLocation was added.")
            )
        loose = "".join([self.root.text or "", *(node.tail or "" for node in self.root)]).strip()
        if loose:
            self.report(
                error(
                    "text-outside-elements",
                    "",
                    "The text “{text}” stands outside any element. Move or remove it.",
                    kit_error=3,
                    text=loose,
                )
            )
        found = []
        for node in self.root:
            name = xml.local_name(node)
            if name in ELEMENT_ORDER:
                self.check_element(node, _field(node))
                found.append((name, node))
            else:
                self.unexpected(node, self.root)
        ranks = [ELEMENT_ORDER[name] for name, _ in found]
        if ranks != sorted(ranks):
            self.report(
                warning("order-repaired", "", "The elements were put in the schema's order.")
            )
        return found

    def check_element(self, node: xml.Element, field: str) -> None:
        name, namespace = xml.local_name(node), xml.namespace(node)
        if namespace in _TOLERATED_NAMESPACES:
            self.report(
                warning(
                    "namespace-repaired",
                    "",
                    "Elements in an old or missing namespace were moved to {namespace}.",
                    namespace=NAMESPACE,
                )
            )
        elif namespace != NAMESPACE:
            self.report(
                error(
                    "namespace-unknown",
                    "",
                    "The namespace “{found}” is not LexML's. Use {namespace}.",
                    kit_error=3,
                    found=namespace,
                    namespace=NAMESPACE,
                )
            )
        allowed = _ATTRIBUTES.get(name, {xml.XML_LANG})
        for attribute in node.attrib:
            if attribute not in allowed and not attribute.startswith(f"{{{xml.XSI}}}"):
                self.report(
                    error(
                        "attribute-unknown",
                        field,
                        "{element} (line {line}) cannot have the attribute “{name}”. Remove it.",
                        kit_error=3,
                        element=name,
                        line=node.sourceline,
                        name=attribute,
                    )
                )

    def unexpected(self, node: xml.Element, parent: xml.Element) -> None:
        self.report(
            error(
                "element-unknown",
                "" if parent is self.root else _field(parent),
                "“{name}” (line {line}) is not allowed inside {parent}. "
                "Correct its name or remove it.",
                kit_error=3,
                name=xml.local_name(node) or node.text,
                line=node.sourceline,
                parent=xml.local_name(parent),
            )
        )

    def plain(self, node: xml.Element) -> str:
        for child in node:
            self.unexpected(child, node)
        return "".join(node.itertext())

    def markup(self, node: xml.Element) -> str:
        parts = [xml.escape(node.text or "")]
        for child in node:
            name = xml.local_name(child)
            if name in markup.TAGS:
                self.check_element(child, "summary")
                language = xml.attributes({"xml:lang": self.language(child) or None})
                parts.append(f"<{name}{language}>{self.markup(child)}</{name}>")
            else:
                self.unexpected(child, node)
                parts.append(self.markup(child))
            parts.append(xml.escape(child.tail or ""))
        return "".join(parts)

    def language(self, node: xml.Element) -> str | None:
        language = node.get(xml.XML_LANG)
        return language and language.strip()

    def urn(self, node: xml.Element) -> str:
        text = self.plain(node)
        if text != text.strip():
            self.report(
                warning("urn-trimmed", _field(node), "White space around a URN was removed.")
            )
        return text.strip()

    def integer(self, node: xml.Element, attribute: str) -> int | None:
        text = node.get(attribute)
        if text is None:
            return None
        if re.fullmatch(r"\s*[+-]?[0-9]{1,18}\s*", text):
            return int(text)
        self.report(
            error(
                "not-a-number",
                _field(node),
                "{attribute} must be a whole number, not “{value}” (line {line}).",
                kit_error=3,
                attribute=attribute,
                value=text,
                line=node.sourceline,
            )
        )
        return None

    def item(self, node: xml.Element) -> Item:
        # Version 0.7 had no publisher numbers; the catalog supplies one for those records.
        if node.get("idPublicador") is None and not self.is_draft:
            self.report(
                error(
                    "publisher-missing",
                    "url",
                    "The Item on line {line} has no idPublicador. Add the publisher's number.",
                    kit_error=3,
                    line=node.sourceline,
                )
            )
        pages = self.integer(node, "qtdPaginas")
        if node.get("paginas") is not None and pages is None:
            self.report(warning("pages-renamed", "url", "“paginas” was read as qtdPaginas."))
            pages = self.integer(node, "paginas")
        return Item(
            url=self.plain(node).strip(),
            publisher=self.integer(node, "idPublicador"),
            type=node.get("tipo"),
            format=node.get("formato"),
            pages=pages,
            note=node.get("nota"),
        )


def _field(node: xml.Element) -> str:
    name = xml.local_name(node)
    return "summary" if name in markup.TAGS else FIELD_NAMES.get(name, name)
