"""Each behaviour of LexML Parte 5, 2.3 to 2.5, and citations in place of URNs."""

import csv

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.formats.lexml.record import Item, Relationship, Text
from catalog.formats.urn import canonical
from catalog.laws.models import Law
from catalog.records.submissions import Origin
from catalog.records.write.curation import withdraw
from resolver.resolution.lookup import look_up, records_named
from tests.support.catalog import CITY, law, published

CDC = "br:federal:lei:1990-09-11;8078"
ORIGINAL = f"{CDC}@1991-03-11;publicacao;1990-09-12~texto;pt-br"
AMENDED = f"{CDC}@1993-05-22;alteracao;1993-05-22~texto;pt-br"
ENGLISH = f"{CDC}@1993-05-22;alteracao;1993-05-22~texto;en"
ARTICLE = f"{AMENDED}!art5"
RANGE = f"{AMENDED}![art10,art20]"
ERRATUM = f"{CDC};retificacao.1"
RULING = "br:supremo.tribunal.federal;turma.1:acordao;re:2000-06-13;807,4818003"
JOINT = "br:controladoria.geral.uniao,ministerio.fazenda:portaria;interministerial:2011-11-24;507"
PENHA = "br:federal:lei:2006-08-07;11340"
STATE = "br;sao.paulo:estadual:lei:2000-06-13;10"
ANNEX = f"{STATE};anexo.1,tabela.taxas"
LOCAL, NAMESAKE = f"{CITY}:municipal:lei:2000;10", f"{CITY}:municipal:lei:1951;10"
OLD_CODE = "br:federal:lei:1916-01-01;3071"
GAZETTE = "br:imprensa.nacional:publicacao.oficial;diario.oficial.uniao;secao.1:1997-07-17;222"
VERSIONS = [AMENDED, ENGLISH, ORIGINAL]


def named(name, **parts):
    return law(urn=f"urn:lex:{name}", **parts)


@pytest.fixture
def shelf(db):
    plain = [ORIGINAL, AMENDED, ENGLISH, ARTICLE, RANGE, ERRATUM, RULING, JOINT, PENHA, ANNEX]
    alias = Relationship("urn:lex:br;sao.paulo:estadual:ato:2000-06-13;77", "equivalente.a")
    published(
        *map(named, [*plain, NAMESAKE, OLD_CODE]),
        named(STATE, relationships=(alias,)),
        named(LOCAL, texts=(Text("Apelido", "Lei do Silêncio"),)),
        named(GAZETTE, items=(Item("https://dou.example.org/222?p=${pagina}", 7, pages=80),)),
    )


