"""Dates, deletions, sets, paging and formats."""

import re

import pytest
from lxml import etree

from catalog.records.models import Collection, NamedSet, Rendition
from catalog.records.submissions import Origin
from catalog.records.write import curation
from tests.support.catalog import law, published
from tests.support.oai import NS, ask, error_codes, identifiers, pages, texts, token_of

pytestmark = pytest.mark.django_db
DC = "metadataPrefix=oai_dc"


@pytest.fixture(autouse=True)
def _small_pages(settings):
    settings.ACERVO_OAI_PAGE_SIZE = 3


def names(records):
    return [record.identifier for record in records]


def laws(count, **options):
    return published(*(law(number) for number in range(1, count + 1)), **options)


def test_both_bounds_are_inclusive_in_both_granularities(client, set_time):
    moments = [
        "2020-01-01T23:59:59",
        "2020-01-02T00:00:00",
        "2020-01-02T23:59:59",
        "2020-01-03T00:00:00",
    ]
    found = []
    for number, moment in enumerate(moments):
        set_time(moment)
        found += names(published(law(number)))
    assert identifiers(client, "from=2020-01-02&until=2020-01-02") == found[1:3]
    assert identifiers(client, "from=2020-01-02") == found[1:]
    assert identifiers(client, "until=2020-01-01") == found[:1]
    assert identifiers(client, "from=2000-01-01&until=2999-12-31") == found
    for moment, name in zip(moments, found, strict=True):
        root = ask(client, f"verb=ListRecords&{DC}&from={moment}Z&until={moment}Z")
        assert (texts(root, "identifier"), texts(root, "datestamp")) == ([name], [f"{moment}Z"])


def test_datestamps_do_not_go_back_with_the_clock(client, set_time):
    for number, moment in enumerate(["2020-05-05T10:00:00", "2020-05-05T09:00:00"]):
        set_time(moment)
        published(law(number))
    assert len(identifiers(client, "from=2020-05-05T10:00:00Z")) == 2


def test_a_tombstone_is_a_header_dated_at_deletion_in_its_sets(client, set_time):
    set_time("2020-01-01T00:00:00")
    [record] = published(law())
    set_time("2021-01-01T00:00:00")
    curation.withdraw([record], Origin("admin"))
    spec = f"law:{record.collection.slug}"
    for query in (
        f"GetRecord&identifier={record.identifier}",
        f"ListRecords&set={spec}&from=2021-01-01",
    ):
        [header] = ask(client, f"verb={query}&{DC}").find(".//o:record", NS)
        assert header.get("status") == "deleted"
        assert [each.text for each in header] == [record.identifier, "2021-01-01T00:00:00Z", spec]
    assert texts(ask(client, "verb=Identify"), "earliestDatestamp") == ["2020-01-01T00:00:00Z"]
    set_time("2022-01-01T00:00:00")
    curation.restore([record], Origin("admin"))
    assert texts(ask(client, f"verb=ListRecords&{DC}&from=2022-01-01"), "metadata") == [None]


def test_each_format_has_its_own_datestamp(client, council, set_time, admin_client):
    set_time("2020-01-01T00:00:00")
    published(law())
    set_time("2021-01-01T00:00:00")
    form = {"name": "Câmara Nova", "provider": council.provider_id, "contact_number": 0}
    form |= {"rules-TOTAL_FORMS": 0, "rules-INITIAL_FORMS": 0}
    assert (
        admin_client.post(f"/admin/publishers/publisher/{council.pk}/change/", form).status_code
        == 302
    )
    since = "verb=ListRecords&from=2021-01-01&metadataPrefix="
    assert ask(client, f"{since}oai_dc").findtext(".//{*}publisher") == "Câmara Nova"
    assert error_codes(ask(client, f"{since}oai_lexml")) == {"noRecordsMatch"}


def test_a_set_holds_its_descendants_and_not_its_namesakes(client):
    a, ab = (Collection.objects.create(slug=slug, name=slug) for slug in ("a", "ab"))
    NamedSet.objects.bulk_create(NamedSet(spec, spec) for spec in ("old:x", "older"))
    first = names(published(law(1), collection=a, named_set="old:x"))
    second = names(published(law(2), collection=ab, named_set="older"))
    assert identifiers(client, "set=law") == first + second
    assert identifiers(client, "set=law:a") == identifiers(client, "set=old") == first
    listed = texts(ask(client, "verb=ListSets"), "setSpec")
    assert {"law", "law:a", "law:ab", "old", "old:x", "older"} <= set(listed)
    assert len(listed) == len(set(listed))
    for verb in (
        "ListRecords&set=law:a",
        "ListIdentifiers&set=law:a",
        f"GetRecord&identifier={first[0]}",
    ):
        assert texts(ask(client, f"verb={verb}&{DC}"), "setSpec") == ["law:a", "old:x"]


