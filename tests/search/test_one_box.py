"""Whatever names a record finds it first, across kinds, on the page and in REST."""

from catalog.records.kinds import all_kinds
from catalog.records.models import Record
from catalog.records.submissions import Origin
from catalog.records.write.publishing import publish
from tests.support.catalog import published
from tests.support.searching import act, page_at, texts

SHEET = """title,subtitle,volume,number,publisher,date,isbn,character
Batman Beyond,,,12,DC,2000,,Batman
Batman,,12,3,DC,2001,,Batman
Batman,A corte das corujas e outras histórias,2,12,DC,2012,0-306-40615-2,
"""


def test_a_citation_an_isbn_or_an_issue_comes_first(council, acervo, client, tmp_path):
    header, *rows = SHEET.splitlines()
    defaults = ["--default", "language=por", "--default", "country=bra"]
    for owner, held in (("ana", rows), ("rui", rows[-1:])):
        path = tmp_path / f"{owner}.csv"
        path.write_text("\n".join([header, *held, ""]))
        report = acervo("import", path, "--kind", "comic", "--collection", owner, *defaults)
        assert report["created"] == len(held), str(report["problems"])
    code, _ = published(
        act(8078, "Protege.", on="1990-09-11", title="Norma do consumo"),
        act(5, "Altera a Lei 8.078/90, batman 12.", title="Lei que altera a Lei 8.078/90"),
    )
    issue = Record.objects.filter(label__contains="corujas").earliest("pk")
    named = dict.fromkeys(["Lei 8.078/90", code.data.urn, code.data.urn + "!art5"], code)
    named |= dict.fromkeys(["batman 12", "Batman #12", "978-0-306-40615-7", "0306406152"], issue)
    for text, record in named.items():
        first = client.get("/api/v1/search", {"q": text}).json()["results"][0]
        assert (text, first["identifier"]) == (text, record.identifier)
        assert texts(page_at(client, "/search", data={"q": text}), ".result h2")[0] == record.label
    assert texts(page_at(client, "/search?q=corujas"), ".holders") == ["2 copies: ana, rui"]
    counted = client.get("/api/v1/search?kind=comic").json()
    assert counted["count"] == 3
    assert sorted(each["count"] for each in counted["facets"]["collection"]) == [1, 3]


def test_each_kind_links_to_its_own_json(db, client):
    for kind in (kind for kind in all_kinds() if kind.viewsets):
        first = publish(list(kind.demo())[:1], Origin("system", extend_profile=True))[0]
        record = Record.objects.get(pk=first.record_id)
        [twin] = page_at(client, record.get_absolute_url()).cssselect("link[type$=json]")
        assert client.get(twin.get("href")).json()["identifier"] == record.identifier
