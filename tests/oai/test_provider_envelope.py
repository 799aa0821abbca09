"""HTTP, the envelope, arguments and errors."""

import gzip
import re
import zlib

import pytest
from lxml import etree

from catalog.publishers.models import Publisher
from catalog.records.models import Collection, Site
from tests.support.catalog import law, published
from tests.support.oai import NS, ask, error_codes, texts

pytestmark = pytest.mark.django_db

LIST = "verb=ListRecords&metadataPrefix=oai_dc"
REFUSED = {
    "": "badVerb",
    "junk": "badVerb",
    "verb=junk": "badVerb",
    "verb=identify": "badVerb",
    "verb=Identify&verb=Identify": "badVerb",
    "verb=Identify&x=1": "badArgument",
    "verb=Identify&%00%EF%BF%BE=1": "badArgument",
    "verb=Identify&resumptionToken=a": "badArgument",
    "verb=GetRecord&metadataPrefix=oai_dc": "badArgument",
    "verb=GetRecord&identifier=oai:a.b:1": "badArgument",
    "verb=GetRecord&identifier=&metadataPrefix=oai_dc": "badArgument",
    "verb=GetRecord&identifier=a%00b&metadataPrefix=oai_dc": "badArgument",
    "verb=GetRecord&identifier=a%25zz&metadataPrefix=oai_dc": "badArgument",
    "verb=GetRecord&identifier=invalid%22id&metadataPrefix=oai_dc": "idDoesNotExist",
    "verb=ListMetadataFormats&identifier=oai:a.b:1": "idDoesNotExist",
    "verb=ListIdentifiers&until=junk": "badArgument",
    "verb=ListIdentifiers&from=junk": "badArgument",
    "verb=ListIdentifiers&resumptionToken=junk&until=2000-02-05": "badArgument",
    "verb=ListRecords": "badArgument",
    "verb=ListRecords&resumptionToken=junk": "badResumptionToken",
    "verb=ListRecords&resumptionToken=%C3%A9%00.%0B": "badResumptionToken",
    "verb=ListRecords&metadataPrefix=nope": "cannotDisseminateFormat",
    "verb=ListRecords&metadataPrefix=a%20b": "badArgument",
    "verb=ListSets&resumptionToken=junk": "badResumptionToken",
    f"{LIST}&metadataPrefix=oai_dc": "badArgument",
    f"{LIST}&resumptionToken=junk": "badArgument",
    f"{LIST}&from=junk": "badArgument",
    f"{LIST}&until=junk": "badArgument",
    f"{LIST}&from=2020": "badArgument",
    f"{LIST}&from=2020-01": "badArgument",
    f"{LIST}&from=2020-02-30": "badArgument",
    f"{LIST}&from=2020-01-01T00:00:00": "badArgument",
    f"{LIST}&from=2020-01-01T00:00:00.5Z": "badArgument",
    f"{LIST}&from=2002-02-05&until=2002-02-06T05:35:00Z": "badArgument",
    f"{LIST}&from=2021-01-01&until=2020-01-01": "badArgument",
    f"{LIST}&set=a%20b": "badArgument",
    f"{LIST}&set=a::b": "badArgument",
    f"{LIST}&set=unknown": "noRecordsMatch",
    f"{LIST}&set=law:unknown": "noRecordsMatch",
    f"{LIST}&until=1990-01-01": "noRecordsMatch",
    f"{LIST}&from=9999-12-31": "noRecordsMatch",
    f"{LIST}&until=0001-01-01": "noRecordsMatch",
}


def test_bad_requests_get_the_protocols_error_and_echo_only_what_is_well_typed(client):
    published(law())
    for query, code in REFUSED.items():
        root = ask(client, query)
        assert error_codes(root) == {code}, query
        assert all(texts(root, "error")), query
        echoed = root.find("o:request", NS).attrib
        assert bool(echoed) == (code not in ("badVerb", "badArgument")), query


def test_every_answer_is_valid(client, council, assert_valid):
    [record] = published(law())
    one = f"identifier={record.identifier}"
    answered = ["verb=Identify", "verb=ListSets", "verb=ListMetadataFormats", LIST]
    answered += [
        f"verb=ListMetadataFormats&{one}",
        f"verb=GetRecord&{one}&metadataPrefix=oai_lexml",
    ]
    for query in [*answered, *REFUSED]:
        assert_valid(client.get(f"/oai?{query}").content)


