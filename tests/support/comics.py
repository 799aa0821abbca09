"""Comics and collectors for tests."""

import csv
from collections import defaultdict

import pytest
from lxml import etree

from catalog.comics.collectors import enrol
from catalog.comics.formats.record import ComicRecord, Credit
from catalog.records.models import Record
from tests.support.catalog import published

USUAL = {"publishers": ("Panini",), "date": "2017", "languages": ("por",)}
DEFAULTS = ("--default=publisher=Panini", "--default=date=2017", "--default=language=pt")
# Every field, and values that a careless writer or reader would break.
FULL = ComicRecord(
    title="=Batman, 12 & <Robin>",
    subtitle="Ano Um: o início",
    other_titles=("Year One; Part 1",),
    volume="3",
    number="-1",
    publishers=("Panini", "DC Comics, Inc."),
    date="1987-02-03",
    date_presumed=True,
    languages=("por", "fre"),
    country="bra",
    isbns=("9788573515473", "8533610610"),
    pages=48,
    height=27.5,
    colour="p&b",
    characters=("Huguinho, Zezinho e Luisinho",),
    credits=(
        Credit("aut", forename="Frank", surname="Miller"),
        Credit("ill", "John Romita, Jr."),
        Credit("cll", "Estúdio Lua, Sol e Mar"),
        Credit("trl", forename="Jotapê", surname="Martins"),
    ),
    rights=("© 1987 DC Comics.",),
    notes=("Capa dura | edição especial.", "+ pôster"),
)


def comic(title="Batman", number="12", **parts):
    return ComicRecord(title=title, number=number, **USUAL | parts)


def shelve(collector, *contents):
    return published(*contents, kind="comic", collection=collector.collection)


def rendition(record, prefix):
    return record.renditions.get(prefix=prefix).metadata


def dublin_core(record):
    elements = defaultdict(list)
    for node in etree.fromstring(rendition(record, "oai_dc")):
        elements[etree.QName(node).localname].append(node.text)
    return dict(elements)


def stored():
    return list(Record.objects.filter(kind="comic").order_by("pk"))


def sheet(folder, *rows, name="lista.csv", encoding="utf-8", delimiter=","):
    with (folder / name).open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    return folder / name


@pytest.fixture
def lia(db):
    return enrol("Lia")


@pytest.fixture
def bento(db):
    return enrol("Bento")
