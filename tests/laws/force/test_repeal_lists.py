"""Recording many repeals from a pasted list."""

import pytest
from lxml import html

from catalog.formats.urn import canonical
from catalog.laws.force.pasted_lists import read_list
from catalog.laws.models import Law
from catalog.profiles.terms import current_vocabulary
from catalog.records.models import Revision
from tests.support.admin_forms import form_values
from tests.support.catalog import CITY, law, published
from tests.support.searching import act, texts

PAGE = "/admin/laws/law/repeals/"
ARTICLE = """Art. 12. Revogam-se as disposições em contrário, em especial:
I - as Leis nº 1, 2 e 3/1990;
II - o art. 3º da Lei nº 4, de 4 de março de 1990;
III - a Lei nº 5/1990, alterada pela
Lei nº 6/1990; e
IV - a Lei nº 7/1990, exceto o seu art. 1º."""


@pytest.fixture
def clerk(council, editor_of):
    published(*(act(number, on="1990-03-04") for number in range(1, 10)), act(50, on="2020"))
    return editor_of(council.collection)


def preview(client, text, **more):
    return client.post(PAGE, form_values(client.get(PAGE)) | {"text": text} | more)


def sections(response):
    page = html.fromstring(response.text)
    found = {
        section.get("id"): [
            cell.split()[2].rstrip(",") for cell in texts(section, "td:nth-child(2)")
        ]
        for section in page.cssselect(".repeals section")
    }
    return found | ({"unread": texts(page, "#unread li")} if "unread" in found else {})


def confirm(client, response, **more):
    [button] = html.fromstring(response.text).cssselect("[name=record]")
    return client.post(PAGE, form_values(response) | {"record": button.get("value")} | more)


def undo(client):
    [run] = html.fromstring(client.get(PAGE).text).xpath("//button[@name='undo']/@value")
    assert client.post(PAGE, {"undo": run}).status_code == 302
    return run


def repealed():
    return sorted(map(int, Law.objects.filter(force="repealed").values_list("number", flat=True)))


@pytest.mark.parametrize(
    ("text", "whole"),
    [
        (ARTICLE, [1, 2, 3, 5]),
        ("Revogam-se as disposições em contrário, especialmente a Lei 1/90.", [1]),
        ("Art. 9º Ficam revogados o art. 2º da Lei 1/90 e as Leis 2/90 e 3/90.", [2, 3]),
        ("Lei 1/90 - Altera a Lei 2/80\nLei 3/90\tDispõe sobre feiras\nDecreto 4/90", [1, 3, 4]),
        ("Lei 1\nLei 2\nLei 3", [1, 2, 3]),
        ("Ficam revogados os seguintes dispositivos da Lei 1/90: a) o art. 1º; b) o art. 2º", []),
        ("Ficam revogados os artigos 1º e 2º das seguintes leis:\nLei 1/90;\nLei 2/90.", []),
        ("I - a Lei 1/90, que altera a Lei 2/80, e a Lei 3/90", [1]),
    ],
)
def test_only_what_a_text_repeals_whole_counts_as_that(db, text, whole):
    listed = read_list(text, canonical(f"urn:lex:{CITY}:municipal:lei"), current_vocabulary())
    assert [int(c.urn.numbers[0]) for c, name in listed if name == "revoga"] == whole


def test_a_repealing_article_is_previewed_recorded_and_undone(clerk, council, editor_of):
    repealing = Law.objects.get(number="50")
    assert "repeals/?act=" in clerk.get(repealing.admin_url).text
    assert PAGE in clerk.get("/admin/laws/law/").text
    shown = preview(clerk, ARTICLE, act=repealing.work)
    assert sections(shown) == {"found": ["1", "2", "3", "4", "5", "7"], "mentioned": ["6"]}
    assert repealed() == []
    assert confirm(clerk, shown).status_code == 302
    assert repealed() == [1, 2, 3, 5]
    assert repealing.relationships.filter(type="revoga.dispositivo").count() == 2
    assert "found" not in sections(preview(clerk, ARTICLE, act=repealing.work))

    run = Revision.objects.get(user=clerk.user).run
    assert editor_of(council.collection).post(PAGE, {"undo": run}).status_code == 404
    assert undo(clerk) == run and repealed() == [] and not repealing.relationships.exists()
    assert clerk.post(PAGE, {"undo": run}).status_code == 404


def test_with_no_repealing_act_each_gets_a_status(clerk):
    published(act(8, on="1991"), law(20, publisher=8))
    confirm(clerk, preview(clerk, "Lei 9/1990"))
    text = "Leis nº 1 e 9/1990\nLei 8\nLei 77/1990\nLei 20/2020\nart. 2º da Lei 3/1990\n123/1990"
    shown = preview(clerk, text.replace("\n123", ".\n123"))
    assert sections(shown) == {
        "found": ["1"],
        "already": ["9"],
        "ambiguous": ["8", "8"],
        "not-found": ["77"],
        "not-theirs": ["20"],
        "partial": ["3"],
        "unread": ["123/1990"],
    }
    ticked = html.fromstring(shown.text).xpath("//input[@name='chosen']/@value")[0]
    confirm(clerk, shown, chosen=ticked)
    assert repealed() == [1, 8, 9]
    assert Law.objects.get(number="8", legal_status="Revogada").year == 1991


def test_hundreds_are_one_run(clerk):
    published(*(act(number, on="1995") for number in range(100, 400)))
    confirm(clerk, preview(clerk, "\r\n".join(f"Lei nº {n}/1995" for n in range(100, 400))))
    assert repealed() == list(range(100, 400))
    undo(clerk)
    assert repealed() == []


def test_nothing_is_recorded_that_was_not_previewed(clerk):
    answer = confirm(clerk, preview(clerk, "Lei 1/1990"), text="Lei 2/1990")
    assert "changed since the preview" in answer.text and repealed() == []


def test_the_repealing_act_is_ones_own_and_its_profile_holds(clerk):
    other, _bill, _decree = published(
        law(20, publisher=8),
        act(21, type="projeto.lei"),
        law(22, urn=f"urn:lex:{CITY}:municipal:decreto:1990;22", publisher=8),
    )
    for record, reason in ((other, "not a published act of your"), (_bill, "proposal is not law")):
        assert reason in preview(clerk, "Lei 1/1990", act=record.data.urn).text
    own = Law.objects.get(number="50").work
    shown = preview(clerk, "Decreto 22/1990\nLei 50/2020\nLei 77/1990", act=own)
    assert sections(shown) == {"not-theirs": ["22"], "no-act": ["50"], "not-found": ["77"]}
    confirm(clerk, shown, chosen=html.fromstring(shown.text).xpath("//*[@name='chosen']/@value"))
    published(act(77, on="1990-12-01"))
    assert repealed() == [77]
