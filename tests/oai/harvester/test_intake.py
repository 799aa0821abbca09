"""Formats, profiles, ownership and provenance."""

import re

import pytest
from lxml import etree

from catalog.formats.dublin_core import Statement, write_dublin_core
from catalog.formats.lexml import record as lexml
from catalog.formats.lexml.profile import ProviderProfile, PublisherProfile, Rule, write_profile
from catalog.formats.lexml.writer import write_record
from catalog.records.models import Record, Rejection, Site
from oai.harvester.provenance import Hop, write_about
from oai.models import Feed
from tests.support.catalog import CITY, codes, counts, law, published, submit
from tests.support.providers import OLD, Item, Reply, dc, live, name

DECREE = f"urn:lex:{CITY}:municipal:decreto:2020-03-04;2"


def profile(*types):
    rules = [Rule(CITY, "municipal", each) for each in types]
    publisher = PublisherProfile(7, "Câmara", contact_email="ana@camara.example.org", rules=rules)
    return write_profile([ProviderProfile(3, publishers=[publisher])], OLD, public=False)


def passed_on(identifier, datestamp=OLD):
    return write_about(
        [Hop("https://first.example.org/oai", identifier, datestamp, "x:y", OLD, False)]
    )


@pytest.fixture
def chamber(new_provider):
    provider = new_provider()
    provider.formats[lexml.PREFIX] = lexml.NAMESPACE
    contents = [law(1), law(urn=DECREE)]
    provider.items = {name(n): Item(write_record(each)) for n, each in enumerate(contents, 1)}
    return provider


def test_the_richest_format_is_chosen_by_its_namespace(acervo, chamber):
    chamber.formats = {"oai_dc": "", "marc21": "", "lex": lexml.NAMESPACE}
    assert counts(acervo("harvest", chamber.url)) == {"created": 2}
    assert [each["metadataPrefix"] for each in chamber.lists()] == ["lex"]
    assert len(live(kind="law")) == 2


def test_a_general_format_does_not_decide_the_kind(acervo, provider):
    provider.formats["marc21"] = "http://www.loc.gov/MARC21/slim"
    provider.formats["etdms"] = "http://www.ndltd.org/standards/metadata/etdms/1.0/"
    acervo("harvest", provider.url)
    assert len(live(kind="document")) == 25


def test_a_rich_format_with_no_records_is_passed_over(acervo, provider):
    provider.formats[lexml.PREFIX] = lexml.NAMESPACE
    provider.fault = lambda arguments, text: (
        provider.error("noRecordsMatch") if lexml.PREFIX in arguments.values() else None
    )
    assert counts(acervo("harvest", provider.url)) == {"created": 25}


@pytest.mark.parametrize("kind", ["comic", "thesis", "document"])
def test_dublin_core_is_read_as_the_kind_that_the_source_is_marked(acervo, new_provider, kind):
    values = {"title": "Pererê", "creator": "Pinto, Ziraldo", "publisher": "Abril", "date": "1975"}
    values["language"] = "por"
    provider = new_provider()
    provider.items = {name(1): Item(write_dublin_core(Statement(*each) for each in values.items()))}
    assert counts(acervo("harvest", provider.url, "--kind", kind)) == {"created": 1}
    assert live(kind=kind)[name(1)].startswith("Pererê")
    provider.items[name(1)] = Item("", provider.now)
    assert counts(acervo("harvest", provider.url)) == {"deleted": 1}


def test_no_shared_format(acervo, provider):
    provider.formats = {"mods": "http://www.loc.gov/mods/v3"}
    provider.items = {name(1): Item('<mods xmlns="http://www.loc.gov/mods/v3"/>')}
    assert codes(acervo("harvest", provider.url)) == ["format-unshared"]
    assert codes(acervo("harvest", provider.url, "--prefix", "mods")) == ["format-unreadable"]
    assert not Rejection.objects.exists()


def test_the_profile_in_identify_is_enforced_until_it_changes(acervo, chamber, client):
    chamber.description = profile("lei")
    report = acervo("harvest", chamber.url)
    assert (counts(report), codes(report)) == ({"created": 1, "rejected": 1}, ["not-permitted"])
    chamber.description = profile("lei", "decreto")
    assert counts(acervo("harvest", chamber.url)) == {"created": 1}
    identify = client.get("/oai?verb=Identify").text
    assert 'tipoDocumento="decreto"' in identify and "ana@" not in identify


def test_a_trusted_source_is_vouched_for(acervo, chamber, council, client, assert_xml):
    assert counts(acervo("harvest", chamber.url)) == {"created": 2}
    identify = client.get("/oai?verb=Identify")
    assert identify.text.count('idPublicador="7"') == 1 and '"decreto"' in identify.text
    assert_xml(identify.content)
    assert submit(law(urn=DECREE))[0].result == "rejected"


def test_a_kit(acervo, new_provider):
    kit = new_provider()
    kit.formats, kit.granularity = {lexml.PREFIX: lexml.NAMESPACE}, "YYYY-MM-DD"
    kit.description = profile("lei").replace(' idResponsavel="0"', ' senha="***"')
    for n in range(20):
        legacy = write_record(law(n + 1)).replace("LexML xmlns", "lexml:LexML xmlns:lexml")
        kit.items[name(n)] = Item(legacy.replace("</LexML", "</lexml:LexML"))

    def quirks(arguments, text):
        if arguments.get("resumptionToken", "").startswith("20%"):
            return re.sub("<request.*</error>", "", text)
        return text.replace('"20"></res', '"20" cursor="20">20%+/%+/</res')

    kit.fault = quirks
    assert counts(acervo("harvest", kit.url)) == {"created": 20}
    kit.items[name(3)] = Item("", kit.now)
    assert counts(acervo("harvest", kit.url)) == {"deleted": 1}


