"""Reads LexML's official vocabularies, published as CSV and as SKOS in RDF/XML."""

import html
from collections.abc import Iterable, Iterator

from catalog.formats import xml
from catalog.formats.lexml import vocabulary
from catalog.formats.lexml.vocabulary import Term
from catalog.formats.problems import InputError
from catalog.formats.text import collapse, match_key

# A file does not always name its vocabulary: (official name, keys that give it away).
_SCHEMES = {
    vocabulary.LOCALITY: ("localidade", {"br"}),
    vocabulary.AUTHORITY: ("autoridade", {"federal", "estadual", "municipal", "senado.federal"}),
    vocabulary.TYPE: ("tipodocumento", {"lei", "decreto", "acordao", "portaria"}),
    vocabulary.EVENT: ("evento", {"assinatura", "publicacao"}),
    vocabulary.LANGUAGE: ("lingua", {"pt-br", "en"}),
    vocabulary.CONTENT_TYPE: ("tipoconteudo", {"texto", "imagem"}),
}
_LONGEST_KEY = 500


def read_rows(rows: Iterable[dict[str, str]], file_name: str) -> list[Term]:
    """Read terms from the rows of a vocabulary's CSV file. Headers may be in any case."""
    terms = []
    for row in rows:
        cells = {match_key(header).replace(" ", ""): value for header, value in row.items()}
        label, synonym, path = (cells.get(name, "") for name in ("preflabel", "altlabel", "faceta"))
        terms.append(_term(cells.get("about", ""), label, [synonym], path))
    return _with_scheme(terms, file_name)


def read_rdf(root: xml.Element, file_name: str) -> list[Term]:
    """Read terms from a SKOS file, as plain XML.

    The files use a draft SKOS namespace and are not valid RDF.
    """
    names = [_attribute(node, "about") for node in xml.children(root, "ConceptScheme")]
    return _with_scheme(list(_concepts(root)), names[0] if names else file_name)


def _attribute(node: xml.Element, name: str) -> str:
    return next((v for key, v in node.attrib.items() if key.rpartition("}")[2] == name), "")


def _concepts(root: xml.Element) -> Iterator[Term]:
    for node in xml.children(root, "Concept"):
        labels = sorted(
            xml.children(node, "prefLabel"),
            key=lambda label: not label.get(xml.XML_LANG, "pt").startswith("pt"),
        )
        names = [label.text or "" for label in labels[:1] + xml.children(node, "altLabel")]
        path = _attribute(labels[0], "faceta") if labels else ""
        yield _term(_attribute(node, "about"), names[0] if names else "", names[1:], path)


def _term(key: str, label: str, synonyms: list[str], path: str) -> Term:
    def clean(text: str) -> str:
        # Facet paths hold no-break spaces, some of them as `&#160;`.
        return collapse(xml.without_forbidden(html.unescape(text)))

    return Term(
        "", clean(key), clean(label), tuple(filter(None, map(clean, synonyms))), clean(path)
    )


def _with_scheme(terms: list[Term], name: str) -> list[Term]:
    for term in terms:
        if len(term.key) > _LONGEST_KEY:
            raise InputError("term-too-long", "The term “{key}” is too long.", key=term.key)
    keys = {term.key.partition(";")[0] for term in terms}
    compact = match_key(name).replace(" ", "")
    by_name = [scheme for scheme, (official, _) in _SCHEMES.items() if official in compact]
    by_keys = sorted(
        (scheme for scheme, (_, telling) in _SCHEMES.items() if telling & keys),
        key=lambda scheme: -len(_SCHEMES[scheme][1] & keys),
    )
    if not by_name and not by_keys:
        raise InputError(
            "vocabulary-unknown",
            "It is not clear which vocabulary this is. Name the file after it: {names}.",
            names=", ".join(official for official, _ in _SCHEMES.values()),
        )
    return [term._replace(scheme=(by_name or by_keys)[0]) for term in terms]
