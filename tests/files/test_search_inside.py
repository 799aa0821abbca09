"""Searches find the words of open files, show where they are, and know nothing of closed ones."""

import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from msgspec.structs import replace

from catalog.files.attaching import change_attachments
from catalog.files.embargoes import end_embargoes
from catalog.files.models import FilePage, FileText, Thumbnail
from catalog.files.texts import extract_pending, pages_of
from catalog.formats import attachments
from catalog.records.models import Door, Record
from catalog.records.submissions import Origin
from catalog.records.write import curation
from catalog.search import sync, writing
from tests.support.catalog import published, submit
from tests.support.documents import docx, pdf, scan
from tests.support.files import holding, stored
from tests.support.importing import load as load
from tests.support.searching import act, facet, numbers, page_at, results, texts

pytestmark = pytest.mark.usefixtures("public_site", "council")


def read_as(*pages, name="lei.pdf", **settings):
    """A PDF whose text and thumbnail are already made, which spares a test two processes."""
    file = stored(name, pdf(*pages), **settings)
    counts = {"pages": len(pages), "characters": len("".join(pages))}
    text, is_new = FileText.objects.get_or_create({"state": "done", **counts}, pk=file.sha256)
    if is_new:
        rows = (FilePage(file=text, number=n, text=page) for n, page in enumerate(pages, 1))
        FilePage.objects.bulk_create(rows)
        Thumbnail.objects.create(pk=file.sha256, state="done", image=b"picture")
    return file


def place(query):
    [passage] = results(f"q={query}").passages.values()
    return passage.page, passage.text


def test_a_result_shows_the_passage_and_opens_at_its_page(client):
    [record] = published(act(1))
    middle = "Antes " * 60 + "o <b>plantio</b> de jabuticabas é livre. " + "Depois " * 60
    holding(record, stored("lei nº 1.pdf", pdf("Plantio.", middle)), stored("a.docx", docx("Umbu")))
    assert numbers("jabuticaba") == []
    extract_pending()
    page = page_at(client, "/search?q=plantio+jabuticaba")
    assert texts(page, ".passage mark") == ["plantio", "jabuticabas"]
    assert not page.cssselect(".passage b")
    [link] = page.cssselect(".passage a")
    assert link.text == "Page 2 of lei nº 1.pdf"
    opens = f"/records/{record.pk}?file=lei+n%C2%BA+1.pdf&page=2&q=plantio+jabuticaba#document"
    assert link.get("href") == opens
    opened = page_at(client, opens)
    assert texts(opened, ".extracted mark") == ["plantio", "jabuticabas"]
    assert not opened.cssselect(".extracted b")
    assert "#page=2" in client.get(link.get("href"), follow=True).text
    [found] = client.get("/api/v1/search?q=umbu").json()["results"]
    address = f"http://testserver/records/{record.pk}?file=a.docx&page=1#document"
    assert found["passage"] == {"file": "a.docx", "page": None, "text": "Umbu", "url": address}
    assert "passage" not in client.get("/api/v1/search?q=feira").json()["results"][0]


def test_the_query_language_works_inside_files():
    first, _ = published(act(1), act(2))
    pages = ["o uso do solo e da água"] * 40 + ["o uso da água do solo", "urbano em xique-xique"]
    holding(first, read_as(*pages))
    assert place('"uso da água"') == (41, "o uso da água do solo")
    assert place("uso da água")[0] == place('"solo urbano"')[0] == 41
    assert place("urba*")[0] == place("feira urbano")[0] == place("nada OR xique")[0] == 42
    assert numbers('"água urbano"') == numbers("title:urbano") == []
    assert numbers("feira -urbano") == [2]
    assert facet(results("q=urbano"), "kind") == {"law": 1}
    assert results("q=urbano+feirra").correction.text == "urbano feira"


