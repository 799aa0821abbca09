"""The LexML Kit's addresses, and its ListErrors verb."""

import pytest
from lxml import etree

from catalog.records.models import Site
from tests.support.catalog import CITY, law, published, submit

DECREE = f"urn:lex:{CITY}:municipal:decreto:2020-03-04;9"


def ask(client, **arguments):
    return etree.fromstring(client.get("/oai/oai2.do", {"verb": "ListErrors"} | arguments).content)


def names(root):
    return [each.text for each in root.iter("{*}identifier")]


def error(root):
    return root.find("{*}error").get("code")


@pytest.fixture
def rejected(council):
    for n in range(5):
        submit(law(urn=f"{DECREE}{n}"), identifier=f"oai:x.example:{n}", named_set=f"s{n % 2}")
    Site.load()
    Site.objects.update(lists_errors=True)


def test_addresses(client, db):
    assert client.get("/oai/sfstatus/ping").text == "pong"
    assert client.get("/oai/").url == "/oai/oai2.do?verb=Identify"
    assert "/oai/oai2.do</baseURL>" in client.post("/oai/oai2.do", {"verb": "Identify"}).text


def test_it_is_off_until_switched_on(client, db):
    assert error(ask(client)) == "badVerb"


def test_pages(client, rejected, settings):
    settings.ACERVO_OAI_PAGE_SIZE = 3
    first = ask(client)
    token = first.findtext(".//{*}resumptionToken")
    second = ask(client, resumptionToken=token)
    assert names(first) + names(second) == [f"oai:x.example:{n}" for n in range(5)]
    assert second.findtext(".//{*}resumptionToken") == ""
    status, check, message = first.find(".//{*}metadata")
    assert (status.text, check.text) == ("Novo", "Erro") and "municipal:decreto" in message.text


def test_filters(client, rejected):
    assert names(ask(client, set="s1")) == ["oai:x.example:1", "oai:x.example:3"]
    assert len(names(ask(client, set="law", **{"from": "2001-01-01"}))) == 5
    assert error(ask(client, until="2001-01-01")) == "noRecordsMatch"
    assert error(ask(client, metadataPrefix="oai_lexml")) == "badArgument"
    assert error(ask(client, resumptionToken="junk")) == "badResumptionToken"


def test_one_identifier_in_any_state(client, rejected):
    def check():
        return ask(client, identifier="oai:x.example:0").findtext(".//{*}Validacao")

    assert check() == "Erro"
    published(law(), identifier="oai:x.example:0")
    assert check() == "Valiado com sucesso"
    assert error(ask(client, identifier="oai:x.example:none")) == "noRecordsMatch"