CASES = [
    # Normalisation.
    (f"URN:LEX:{PENHA.upper()}", "exact", [PENHA]),
    ("urn%3Alex%3Abr%3Afederal%3Alei%3A2006-08-07%3B11340", "exact", [PENHA]),
    (" https://portal.example.org/urn/urn:lex:br:federal:lei:2006-08-07;11.340 ", "exact", [PENHA]),
    ("urn:lex:br;São Paulo:estadual:Lei Ordinária:2000-06-13;10", "exact", [STATE]),
    ("urn:lex:br;sp:estadual:lei:2000-06-13;10", "exact", [STATE]),
    ("urn:lex:br:stf;turma.1:acordao;re:2000-06-13;4818003,807", "exact", [RULING]),
    (
        "urn:lex:br:ministerio.fazenda,cgu:portaria;interministerial:2011-11-24;507",
        "exact",
        [JOINT],
    ),
    (f"https://portal.example.org/urn/urn:lex:{PENHA}?from=list#top", "exact", [PENHA]),
    (f"urn:lex:{PENHA}.", "exact", [PENHA]),
    # A work, a version, a fragment.
    (f"urn:lex:{CDC}", "exact", VERSIONS),
    (f"urn:lex:{AMENDED}", "exact", [AMENDED]),
    (f"urn:lex:{CDC}@1993-05-22", "exact", [AMENDED, ENGLISH]),
    (f"urn:lex:{CDC}@versao.original", "exact", [ORIGINAL]),
    (f"urn:lex:{ARTICLE}", "exact", [ARTICLE]),
    (f"urn:lex:{CDC}!art5", "exact", [ARTICLE]),
    (f"urn:lex:{CDC}!art12-2", "exact", [RANGE]),
    # A level up.
    (f"urn:lex:{CDC}!art5_par2", "broader", [ARTICLE]),
    (f"urn:lex:{AMENDED}!art2", "broader", [AMENDED]),
    (f"urn:lex:{CDC}!art100", "broader", VERSIONS),
    (f"urn:lex:{CDC}@2005-01-01!art2", "broader", VERSIONS),
    (f"urn:lex:{CDC}~imagem", "broader", VERSIONS),
    (f"urn:lex:{CDC};anexo.9", "broader", VERSIONS),
    # Field by field.
    ("urn:lex:br;sao.paulo:estadual:lei:2000;10", "partial", [STATE]),
    ("urn:lex:br;sao.paulo:estadual:lei:2000-06;10", "partial", [STATE]),
    ("urn:lex:br;sao.paulo:estadual:lei:2000-06-13", "partial", [STATE]),
    ("urn:lex:br:federal:lei:11340", "partial", [PENHA]),
    ("urn:lex:br:stf:acordao:2000;4818003", "partial", [RULING]),
    ("urn:lex:br:stf:acordao:2000-06", "partial", [RULING]),
    ("urn:lex:br:cgu:portaria:507", "partial", [JOINT]),
    ("urn:lex:br:federal:lei:lei.maria.penha", "partial", [PENHA]),
    (f"urn:lex:{CITY}:municipal:lei:lei.silencio", "partial", [LOCAL]),
    (f"urn:lex:{CITY}:municipal:lei:2000-03-01;10", "partial", [LOCAL]),
    (f"urn:lex:{CITY}:municipal:lei:10", "partial", [LOCAL, NAMESAKE]),
    ("urn:lex:br;ba:municipal:lei:2000;10", "partial", [LOCAL]),
    ("urn:lex:br:federal:lei:1990;807", "none", []),
    ("urn:lex:br:federal:lei:1990-09-12;8078", "none", []),
    ("urn:lex:br:federal:lei.complementar:1990;8078", "none", []),
    ("urn:lex:br:federal:lei:2000;10", "none", []),
    ("urn:lex:br:federal:lei:lei.silencio;anexo.1@2000", "broader", [LOCAL]),
    # The extended service.
    (f"urn:lex:{CDC}@versao.vigente.em;1993-05-21", "exact", [ORIGINAL]),
    (f"urn:lex:{CDC}@versao.vigente.em;1993-05-22", "exact", [AMENDED, ENGLISH]),
    (f"urn:lex:{CDC}@versao.vigente.em;2001-05-01~texto;en", "exact", [ENGLISH]),
    (f"urn:lex:{CDC}@versao.vigente.em;1990-12-01", "broader", VERSIONS),
    ("urn:lex:br;sp:estadual:ato:2000-06-13;77", "exact", [STATE]),
    ("urn:lex:br;sp:estadual:ato:2000;77", "partial", [STATE]),
    (f"urn:lex:{ERRATUM}", "exact", [ERRATUM]),
    (f"urn:lex:{STATE};anexo.1", "partial", [ANNEX]),
    (f"urn:lex:{GAZETTE}!pag16", "exact", [GAZETTE]),
    (f"urn:lex:{GAZETTE}!pag81", "broader", [GAZETTE]),
    # Citations.
    ("Lei nº 11.340, de 7 de agosto de 2006", "exact", [PENHA]),
    ("lei 8078/90", "partial", VERSIONS),
    ("art. 5º do CDC", "exact", [ARTICLE]),
    ("cdc", "exact", VERSIONS),
    ("Lei 3.071/16", "partial", [OLD_CODE]),
    ("Lei 10/2000", "partial", [STATE, LOCAL]),
    ("Lei Federal 10/2000", "none", []),
    ("Lei municipal 10/2000", "partial", [LOCAL]),
    ("Lei 10/2000 do Município de Feira de Santana", "exact", [LOCAL]),
    ("Lei 10/2000 do Município de Ilhéus", "none", []),
    ("Anexo I da Lei Estadual 10/2000 (SP)", "partial", [ANNEX]),
    ("Portaria 507/2011", "partial", [JOINT]),
    ("lei do silencio", "partial", [LOCAL]),
    ("comentários à Lei 8.078/90", "none", []),
    ("807", "none", []),
    ("\0 urn:lex:", "none", []),
]


