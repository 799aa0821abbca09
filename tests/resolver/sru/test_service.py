import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lxml import etree

from catalog.records.models import Door
from catalog.records.submissions import Origin
from catalog.records.write.curation import withdraw
from resolver.sru.indexes import FIELDS
from tests.support.catalog import law, published
from tests.support.rest import administrator
from tests.support.searching import act

NAMES = {
    "srw": "http://www.loc.gov/zing/srw/",
    "diag": "http://www.loc.gov/zing/srw/diagnostic/",
    "srw_dc": "info:srw/schema/1/dc-schema",
    "dc": "http://purl.org/dc/elements/1.1/",
}


def ask(client, query=None, path="/busca/SRU", **parameters):
    response = client.get(path, parameters | ({} if query is None else {"query": query}))
    assert response.status_code == 200
    return etree.fromstring(response.content)


def texts(root, path):
    return [node.text for node in root.xpath(path, namespaces=NAMES)]


def numbers(root):
    assert texts(root, "//diag:message") == []
    return [int(urn.rpartition(";")[2]) for urn in texts(root, "//urn")]


@pytest.fixture
def laws(db):
    return published(
        act(1, "Regula a licitação de obras públicas.", on="2018-03-04", Indexacao="compras"),
        act(
            2, "Obras da praça, sem licitações.", on="2019-01-03", type="decreto", title="Decreto 2"
        ),
        act(3, "Cria a feira.", on="2018-04-01", place="br;rondonia", Apelido="Lei da Feira"),
        law(4, urn="urn:lex:br:senado.federal:projeto.lei;pls:2008;4"),
    )


QUERIES = {
    "urn any decreto and date any 2019": [2],
    'urn="senado.federal pls 2008"': [4],
    'urn = "urn:lex:br;bahia;feira.santana:municipal:lei:2018-03-04;1"': [1],
    'urn = "urn:lex:br;bahia;feira.santana:municipal:lei:2018-03-01;4"': [],
    "feira": [3],
    "lei da feira": [3],
    "text = licitacao": [1, 2],
    'dc.description all "obras regula"': [1],
    'description any "praça regula"': [1, 2],
    'description exact "licitação de obras"': [1],
    'description exact "obras de licitação"': [],
    "description = licit* not description = pra*": [1],
    "description = obras prox/distance<=2 description = licitação": [1],
    "description = obras prox description = licitação": [1, 2],
    "subject = compras": [1],
    "tipoDocumento = Decreto or localidade = rondonia": [2, 3],
    "tipoDocumento <> decreto": [1, 3, 4],
    'facet-tipoDocumento exact "Legislação::Lei"': [1, 3],
    'facet-tipoDocumento = "Proposições Legislativas"': [4],
    'facet-localidade = "Municípios::Feira de Santana - BA"': [1, 2],
    'facet-autoridade = "Federal::Legislativo"': [4],
    'autoridade = "Senado Federal"': [4],
    "date = 2018-12-31": [1, 3],
    "date > 2018": [2],
    "dc.date < 2018": [4],
    "date >= 2018 AND date <= 2018": [1, 3],
    'date within "2009 2019"': [1, 2, 3],
    "cql.allRecords = 1 not (date = 2018 or number = 4)": [2],
    "kind = law and dc.identifier = 000000002": [2],
}


def test_queries(client, laws):
    assert {query: sorted(numbers(ask(client, query))) for query in QUERIES} == QUERIES


def test_a_record_has_the_portals_shape(client, laws):
    root = ask(client, "subject = compras", operation="searchRetrieve", version="1.1")
    local = [etree.QName(node).localname for node in root]
    assert local == ["version", "numberOfRecords", "records", "echoedSearchRetrieveRequest"]
    assert texts(root, "//srw:record/*")[:2] == ["XML", "info:srw/schema/1/dc-v1.1"]
    fields = root.xpath("srw:records/srw:record/srw:recordData/srw_dc:dc/*", namespaces=NAMES)
    assert [(node.tag.replace(f"{{{NAMES['dc']}}}", "dc:"), node.text) for node in fields] == [
        ("tipoDocumento", "Lei"),
        ("facet-tipoDocumento", "Legislação::Lei"),
        ("dc:date", "2018-03-04"),
        ("urn", laws[0].data.urn),
        ("localidade", "Feira de Santana - BA"),
        ("facet-localidade", "Municípios::Feira de Santana - BA"),
        ("autoridade", "Municipal"),
        ("facet-autoridade", "Municipal"),
        ("dc:title", "Lei nº 1"),
        ("dc:description", "Regula a licitação de obras públicas."),
        ("dc:subject", "compras"),
        ("dc:type", "html"),
        ("dc:identifier", "000000001"),
    ]


def test_a_record_equals_one_from_the_portal(client, db, data):
    fragment = (data / "lexml/sru/recordData_fragment.xml.txt").read_text()
    prefixes = " ".join(f'xmlns:{name}="{uri}"' for name, uri in (NAMES | {"xsi": "x:"}).items())
    theirs = etree.fromstring(f"<a {prefixes}>{fragment}</a>")[0][0]
    said = {etree.QName(node).localname: " ".join(node.text.split()) for node in theirs}
    body = {"summary": said["description"], "keywords": said["subject"]}
    administrator().post("laws/", body | {name: said[name] for name in ("urn", "title")})
    (ours,) = ask(client, "date = 1983").xpath("//srw_dc:dc", namespaces=NAMES)
    assert [node.tag for node in ours] == [node.tag for node in theirs]
    assert [node.text for node in ours][:-1] == list(said.values())[:-1]