@pytest.mark.parametrize(("count", "sizes"), [(3, [3]), (6, [3, 3]), (7, [3, 3, 1])])
def test_paging(client, count, sizes):
    laws(count)
    found = list(pages(client, DC, "ListRecords"))
    assert [len(texts(page, "record")) for page in found] == sizes
    tokens = list(map(token_of, found))
    if len(sizes) == 1:
        assert tokens == [None]
        return
    assert [dict(token.attrib) for token in tokens] == [
        {"completeListSize": str(count), "cursor": str(3 * n)} for n in range(len(sizes))
    ]
    assert re.fullmatch(r"[\w.-]+", tokens[0].text)
    assert tokens[-1].text is None


def test_an_earlier_token_gives_its_page_again_and_an_altered_one_is_refused(client):
    laws(8)
    first, second, _ = pages(client, DC)
    token = token_of(first).text
    again = ask(client, f"verb=ListIdentifiers&resumptionToken={token}")
    assert texts(again, "identifier") == texts(second, "identifier")
    altered = ask(client, f"verb=ListIdentifiers&resumptionToken=X{token[1:]}")
    assert error_codes(altered) == {"badResumptionToken"}


def test_a_token_keeps_the_filters(client, set_time):
    wanted, other = (Collection.objects.create(slug=slug, name=slug) for slug in ("a", "b"))
    set_time("2020-01-01T00:00:00")
    inside = names(laws(5, collection=wanted))
    laws(5, collection=other)
    set_time("2021-01-01T00:00:00")
    published(law(9), collection=wanted)
    assert identifiers(client, "set=law:a&until=2020-12-31") == inside


def test_changes_during_a_harvest_skip_no_other_record_and_cannot_prolong_it(client):
    records = laws(9)
    harvest, seen = pages(client, DC), []
    for turn, page in enumerate(harvest):
        seen += texts(page, "identifier")
        published(law(1, f"edit {turn}"), law(100 + turn))
    assert seen == names(records)


def test_a_list_whose_remainder_changed_still_ends_well(client):
    records = laws(4)
    harvest = pages(client, DC)
    next(harvest)
    published(law(4, "edited"))
    assert [texts(page, "identifier") for page in harvest] == [names(records[3:])]


def test_a_page_takes_the_same_queries_however_long(
    client, settings, django_assert_max_num_queries
):
    laws(60)
    settings.ACERVO_OAI_PAGE_SIZE = 50
    with django_assert_max_num_queries(6):
        assert len(texts(ask(client, f"verb=ListRecords&{DC}"), "record")) == 50


def test_each_document_declares_the_schema_that_is_listed(client):
    [record] = published(law())
    listed = ask(client, f"verb=ListMetadataFormats&identifier={record.identifier}")
    assert set(texts(listed, "metadataPrefix")) == {"oai_dc", "oai_lexml"}
    for prefix, schema, namespace in listed.iterfind(".//o:metadataFormat", NS):
        alone = etree.fromstring(record.renditions.get(prefix=prefix.text).metadata)
        assert etree.QName(alone).namespace == namespace.text
        assert (
            alone.get(f"{{{alone.nsmap['xsi']}}}schemaLocation")
            == f"{namespace.text} {schema.text}"
        )


def test_a_record_without_the_format_cannot_be_disseminated(client):
    [record] = published(law())
    Rendition.objects.filter(prefix="oai_lexml").delete()
    root = ask(client, f"verb=GetRecord&identifier={record.identifier}&metadataPrefix=oai_lexml")
    assert error_codes(root) == {"cannotDisseminateFormat"}


def test_identifiers_are_exact_and_never_unescaped(client):
    published(law(), identifier="oai:camara.example.org:Lei%2F1")
    found = ask(client, f"verb=GetRecord&{DC}&identifier=oai:camara.example.org:Lei%252F1")
    assert texts(found, "identifier") == ["oai:camara.example.org:Lei%2F1"]
    for other in ("Lei/1", "lei%252F1"):
        root = ask(client, f"verb=GetRecord&{DC}&identifier=oai:camara.example.org:{other}")
        assert error_codes(root) == {"idDoesNotExist"}