def test_names_resolve_as_the_standard_says(shelf):
    def outcome(text):
        found = look_up(text)
        assert found.match in ("exact", "none") or found.notices
        return text, found.match, [each.urn.removeprefix("urn:lex:") for each in found.laws]

    assert [outcome(text) for text, *_ in CASES] == CASES


def test_a_context_keeps_a_citation_in_its_jurisdiction(shelf):
    found = look_up("Lei 10/00", canonical(f"urn:lex:{NAMESAKE}"))
    assert (found.match, [each.urn for each in found.laws]) == ("exact", [f"urn:lex:{LOCAL}"])


def test_an_unqualified_citation_shows_the_federal_act_first_and_the_others_too(db):
    local, federal = published(law(5), named("br:federal:lei:2020-08-01;5"))
    assert records_named("Lei 5/2020") == [federal.pk, local.pk]
    assert records_named("Lei 5, de 1º de agosto de 2020") == [federal.pk]


def test_nothing_is_in_force_after_its_repeal(db):
    repeal = Relationship(f"urn:lex:{CDC}", "revoga")
    published(named(ORIGINAL), named(PENHA, relationships=(repeal,)))
    before, after = (look_up(f"urn:lex:{CDC}@versao.vigente.em;{y}-01-01") for y in (2006, 2007))
    assert (before.match, after.match) == ("exact", "broader")
    assert "repealed" in after.notices[-1]


def test_only_live_records_are_named(db):
    [record] = published(law(5))
    assert records_named("Lei 5/2020") == [record.pk]
    withdraw([record], Origin("admin"))
    assert records_named("Lei 5/2020") == []


def test_look_ups_and_pages_read_indexes(shelf, client):
    with CaptureQueriesContext(connection) as queries:
        for text, *_ in CASES:
            look_up(text)
        assert client.get(f"/urn/urn:lex:{STATE}").status_code == 200
    is_sqlite = connection.vendor == "sqlite"
    with connection.cursor() as cursor:
        if not is_sqlite:
            cursor.execute("SET LOCAL enable_seqscan = off")
        for sql in {query["sql"] for query in queries if "laws_law" in query["sql"]}:
            cursor.execute(f"EXPLAIN {'QUERY PLAN ' * is_sqlite}{sql}")
            plan = str(cursor.fetchall())
            assert "SCAN " not in plan and "Seq Scan" not in plan, (sql, plan)


@pytest.mark.exhaustive
@pytest.mark.any_database
def test_portal_urns_resolve_to_themselves(acervo, data):
    path = data / "lexml/legislation/portal_urn_title.csv"
    acervo("import", path, "--kind", "law", "--collection", "portal", "--extend-profile")
    ids = dict(Law.objects.values_list("urn", "pk"))
    with path.open(encoding="utf-8") as file:
        names = [row["urn"] for row in csv.DictReader(file)]
    assert len(names) == 889
    for name in names:
        urn = canonical(name)
        found = look_up(name)
        assert (found.match, [each.pk for each in found.laws]) == ("exact", [ids[str(urn)]])
        assert ids[str(urn)] in records_named(name.replace(f":{urn.dates}", f":{urn.year}", 1))
