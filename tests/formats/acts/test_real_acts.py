"""The figures of docs/accuracy.md. Run with `-s` to see them."""

import csv

import pytest
from lxml import etree

from catalog.formats.acts.lexml import write_act
from catalog.formats.acts.reading import read_act
from catalog.formats.documents.signatures import DOCX, HTML, PDF, XML
from tests.support.real_acts import anchored_and_found, files_in, given_back
from tests.support.shared import lexml_text_schema

pytestmark = pytest.mark.any_database
HALVES = pytest.mark.parametrize("half", [0, 1], ids=["development", "held-out"])


@pytest.fixture(scope="module")
def pages(data):
    return files_in(data / "texts/feira_de_santana_html.tar.xz")


@pytest.fixture(scope="module")
def bills(data):
    return files_in(data / "texts/senate_bills_lexml.tar.xz")


def assert_exports(act):
    lexml_text_schema().assertValid(etree.fromstring(write_act(act, "urn:lex:br").encode()))


@pytest.mark.exhaustive
@HALVES
def test_anchored_articles_are_found_without_their_anchors(pages, half):
    counts = [anchored_and_found(page) for _, page in pages[half::2]]
    anchored, extra = (
        sum(each) for each in zip(*((a.total(), (b - a).total()) for a, b in counts), strict=True)
    )
    found = sum((a & b).total() for a, b in counts)
    print(f"{len(counts)} pages: {found} of {anchored} found, and {extra} with no anchor")
    assert anchored > 11_000 and found >= anchored * 0.99 and extra <= anchored * 0.01


@pytest.mark.exhaustive
@HALVES
@pytest.mark.parametrize(("with_marks", "least"), [(True, 0.99), (False, 0.95)])
def test_flattened_bills_give_back_their_ids_and_words(bills, half, with_marks, least):
    pairs = [given_back(bill, with_marks) for _, bill in bills[half::2]]
    total = sum(len(expected) for expected, _ in pairs)
    named = sum(len(expected.keys() & found.keys()) for expected, found in pairs)
    whole = sum(found.get(n) == words for expected, found in pairs for n, words in expected.items())
    print(f"{len(pairs)} bills, {total} provisions: {named} ids, {whole} with the same words")
    assert total > 9000 and whole >= total * least


@pytest.mark.exhaustive
@pytest.mark.parametrize(("ending", "media_type"), [("html", HTML), ("pdf", PDF)])
def test_lei_13709_gives_the_listed_ids(data, ending, media_type):
    with (data / "texts/L13709_provisions.csv").open(encoding="utf-8") as file:
        listed = {row["urn"].partition("!")[2] for row in csv.DictReader(file)}
    act = read_act((data / f"texts/planalto_L13709.{ending}").read_bytes(), media_type)
    found = {each.id: each for each in act.provisions}
    assert listed - found.keys() == {"art55-3_cpt_inc5-2"}
    assert found.keys() - listed == {"art55-7_par1u"} and found["art55-7_par1u"].repealed
    assert_exports(act)


@pytest.mark.soak
def test_every_real_act_exports_as_valid_lexml(data, pages, bills):
    documents = [(path.name, path.read_bytes()) for path in (data / "texts/docx").iterdir()]
    for files, media_type in ((pages, HTML), (bills, XML), (documents, DOCX)):
        for _, content in files:
            assert_exports(read_act(content, media_type))