def test_several_faults_are_reported_at_once(client):
    assert len(texts(ask(client, "verb=ListRecords&from=x&colour=blue"), "error")) == 3


@pytest.mark.parametrize("path", ["/oai", "/oai/", "/oai/oai2.do"])
def test_get_and_post_work_at_each_address_with_no_csrf_token(client, path):
    client.handler.enforce_csrf_checks = True
    posted = client.post(path, "verb=Identify", "application/x-www-form-urlencoded")
    for response in (client.get(f"{path}?verb=Identify"), posted):
        assert response["Content-Type"] == "text/xml; charset=UTF-8"
        assert response.content.startswith(b'<?xml version="1.0" encoding="UTF-8"?>')
        root = etree.fromstring(response.content)
        assert texts(root, "baseURL") == texts(root, "request") == [f"http://testserver{path}"]


def test_the_envelope(client, settings):
    settings.ACERVO_BASE_URL = "https://acervo.example.org"
    root = ask(client, f"{LIST}&set=law&from=2020-01-01")
    assert root.nsmap[None] == NS["o"]
    assert root.get(f"{{{root.nsmap['xsi']}}}schemaLocation") == f"{NS['o']} {NS['o']}OAI-PMH.xsd"
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ", texts(root, "responseDate")[0])
    assert texts(root, "request") == ["https://acervo.example.org/oai"]
    assert dict(root.find("o:request", NS).attrib) == {
        "verb": "ListRecords",
        "metadataPrefix": "oai_dc",
        "set": "law",
        "from": "2020-01-01",
    }


@pytest.mark.parametrize(
    ("accepted", "coding"),
    [
        ("", None),
        ("identity", None),
        ("gzip;q=0", None),
        ("br", None),
        ("gzip, deflate", "gzip"),
        ("gzip;q=0.2, deflate", "deflate"),
    ],
)
def test_compression_only_when_asked(client, accepted, coding):
    response = client.get("/oai?verb=Identify", headers={"Accept-Encoding": accepted})
    assert response.get("Content-Encoding") == coding
    body = {None: bytes, "gzip": gzip.decompress, "deflate": zlib.decompress}[coding](
        response.content
    )
    assert texts(etree.fromstring(body), "compression") == ["gzip", "deflate"]


def test_identify_shows_the_profile_without_addresses(client, council):
    Publisher.objects.update(contact_email="secretaria@example.org")
    root = ask(client, "verb=Identify")
    assert texts(root, "protocolVersion") + texts(root, "deletedRecord") == ["2.0", "persistent"]
    assert texts(root, "adminEmail") == ["admin@example.org"]
    assert root.find(".//{*}Publicador").get("idPublicador") == "7"
    assert root.find(".//{*}Perfil").get("tipoDocumento") == "lei"
    assert b"secretaria" not in etree.tostring(root)
    assert re.fullmatch(r"[a-z][\w-]*(\.[a-z][\w-]+)+", root.findtext(".//{*}repositoryIdentifier"))


def test_characters_that_xml_forbids_never_get_out(client):
    published(law(summary="a\x0bb\x1ac\ufffe"))
    Collection.objects.update(name="C\x01 & <D>\uffff")
    Site.objects.update(name="S\x02")
    assert "C & <D>" in texts(ask(client, "verb=ListSets"), "setName")
    assert texts(ask(client, "verb=Identify"), "repositoryName") == ["S"]
    assert ask(client, LIST).findtext(".//{*}description") == "a bc"


def test_a_browser_gets_a_page_and_a_java_client_gets_xml(client):
    [record] = published(law(summary="&lt;script&gt;"))
    browser = {"Accept": "text/html,application/xhtml+xml,*/*", "Upgrade-Insecure-Requests": "1"}
    assert "repositoryName" in client.get("/oai", headers=browser).text
    page = client.get(f"/oai?{LIST}", headers=browser)
    assert page["Content-Type"].startswith("text/html")
    assert record.identifier in page.text
    assert "&amp;lt;script" in page.text
    java = {"Accept": "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2"}
    assert client.get(f"/oai?{LIST}", headers=java)["Content-Type"].startswith("text/xml")
