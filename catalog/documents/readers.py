"""Reads `oai_dc` as repositories really write it."""

import re

from catalog.documents.content import Description
from catalog.formats import xml
from catalog.formats.dublin_core import ELEMENTS, Statement
from catalog.formats.problems import Problem, warning

# DCMI Metadata Terms that refine one of the fifteen elements.
_REFINEMENTS = {
    "title": "alternative",
    "description": "abstract tableofcontents",
    "date": "available created dateaccepted datecopyrighted datesubmitted issued modified valid",
    "format": "extent medium",
    "identifier": "bibliographiccitation",
    "relation": "conformsto hasformat haspart hasversion isformatof ispartof isreferencedby "
    "isreplacedby isrequiredby isversionof references replaces requires",
    "coverage": "spatial temporal",
    "rights": "accessrights license",
}
_ELEMENT_OF = {name: name for name in ELEMENTS} | {
    term: element for element, terms in _REFINEMENTS.items() for term in terms.split()
}
_ENCODED_TWICE = re.compile("[ÂÃ][\x80-\xbf]|â[\x80€]")


def read_description(root: xml.Element) -> tuple[Description, list[Problem]]:
    """Read Dublin Core, taking each qualified term as the element that it refines."""
    statements, problems = [], []
    for node in root:
        name, value = xml.local_name(node), "".join(node.itertext()).strip()
        if not (name and value):
            continue
        # `contributor.advisor`, as some repositories qualify an element.
        element = _ELEMENT_OF.get(name.lower().partition(".")[0])
        if element is None:
            problems.append(
                warning(
                    "element-dropped",
                    "",
                    "“{name}” is not a Dublin Core element and was left out.",
                    name=name,
                )
            )
            continue
        if element != name:
            problems.append(
                warning("element-renamed", element, "“{name}” was read as {element}.",
                        name=name, element=element)
            )  # fmt: skip
        value = _decoded_once(value, element, problems)
        statements.append(Statement(element, value, _language(node, element, problems)))
    once = [each for n, each in enumerate(problems[:100]) if each not in problems[:n]]
    return Description(tuple(dict.fromkeys(statements))), once


def _language(node: xml.Element, element: str, problems: list[Problem]) -> str | None:
    tag = node.get(xml.XML_LANG, "").strip().replace("_", "-")
    if not tag or xml.LANGUAGE_TAG.fullmatch(tag):
        return tag or None
    problems.append(
        warning("language-tag", element, "“{tag}” is no language tag and was left out.", tag=tag)
    )
    return None


def _decoded_once(value: str, element: str, problems: list[Problem]) -> str:
    """Repair text such as `educaÃ§Ã£o`: UTF-8 that was read as Latin-1 and saved again."""
    if value.isascii() or not _ENCODED_TWICE.search(value):
        return value
    try:
        repaired = b"".join(
            c.encode("latin-1" if c < "\u0100" else "cp1252") for c in value
        ).decode()
    except UnicodeError:
        return value
    problems.append(warning("encoding-repaired", element, "Doubly encoded text was repaired."))
    return repaired
