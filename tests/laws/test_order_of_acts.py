from catalog.formats.lexml.record import Relationship
from catalog.laws.models import Law
from tests.support.catalog import CITY, law, published
from tests.support.searching import act, numbers, page_at, results


def test_one_days_acts_are_listed_by_number(council):
    published(act(1, on="2021"), *(act(number) for number in (9, 10, 100, 11)))
    assert numbers(results("sort=oldest")) == [9, 10, 11, 100, 1]
    assert numbers(results("sort=newest")) == [1, 100, 11, 10, 9]


def test_one_days_amendments_are_in_the_timeline_by_number(db, client):
    amended = f"urn:lex:{CITY}:municipal:lei:1990-01-10;7"
    links = (Relationship(amended, "altera"),)
    published(law(7, urn=amended), *(law(n, relationships=links) for n in (9, 10, 100, 11)))
    page = page_at(client, Law.objects.get(number="7").get_absolute_url())
    shown = [each.text_content().split()[-1] for each in page.cssselect(".timeline a")]
    assert shown[-4:] == ["9", "10", "11", "100"]
