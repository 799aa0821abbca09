"""Real files and official schemas, which are kept beside the project and not in it."""

from functools import cache
from pathlib import Path

import pytest
from lxml import etree

PROJECT = Path(__file__).parents[2]
SHARED = PROJECT.parent / "shared"
DATA = SHARED / "data"
ABSENT = "the sample data in ../shared is absent"


@pytest.fixture(scope="session")
def data():
    if not DATA.is_dir():
        pytest.skip(ABSENT)
    return DATA


class _LocalSchemas(etree.Resolver):
    def resolve(self, url, public_id, context):
        local = DATA / "schemas" / url.rpartition("/")[2]
        return self.resolve_filename(str(local), context) if url.startswith("http") else None


@cache
def schema_of(*paths):
    """One validator for several XSD files, as a response mixes their namespaces."""
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(_LocalSchemas())
    imports = "".join(
        f'<import namespace="{etree.parse(path).getroot().get("targetNamespace")}" '
        f'schemaLocation="{path.as_uri()}"/>'
        for path in paths
    )
    joined = f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{imports}</schema>'
    return etree.XMLSchema(etree.fromstring(joined, parser))


class _TextSchemas(etree.Resolver):
    def resolve(self, url, public_id, context):
        names = {"xml.xsd": "xml.xsd", "xlink-href.xsd": "xlink.xsd"}
        name = names.get(url.rpartition("/")[2]) or "mathml2" + url.partition("/mathml2")[2]
        local = DATA / "schemas" / "lexml-text" / name
        return self.resolve_filename(str(local), context) if url.startswith("http") else None


@cache
def lexml_text_schema():
    """The strict schema of LexML's full texts."""
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(_TextSchemas())
    return etree.XMLSchema(etree.parse(DATA / "schemas/lexml-text/lexml-br-rigido.xsd", parser))


@pytest.fixture(scope="session")
def assert_valid(data):
    """Checks XML against the OAI and LexML schemas, and any others named (or given as paths)."""
    usual = ["OAI-PMH.xsd", "oai_dc.xsd", "oai-identifier.xsd", "provenance.xsd"]
    usual += ["oai_lexml.xsd", "lexml_nbconfig.xsd"]

    def check(document, *more):
        content = document.encode() if isinstance(document, str) else document
        schema = schema_of(*(data / "schemas" / name for name in (*usual, *more)))
        schema.assertValid(etree.fromstring(content))

    return check


@pytest.fixture(scope="session")
def assert_xml(request):
    """Is `assert_valid` where the schemas are at hand; elsewhere it only parses.

    For tests of something else, which must run without ../shared too.
    """
    return request.getfixturevalue("assert_valid") if DATA.is_dir() else etree.fromstring
