"""What happened to this law."""

from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import html

from catalog.formats.lexml.record import Relationship
from catalog.records.submissions import Origin
from catalog.records.write.curation import withdraw
from tests.support.catalog import CITY, law, published


def name(number, date="2020-03-04"):
    return f"urn:lex:{CITY}:municipal:lei:{date};{number}"


def stating(number, *links, date="2020-03-04"):
    stated = tuple(Relationship(target, kind) for kind, target in links)
    return law(number, urn=name(number, date), relationships=stated)


def page_of(client, record):
    return html.fromstring(client.get(record.get_absolute_url()).text).find(".//article")


def texts(nodes):
    return [" ".join(node.text_content().split()) for node in nodes]


def field(page, label):
    return texts(page.xpath(f".//dt[.='{label}']/following-sibling::dd[1]//li"))


def test_a_relationship_reads_both_ways_and_comes_alive(client, db):
    [amending] = published(stating(2, ("altera", name(1, "2020") + "!art5_par2")))
    page = page_of(client, amending)
    assert field(page, "Amends") == ["Lei nº 1, de 2020 (not in this catalog) art. 5º, § 2º"]
    amended, _ = published(law(1), law(10))
    assert page_of(client, amending).xpath(".//a[.='Lei nº 1']/@href") == [
        f"/urn/{name(1)}!art5_par2"
    ]
    assert field(page_of(client, amended), "Amended by") == ["Lei nº 2 art. 5º, § 2º"]


def test_only_a_whole_live_and_certain_repeal_is_a_notice(client, db):
    whole, part, annulled, vague, _, repealing = published(
        *(law(number) for number in (1, 2, 3, 4)),
        law(4, urn=name(4, "2020-12-01")),
        stating(
            9,
            ("revoga", name(1)),
            ("revoga", name(2) + "!art1"),
            ("declara.inconstitucional", name(3)),
            ("revoga", name(4, "2020")),
        ),
    )
    notices = [
        texts(page_of(client, r).find_class("grave")) for r in (whole, part, annulled, vague)
    ]
    assert notices == [["Repealed by Lei nº 9"], [], ["Declared unconstitutional by Lei nº 9"], []]
    assert field(page_of(client, part), "Has a provision repealed by") == ["Lei nº 9 art. 1º"]
    assert field(page_of(client, vague), "Mentioned in") == ["Lei nº 9"]
    withdraw([repealing], Origin("admin"))
    assert "Lei nº 9" not in page_of(client, whole).text_content()


def test_the_timeline_orders_versions_and_changes(client, db):
    first, *_ = published(
        law(1, urn=name(1) + "@versao.original"),
        stating(3, ("revoga", name(1)), date="2023"),
        law(1, urn=name(1) + "@2021-05-02;alteracao;2021-05-02"),
        stating(2, ("altera", name(1)), date="2021-05-01"),
        law(1, urn=name(1) + ";anexo.1"),
    )
    page = page_of(client, first)
    assert texts(page.find_class("timeline")[0]) == [
        "4 de março de 2020 Original text",
        "1º de maio de 2021 Amended by Lei nº 2 Dispõe sobre a feira livre.",
        "2 de maio de 2021 Version of 2021-05-02, alteração latest known",
        "2023 Repealed by Lei nº 3 Dispõe sobre a feira livre.",
    ]
    assert field(page, "Act, annexes and errata") == ["Lei nº 1 anexo.1 Repealed"]


def test_the_whole_line_of_succession_is_shown_even_in_a_cycle(client, db):
    def line(record):
        return texts(page_of(client, record).find_class("timeline")[-1])

    records = published(*(stating(n, ("sucessor.logico.de", name(n - 1))) for n in (2, 3, 4, 5)))
    later = [f"Lei nº {number}" for number in (2, 3, 4, 5)]
    assert line(records[1])[1:] == later and "not in this catalog" in line(records[1])[0]
    published(stating(1, ("sucessor.logico.de", name(5)), ("altera", name(1))))
    assert sorted(line(records[1])) == ["Lei nº 1", *later]


def test_more_relationships_cost_no_more_queries(client, db):
    def queries(numbers):
        published(*(stating(number, ("altera", name(1))) for number in numbers))
        [record] = published(stating(1, *(("referencia", name(n)) for n in numbers)))
        with CaptureQueriesContext(connection) as made:
            page_of(client, record)
        return sum("profiles_term" not in each["sql"] for each in made)

    assert queries(range(2, 4)) == queries(range(4, 40))
