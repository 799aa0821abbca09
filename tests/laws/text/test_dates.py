"""The page and REST on a date, with the changes that were accepted and those that were not."""

import pytest

from catalog.laws.amending.deciding import accept_certain
from catalog.laws.amending.models import SuggestedChange
from tests.laws.text.test_reading import URN, shown
from tests.support.catalog import CITY, law
from tests.support.texts import law_with

AMENDER = f"urn:lex:{CITY}:municipal:lei:2022-06-10;2"
OLD, NEW = "A taxa é de dez reais.", "A taxa é de vinte reais."
AMENDING = f"""LEI Nº 2, DE 10 DE JUNHO DE 2022
Art. 1º O art. 1º da Lei nº 1/2020 passa a vigorar com a seguinte redação:
“Art. 1º {NEW}” (NR)
Art. 2º A Lei nº 1/2020 passa a vigorar acrescida do seguinte art. 1º-A:
“Art. 1º-A. A taxa é mensal.”
Art. 3º Fica revogado o art. 2º da Lei nº 1/2020.
Art. 4º Fica substituída, no art. 3º da Lei nº 1/2020, a expressão “cem” por “mil”.
Art. 5º Esta Lei entra em vigor na data de sua publicação."""


@pytest.fixture
def path(public_site, council, admin_user):
    record = law_with(f"Art. 1º {OLD}\nArt. 2º Há isenção.\nArt. 3º A multa é de cem reais.")
    law_with(AMENDING, law(2, urn=AMENDER))
    assert accept_certain(SuggestedChange.objects.values_list("pk", flat=True), admin_user) == 3
    return record.get_absolute_url()


def first_article(page):
    return page.xpath("string(//*[@id='art1_cpt']/p[1])").removeprefix("Art. 1º ")


def test_the_page_is_current_and_says_what_changed_it(client, path):
    page = shown(client, path)
    about = page.find_class("edition")[0]
    assert first_article(page) == NEW
    assert "not the official publication" in about.text_content()
    assert page.xpath("string(//*[@id='art1_cpt']//del)").endswith(OLD)
    credits = [each.text_content() for each in page.find_class("changed")]
    verbs = ("Reworded", "Inserted", "Repealed")
    assert credits == [
        *(f"{verb} by Lei nº 2, 06/10/2022 (approximate)." for verb in verbs),
        "A change was not applied.",
    ]
    assert page.xpath("//*[@id='not-applied']//a/@href") == [f"/urn/{AMENDER}!art4_cpt"]

    def follow(words):
        return shown(client, about.xpath(f".//a[.='{words}']/@href")[0])

    original = follow("Original text")
    assert (first_article(original), original.find_class("changed")) == (OLD, [])
    compared = follow("what changed")
    assert compared.xpath("//ins/text()") == ["vinte ", "A taxa é mensal."]
    assert compared.xpath("//del/text()") == ["dez ", "Há isenção."]


def test_every_route_gives_the_text_on_a_date(client, path):
    for day, words, match in [("2022-06-09", OLD, "broader"), ("2022-06-10", NEW, "exact")]:
        for address in (f"{path}?date={day}", f"/urn/{URN}@versao.vigente.em;{day}"):
            assert first_article(shown(client, address)) == words
        rest = client.get("/api/v1/text", {"urn": URN, "date": day}).json()["provisions"]
        repealed = {each["id"]: each["repealed"] for each in rest}
        assert (rest[1]["text"], repealed["art2_cpt"]) == (words, words == NEW)
        exported = client.get(path.replace("records", "texts") + f".xml?date={day}")
        assert words in exported.text
        inserted = client.get("/api/v1/resolve", {"q": f"{URN}!art1-1", "date": day})
        assert inserted.json()["match"] == match
    assert "no such date" in shown(client, f"{path}?date=31/02/2022").text_content()
    assert "later than that date" in shown(client, f"{path}?date=1999").text_content()