def test_a_title_or_an_ementa_outranks_any_text():
    long = "Dispõe sobre " + "outros assuntos e " * 80 + "a merenda de 3 escolas."
    records = published(act(3), act(2, long), act(1, title="Lei da Merenda das 3"), act(4))
    holding(records[0], read_as("merenda " * 200))
    holding(records[3], read_as("merenda " + "outra " * 200))
    assert numbers("merenda") == [1, 2, 3, 4]
    assert numbers("merenda 3") == [1, 2, 3]


def test_a_publication_is_found_by_the_file_of_any_copy(load):
    for collection in ("ana", "bia"):
        load(
            ["título,editora,ano,isbn", "Capivara,Rio,1999,9788535902778"],
            "--kind",
            "comic",
            collection=collection,
        )
    first, second = Record.objects.order_by("pk")
    holding(second, read_as("mandacaru"))
    found = results("q=capivara+mandacaru")
    assert [len(hit.copies) for hit in found.hits] == [2]
    assert found.passages[first.pk].record == second


def test_a_page_of_results_reads_one_page_of_each_file():
    for number, record in enumerate(published(act(1), act(2))):
        holding(record, read_as(*["outra coisa"] * 50, f"mandacaru {number}"))
    numbers("mandacaru")
    with CaptureQueriesContext(connection) as queries:
        assert len(results("q=mandacaru").passages) == 2
    [sql] = [each["sql"] for each in queries if '"files_' in each["sql"]]
    assert sql.count('"number" = 51') == 2


def test_a_request_indexes_only_a_little_text_and_the_worker_the_rest(monkeypatch):
    monkeypatch.setattr(writing, "BATCH_CHARACTERS", 5)
    for number, record in enumerate(published(*map(act, range(1, 5)))):
        holding(record, read_as(f"mandacaru {number}"))
    assert len(numbers("mandacaru")) == 1
    sync.catch_up()
    assert len(numbers("mandacaru")) == 4


def what_the_public_learns(client, record):
    """For each public route, whether it shows that the record's file has the word."""

    def says(path, sign):
        answer = client.get(path)
        assert answer.status_code == 200, path
        return sign in answer.getvalue().decode()

    def count(query):
        return client.get("/api/v1/search", {"q": query}).json()["count"]

    sru = "/sru?operation=searchRetrieve&version=1.1&query=text%3Dmandacaru"
    thumbnail = f"/records/{record.pk}/files/lei.pdf/thumbnail"
    return {
        "count": count("mandacaru") == 1,
        "phrase": count('"flor de mandacaru"') == 1,
        "prefix": count("mandac*") == 1,
        "negation": count("feira -mandacaru") < count("feira"),
        "facets": bool(facet(results("q=mandacaru"), "kind")),
        "page": says("/search?q=mandacaru", "vermelha"),
        "rest": says("/api/v1/search?q=mandacaru", "vermelha"),
        "correction": results("q=mandacaru+feirra").correction is not None,
        "sru": not says(sru, "numberOfRecords>0<"),
        "csv": says("/search.csv?q=mandacaru", "Lei nº 1"),
        "atom": says("/search.atom?q=mandacaru", "<entry"),
        "thumbnail": client.get(thumbnail).status_code == 200,
        "thumbnail cached": client.get(thumbnail, headers={"If-None-Match": "*"}).status_code
        == 304,
        "thumbnail listed": says("/search?q=feira", thumbnail),
    }


def changing(**settings):
    return lambda record: change_attachments(
        record, lambda files: [replace(each, **settings) for each in files], Origin(Door.ADMIN)
    )


CLOSINGS = {
    "restricted": changing(access="restricted"),
    "embargoed": changing(access="embargoed", embargo="2999-01-01"),
    "removed": lambda record: change_attachments(record, lambda files: [], Origin(Door.ADMIN)),
    "withdrawn": lambda record: curation.withdraw([record], Origin(Door.ADMIN)),
}