def test_sapl(acervo, new_provider, client, assert_xml):
    sapl = new_provider()
    sapl.formats = {lexml.PREFIX: lexml.NAMESPACE}

    def act(number, summary="Institui.", datestamp=OLD):
        return Item(
            f'<lexml:LexML xmlns:lexml="{lexml.NAMESPACE}"><Item formato="application/octet-stream"'
            f' idPublicador="9" tipo="conteudo">https://sapl.example.org/{number}</Item>'
            f"<DocumentoIndividual>urn:lex:{CITY}:municipal:lei:2020-03-04;{number}"
            "@inicio.vigencia;publicacao;2020-03-05</DocumentoIndividual>"
            f"<Epigrafe>Lei n° {number}</Epigrafe><Ementa>{summary}</Ementa></lexml:LexML>",
            datestamp,
        )

    def quirks(arguments, text):
        if arguments["verb"] == "ListRecords" and arguments.keys() & {"from", "resumptionToken"}:
            if arguments.get("from", "") >= "2021-06-15T09":
                # Read as local time, it is three hours later than was meant.
                return sapl.error("noRecordsMatch")
            text = re.sub(' completeListSize="[0-9]+"', "", text)
            return text.replace("<resumptionToken></resumptionToken>", "")
        return None if arguments["verb"] == "Identify" else Reply("<h1>Server Error</h1>", 500)

    sapl.items = {f"oai:cm.example.org:sapl/lei;2020;{n}": act(n) for n in range(1, 24)}
    sapl.fault = quirks
    report = acervo("harvest", sapl.url)
    assert counts(report) == {"created": 23} and "format-dropped" in codes(report, "warning")
    sapl.items["oai:cm.example.org:sapl/lei;2020;1"] = act(1, "Altera.", "2021-06-15T12:30:00Z")
    assert counts(acervo("harvest", sapl.url)) == {"updated": 1}
    assert_xml(client.get("/oai?verb=ListRecords&metadataPrefix=oai_lexml").content)


def test_harvested_records_are_read_only(acervo, chamber):
    acervo("harvest", chamber.url)
    [outcome] = submit(law(1, "Outra."), identifier=name(1))
    assert [each.code for each in outcome.problems] == ["read-only"]


def test_a_source_cannot_touch_the_records_of_others(acervo, provider, new_provider):
    published(law(), identifier="oai:here.example.org:1")
    acervo("harvest", provider.url)
    before, other = live(), new_provider()
    other.items = {"oai:here.example.org:1": Item(dc("Mine")), name(1): Item(dc("Mine"))}
    assert codes(acervo("harvest", other.url)) == ["identifier-taken"] * 2
    other.items = dict.fromkeys(other.items, Item("", other.now))
    assert counts(acervo("harvest", other.url)) == {"skipped": 2}
    other.items = {}
    acervo("harvest", other.url, "--confirm-deletions")
    assert live() == before


def test_our_own_records_are_not_taken_in_again(acervo, new_provider):
    [minted] = published(law(1))
    [imported] = published(law(2), identifier="oai:old.example.org:2")
    assert minted.identifier.startswith(f"oai:{Site.load().repository_identifier}:")
    hub = new_provider()
    hub.items = {
        minted.identifier: Item(dc("Stripped of provenance")),
        imported.identifier: Item(dc("Same name"), about=passed_on(imported.identifier)),
        name("renamed"): Item(dc("Renamed"), about=passed_on(minted.identifier)),
    }
    report = acervo("harvest", hub.url)
    assert (report["status"], counts(report)) == (0, {"skipped": 3})
    assert Record.objects.count() == 2


def test_bare_numbers_of_two_sources_do_not_clash(acervo, new_provider):
    first, second = new_provider(), new_provider()
    first.items, second.items = {"1": Item(dc("First"))}, {"1": Item(dc("Second"))}
    acervo("harvest", first.url), acervo("harvest", second.url)
    assert counts(acervo("harvest", second.url, "--full")) == {"unchanged": 1}
    assert sorted(live().values()) == ["First", "Second"]
    second.items["1"] = Item("", second.now)
    acervo("harvest", second.url)
    assert live() == {"1": "First"}


def test_provenance_nests(acervo, new_provider, client, assert_xml):
    hub = new_provider()
    hub.items = {
        name(1): Item(dc("A"), "2020-02-03", about=passed_on("oai:first:1")),
        name(2): Item(dc("B"), "2020-02-03T10:00:00.5-03:00", about=passed_on("a b[", "never")),
    }
    acervo("harvest", hub.url, "--collection", "hub")
    answer = client.get("/oai?verb=ListRecords&metadataPrefix=oai_dc&set=document:hub")
    assert_xml(answer.content)
    root = etree.fromstring(answer.content)
    hops = [
        [hop.get("harvestDate"), *(part.text for part in hop[:3])]
        for hop in root.iter("{*}originDescription")
    ]
    assert hops == [
        [hub.now, hub.url, name(1), "2020-02-03"],
        [OLD, "https://first.example.org/oai", "oai:first:1", OLD],
        [hub.now, hub.url, name(2), "2020-02-03T13:00:00Z"],
        [OLD, "https://first.example.org/oai", "a%20b%5B", OLD],
    ]
    assert root.findtext(".//{*}header/{*}datestamp") > hub.now
    assert str(Feed.objects.get()) == "oai_dc"
