"""Asks the provider, inside the test process."""

from lxml import etree

NS = {"o": "http://www.openarchives.org/OAI/2.0/"}


def ask(client, query, path="/oai"):
    response = client.get(f"{path}?{query}")
    assert response.status_code == 200
    return etree.fromstring(response.content)


def texts(root, name):
    return [node.text for node in root.iterfind(f".//o:{name}", NS)]


def error_codes(root):
    return {node.get("code") for node in root.iterfind("o:error", NS)}


def token_of(root):
    return root.find(".//o:resumptionToken", NS)


def pages(client, query, verb="ListIdentifiers"):
    root = ask(client, f"verb={verb}&{query}")
    yield root
    while token_of(root) is not None and token_of(root).text:
        root = ask(client, f"verb={verb}&resumptionToken={token_of(root).text}")
        yield root


def identifiers(client, query=""):
    found = pages(client, f"metadataPrefix=oai_dc&{query}")
    return [name for page in found for name in texts(page, "identifier")]
