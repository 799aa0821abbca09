"""A document stored under one of its names is found by the other."""

import pytest

from catalog.formats.lexml.naming import build_urn
from catalog.formats.lexml.record import Relationship, Text
from catalog.formats.urn import Urn
from catalog.laws import suggesting
from catalog.laws.relations import Links
from catalog.laws.works import Works
from catalog.profiles.terms import current_vocabulary
from resolver.resolution.lookup import look_up
from tests.support.catalog import CITY, law, published

HOUSE, SENATE = "urn:lex:br:camara.deputados", "urn:lex:br:senado.federal"
LAW = f"urn:lex:{CITY}:municipal:lei:2019"
ANVISA = "urn:lex:br:agencia.nacional.vigilancia.sanitaria"
# Two names, and a citation.
PAIRS = [
    (f"{HOUSE}:projeto.lei:2019;7", f"{HOUSE}:projeto.lei;pl:2019;7", "PL 7/2019"),
    (f"{SENATE}:projeto.lei:2009;7", f"{SENATE}:projeto.lei;pls:2009;7", "PLS 7/2009"),
    (f"{HOUSE}:prc:2019;7", f"{HOUSE}:projeto.resolucao;prc:2019;7", "PRC 7/2019"),
    (
        f"{HOUSE}:proposta.emenda.constitucional:2019;7",
        f"{HOUSE}:proposta.emenda.constitucional;pec:2019;7",
        "PEC 7/2019",
    ),
    (f"{LAW};2133a", f"{LAW};2133-a", "Lei 2133A/2019"),
    (f"{LAW};2.133a", f"{LAW};2133-a", "Lei 2.133-A/2019"),
    (
        "urn:lex:br:anvisa:rdc:2019;7",
        f"{ANVISA}:resolucao.diretoria.colegiada:2019;7",
        "RDC 7/2019",
    ),
    ("urn:lex:br:anvisa:re:2019;7", f"{ANVISA}:resolucao.especifica:2019;7", "Resolução RE 7/2019"),
]
BOTH_WAYS = [*PAIRS, *((other, one, citation) for one, other, citation in PAIRS)]


def works_found(text):
    return [each.work for each in look_up(text).laws]


@pytest.mark.parametrize(("stored", "other", "citation"), BOTH_WAYS)
def test_either_name_finds_it(db, client, stored, other, citation):
    amending = f"urn:lex:{CITY}:municipal:lei:2020;1"
    mentioning = f"urn:lex:{CITY}:municipal:lei:2020;2"
    published(
        law(urn=amending, relationships=(Relationship(other, "altera"),)),
        law(urn=mentioning, texts=(Text("Ementa", f"Trata do {citation}."),)),
    )
    suggesting.catch_up()
    [record] = published(law(urn=stored))

    assert look_up(other).match == "exact"
    assert works_found(other) == works_found(citation) == [stored]
    for text in (other, citation):
        first = client.get("/api/v1/search", {"q": text}).json()["results"][0]
        assert first["identifier"] == record.identifier
    links = Links(Urn.parse(stored), Works())
    assert [str(link.urn) for link in links.incoming()["altera"]] == [amending]
    [outgoing] = Links(Urn.parse(amending), Works()).outgoing()["altera"]
    assert str(outgoing.urn) == stored
    # In a city's ementa, a bill that any house may have is the council's own.
    is_the_councils = citation.startswith("PL ")
    assert [str(link.urn) for link in links.mentions()] == [mentioning] * (not is_the_councils)


def test_two_series_of_bills_stay_apart(db):
    own, received = f"{SENATE}:projeto.lei;pls:2009;7", f"{SENATE}:projeto.lei;plc:2009;7"
    published(law(urn=own), law(urn=received))
    assert works_found(own) == works_found("PLS 7/2009") == [own]
    either = look_up(f"{SENATE}:projeto.lei:2009;7")
    assert (either.match, len(either.laws)) == ("partial", 2)


def test_a_name_that_is_stored_finds_only_its_own_record(db):
    names = [f"{LAW};2133", f"{LAW};2133a", f"{LAW};2133-a"]
    published(*(law(urn=name) for name in names))
    assert [works_found(name) for name in names] == [[name] for name in names]


def test_a_sumula_with_no_court_is_any_courts(db):
    names = [f"urn:lex:br:{court}:sumula:1990;7" for court in ("stf", "superior.tribunal.justica")]
    published(*(law(urn=name) for name in names))
    assert sorted(works_found("urn:lex:br:tribunal:sumula:7")) == names
    assert sorted(works_found("Súmula 7")) == names


@pytest.mark.parametrize(
    ("place", "body", "act_type", "citation"),
    [
        ("Brasil", "Anvisa", "RDC", "Resolução - RDC nº 7/2019"),
        ("Brasil", "ANEEL", "Resolução Normativa", "REN ANEEL 7/2019"),
        ("Brasil", "GM/MS", "PRT", "Portaria nº 7/GM/MS, de 2019"),
        ("Brasil", "SVS", "Portaria", "Portaria SVS/MS 7/2019"),
        ("Brasil", "MS, MEC", "Portaria Interministerial", "Portaria Interministerial MEC/MS 7/19"),
        ("Brasil", "SLTI/MPOG", "IN", "IN SLTI/MPOG 7/2019"),
        ("Bahia", "SEFAZ/BA", "Portaria", "Portaria SEFAZ/BA 7/2019"),
        ("Brasil", "Câmara dos Deputados", "PL", "PL 7/2019"),
        ("Brasil", "Câmara dos Deputados", "RIC", "Requerimento de Informação nº 7/2019"),
    ],
)
def test_a_citation_finds_the_act_as_a_list_names_it(db, place, body, act_type, citation):
    row = {"locality": place, "authority": body, "type": act_type, "year": "2019", "number": "7"}
    name = str(build_urn(row, current_vocabulary(), [])[0])
    published(law(urn=name))
    assert works_found(citation) == [name]
