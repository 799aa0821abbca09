"""A table export says what it leaves out."""

import io

import pytest
from django.core.management import call_command
from msgspec.structs import replace

from catalog.comics.formats.record import ComicRecord, Holder
from catalog.formats.lexml.record import Item, Relationship, Text
from catalog.imports import omissions
from catalog.records.models import Door
from catalog.records.submissions import Origin, Submission
from catalog.records.write.publishing import publish
from catalog.theses.formats import record as thesis
from tests.support.catalog import CITY, law, published

PLAIN = thesis.ThesisRecord((thesis.Text("As marés da baía"),), (thesis.Person("Ana Sá"),))
REPEALS = (Relationship(f"urn:lex:{CITY}:municipal:lei:2019-01-02;9", "revoga"),)


@pytest.fixture
def said(db, tmp_path):
    def export(kind, form="csv"):
        errors = io.StringIO()
        path = tmp_path / "out.file"
        call_command("export", "--kind", kind, "--format", form, "-o", path, stderr=errors)
        return errors.getvalue().splitlines()[1:]

    return export


def test_nothing_is_said_when_nothing_is_lost(said):
    published(law())
    published(PLAIN, kind="thesis")
    comic = ComicRecord("Tatu", number="1", publishers=("Toca",), date="1999", languages=("por",))
    published(replace(comic, holder=Holder("Ana")), kind="comic")
    assert said("law") == said("thesis") == said("comic") == []


@pytest.mark.parametrize("form", ["csv", "tsv", "xlsx", "json"])
def test_laws(said, form):
    texts = (Text("Ementa", "Uma."), Text("Ementa", "One.", "en"), Text("DoutrinaAutor", "Sá"))
    items = (Item("https://camara.example.org/3", 7, pages=4),)
    published(law(1, relationships=REPEALS), law(2, relationships=REPEALS, texts=texts))
    published(law(3, items=items), law(4))
    assert said("law", form) == [
        "The table leaves out:",
        "  relationships (2 records)",
        "  DoutrinaAutor (1 record)",
        "  further Ementa (1 record)",
        "  items: pages (1 record)",
        "--format xml keeps all of these.",
    ]
    assert said("law", "xml") == []


def test_what_xml_loses_too_is_named(said):
    author = thesis.Person("Ana Sá", affiliations=(thesis.Organisation("Escola do Brejo"),))
    rich = replace(
        PLAIN,
        authors=(replace(author, lattes="http://lattes.cnpq.br/1"),),
        funders=(thesis.Organisation("Fundação do Brejo"),),
        extras=(thesis.Extra("note", "Uma nota"),),
    )
    published(rich, kind="thesis")
    assert said("thesis")[1:] == [
        "  authors: affiliations (1 record), lattes (1 record)",
        "  extras (1 record)",
        "  funders (1 record)",
        "--format xml keeps these, except extras.",
        "`acervo backup` keeps all of them.",
    ]


def test_withdrawn_records_are_counted(said):
    gone, _ = published(law(1, relationships=REPEALS), law(2))
    publish([Submission("law", identifier=gone.identifier, delete=True)], Origin(Door.FILE))
    assert said("law") == ["1 withdrawn record is left out. --format xml lists withdrawals."]


def test_a_big_export_reads_back_a_sample_and_every_new_shape(said, monkeypatch):
    monkeypatch.setattr(omissions, "READ_ALL_UP_TO", 5)
    rows, read_back = [], omissions.Omissions._read_back
    monkeypatch.setattr(
        omissions.Omissions, "_read_back", lambda *given: rows.append(1) or read_back(*given)
    )
    published(*(law(number, relationships=REPEALS) for number in range(1, 51)))
    published(law(51, texts=(Text("Catalogo", "Feiras"),)))
    assert said("law")[1:3] == ["  relationships (about 50 records)", "  Catalogo (1 record)"]
    assert len(rows) < 20