@pytest.mark.parametrize("how", CLOSINGS)
def test_a_closed_files_words_are_gone_at_once_even_from_a_stale_index(how, client, monkeypatch):
    record, other = published(act(1), act(2))
    record = holding(record, read_as("A flor de mandacaru vermelha"))
    holding(other, read_as("umbuzeiro", name="outra.pdf"))
    before = what_the_public_learns(client, record)
    assert before == dict.fromkeys(before, True)
    CLOSINGS[how](record)
    with monkeypatch.context() as busy, sync._lock():
        busy.setattr(sync, "_REQUEST_PATIENCE", 0)
        assert what_the_public_learns(client, record) == dict.fromkeys(before, False)
        assert sync.lag() and numbers("umbuzeiro") == [2]
    assert what_the_public_learns(client, record) == dict.fromkeys(before, False)
    assert not sync.lag()


def test_a_hidden_records_file_is_not_found(load, client):
    load(["título,autor,grau,ano", 'Marés,"Lima, Ana",Mestrado,2004'], "--kind", "thesis")
    record = holding(Record.objects.get(), read_as("mandacaru"))
    assert results("q=mandacaru").count == 1
    hidden = replace(record.data, visibility="hidden")
    submit(
        hidden,
        kind="thesis",
        identifier=record.identifier,
        replaces=True,
        origin=Origin(Door.ADMIN),
    )
    assert Record.objects.get().status == "hidden"
    assert results("q=mandacaru").count == 0
    assert client.get(f"/records/{record.pk}/files/lei.pdf/thumbnail").status_code == 404


def test_no_files_word_is_suggested_or_offered_as_a_spelling(client):
    record, other = published(act(1), act(2))
    holding(record, read_as("mandacaru", access="restricted"))
    holding(other, read_as("umbuzeiro"))
    assert "/records/" in client.get("/search/suggestions?q=fei").text
    assert "/records/" not in (answer := client.get("/search/suggestions?q=mandac").text)
    assert "mandacaru" not in answer and results("q=mandacaro").correction is None


def test_a_file_is_found_from_the_day_its_embargo_ends(monkeypatch):
    [record] = published(act(1))
    holding(record, read_as("mandacaru", access="embargoed", embargo="2999-01-01"))
    assert numbers("mandacaru") == []
    monkeypatch.setattr(attachments, "today", lambda: "2999-01-01")
    end_embargoes()
    assert numbers("mandacaru") == [1]


def test_bytes_that_two_records_hold_are_found_only_where_they_are_open():
    for record, access in zip(published(act(1), act(2)), ("restricted", "open"), strict=True):
        holding(record, read_as("mandacaru", access=access))
    assert numbers("mandacaru") == [2]


def phrase_from_the_middle(lines):
    """Five plain words in a row, from the first line past the middle that has them."""
    found = (re.search(r"(?:\b[^\W\d]+ ){5}", line) for line in lines[len(lines) // 2 :])
    return next(filter(None, found))[0].strip()


@pytest.mark.exhaustive
@pytest.mark.any_database
def test_real_documents_and_a_scan_are_found_by_a_phrase_from_their_middle(data, tesseract):
    folder = data / "texts"
    paths = sorted([*folder.glob("*.pdf"), *folder.glob("*.html"), *folder.glob("docx/*.docx")])
    files = [stored(path.name, path.read_bytes()) for path in paths]
    original = folder / "planalto_L13709.pdf"
    files.append(stored("scan.pdf", scan(original.read_bytes(), 12)))
    records = published(*map(act, range(1, len(files) + 1)))
    for record, file in zip(records, files, strict=True):
        holding(record, file)
    extract_pending()
    sync.catch_up()
    pages = [pages_of(file.sha256) for file in files]
    # The scan is searched for by what its original says.
    pages[-1] = [pages[paths.index(original)][12]]
    assert len(files) > 30
    for record, file, text in zip(records, files, pages, strict=True):
        phrase = phrase_from_the_middle("\n".join(text).splitlines())
        passage = results(f'q="{phrase}"&page_size=50').passages.get(record.pk)
        assert passage and phrase.lower() in passage.text.lower(), (file.name, phrase)