def test_other_kinds_come_as_dublin_core_and_only_if_public(client, laws):
    admin, thesis = administrator(), {"title": "Marés <altas>", "author": "Guará, Noemi"}
    admin.post("theses/", thesis)
    admin.post("theses/", thesis | {"title": "Marés baixas", "visibility": "hidden"})
    assert texts(ask(client, "dc.creator = guara", "/sru"), "//dc:title") == ["Marés <altas>"]
    withdraw(laws[:1], Origin(Door.ADMIN))
    assert numbers(ask(client, "text = obras")) == [2]


def test_paging_and_sorting(client, laws):
    first = ask(client, "* sortBy date/sort.descending", maximumRecords=3)
    assert (numbers(first), texts(first, "srw:nextRecordPosition")) == ([2, 3, 1], ["4"])
    last = ask(client, "*", startRecord=4, sortKeys="dc.date,,1")
    assert (numbers(last), texts(last, "srw:nextRecordPosition")) == ([2], [])
    assert numbers(ask(client, "*", sortKeys="title,,0")) == [4, 3, 1, 2]
    counted = ask(client, "*", maximumRecords=0)
    assert (numbers(counted), texts(counted, "srw:numberOfRecords")) == ([], ["4"])


def test_forms_and_latin_1_are_read(client, laws):
    posted = client.post("/sru", {"query": "description = praça"})
    old = client.get("/sru?query=description%3Dpra%E7a")
    assert (
        numbers(etree.fromstring(posted.content)) == numbers(etree.fromstring(old.content)) == [2]
    )


@pytest.mark.parametrize(
    ("parameters", "number"),
    [
        ({"operation": "scan"}, 4),
        ({"version": "2.0"}, 5),
        ({"startRecord": "0"}, 6),
        ({"maximumRecords": "-1"}, 6),
        ({"operation": "searchRetrieve", "query": ""}, 7),
        ({"query": "a and"}, 10),
        ({"query": "a" * 5001}, 12),
        ({"query": "(" * 500 + "a" + ")" * 500}, 13),
        ({"query": 'title = "a'}, 14),
        ({"query": "ementa = <a>&\x01"}, 10),
        ({"query": "ementa = a"}, 16),
        ({"query": "title within a"}, 19),
        ({"query": "title near a"}, 19),
        ({"query": "title =/fuzzy a"}, 20),
        ({"query": 'title = ""'}, 27),
        ({"query": "title = l*i"}, 28),
        ({"query": "date = soon"}, 36),
        ({"query": "title = a xor title = b"}, 37),
        ({"query": "title = a prox urn = b"}, 37),
        ({"query": "a" + " or a" * 300}, 38),
        ({"query": "a and/rel.combine=sum b"}, 46),
        ({"startRecord": "5"}, 61),
        ({"startRecord": "9" * 25}, 61),
        ({"recordPacking": "string"}, 71),
        ({"sortKeys": "date title"}, 84),
        ({"sortKeys": "colour"}, 88),
    ],
)
def test_diagnostics(client, db, parameters, number):
    root = ask(client, **{"query": "lei"} | parameters)
    assert texts(root, "srw:diagnostics/diag:diagnostic/diag:uri") == [
        f"info:srw/diagnostic/1/{number}"
    ]
    assert texts(root, "//diag:message")[0]


def test_every_index_that_explain_lists_can_be_searched(client, laws):
    names = ask(client).xpath("//*[local-name()='name']")
    assert len(names) == len(FIELDS)
    for name in names:
        assert not texts(ask(client, f"{name.get('set')}.{name.text} = 2000"), "//diag:uri")


def test_queries_do_not_grow_with_the_records(client, db, monkeypatch):
    monkeypatch.setattr("catalog.profiles.terms._TRUSTED_SECONDS", 600)
    published(*map(act, range(30)))
    ask(client, "lei")

    def queries(size):
        with CaptureQueriesContext(connection) as made:
            assert len(numbers(ask(client, "lei", maximumRecords=size))) == size
        return len(made)

    assert queries(2) == queries(30)


TERMS = st.text('aç1 *?\\"-:;.(\0', max_size=6) | st.sampled_from(["2018", "urn:lex:br:a:b", "de"])
CLAUSES = st.builds(
    '{} {} "{}"'.format,
    st.sampled_from(list(FIELDS)),
    st.sampled_from(["=", "any", "all", "exact", "<>", "<", "within"]),
    TERMS,
)


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(CLAUSES, min_size=1, max_size=2), st.sampled_from([" and ", " not ", " prox "]))
def test_any_query_gets_results_or_a_diagnostic(client, laws, clauses, operator):
    root = ask(client, operator.join(clauses))
    assert texts(root, "srw:echoedSearchRetrieveRequest/srw:query | //diag:message")
