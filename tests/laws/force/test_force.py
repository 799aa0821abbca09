"""An act's force follows from what the catalog holds, and shows wherever the act is named."""

import csv
import io
import json
import random

import pytest
from django.db import connection
from django.db.models import QuerySet
from django.test.utils import CaptureQueriesContext

from catalog.formats import attachments
from catalog.formats.lexml.record import Relationship, Text
from catalog.laws import suggesting
from catalog.laws.fields import FIELDS
from catalog.laws.models import Law, Repeal
from catalog.records import jobs
from catalog.records.models import Collection, Crosswalk, Door
from catalog.records.submissions import Origin
from catalog.records.write.curation import restore, withdraw
from catalog.records.write.refreshing import refresh_outdated
from catalog.relationships.models import Suggestion
from tests.support.catalog import CITY, law, published, submit
from tests.support.searching import act, facet, numbers, page_at, results, texts
from tests.support.texts import law_with

pytestmark = pytest.mark.django_db


def name(number, date="2020-03-04", act_type="lei"):
    return f"urn:lex:{CITY}:municipal:{act_type}:{date};{number}"


def repealing(number, *targets, how="revoga", **parts):
    return law(number, relationships=tuple(Relationship(t, how) for t in targets), **parts)


def forces():
    return dict(Law.objects.filter(status="live").values_list("number", "force"))


def accept_all():
    suggesting.catch_up()
    origin = Origin(Door.ADMIN, extend_profile=True)
    assert {o.result for o in suggesting.accept(Suggestion.objects.all(), origin)} == {"updated"}


@pytest.mark.parametrize("order", [1, -1])
def test_any_name_of_the_target_counts_whichever_act_arrives_first(order):
    state = "urn:lex:br;bahia:estadual:lei:2001;5"
    targets = [
        law(1),
        law(2),
        law(3, urn=name("3-a")),
        law(4, texts=(Text("Apelido", "Código de Feiras"),)),
        law(5, urn=state),
        repealing(6, name(60), how="equivalente.a"),
        law(7, urn=name(7) + ";anexo.1"),
        law(7),
    ]
    names = [
        name(1, "2020"),
        name("02", act_type="lei.ordinaria"),
        name("3a"),
        name("codigo.feiras"),
        state.replace("bahia", "ba"),
        name(60),
        name(7),
    ]
    for content in [*targets, repealing(9, *names)][::order]:
        published(content)
    assert list(Law.objects.exclude(force="repealed").values_list("number", flat=True)) == ["9"]


def test_a_repeal_comes_and_goes_with_its_act_and_moves_no_datestamp(set_time):
    set_time("2021-01-01T00:00:00")
    [old] = published(law(1))
    set_time("2022-01-01T00:00:00")
    [new] = published(repealing(2, name(1)))
    assert numbers(results("force=repealed")) == [1]
    withdraw([new], Origin(Door.ADMIN))
    assert forces() == {"1": "in-force"} and numbers(results("force=repealed")) == []
    restore([new], Origin(Door.ADMIN))
    assert forces()["1"] == "repealed"
    published(law(2), identifier=new.identifier)
    assert facet(results(""), "force") == {"in-force": 2}
    assert Law.objects.get(pk=old.pk).datestamp == old.datestamp


def test_a_harvested_act_repeals_too():
    published(law(1))
    mirror = Collection.objects.create(slug="mirror", name="Mirror", mirrored=True)
    submit(repealing(2, name(1)), collection=mirror, origin=Origin(Door.HARVEST, mirror=True))
    assert forces() == {"1": "repealed", "2": "in-force"}


def test_what_is_no_repeal():
    published(
        *map(law, (1, 2, 3, 4)),
        repealing(5, name(1) + "!art2", name(5)),
        repealing(6, name(2), how="revoga.dispositivo"),
        repealing(7, name(3), urn=name(7, act_type="projeto.lei")),
        repealing(8, name(4), how="declara.inconstitucional", urn=name(8, act_type="acordao")),
    )
    ended = {number: force for number, force in forces().items() if force != "in-force"}
    assert ended == {"4": "expired", "7": "proposed", "8": ""}


def test_a_namesake_makes_a_repeal_doubtful_until_it_is_renumbered():
    first, _ = published(law(1), repealing(9, name(1, "2020")))
    [namesake] = published(law(1, urn=name(1, "2020-12-01")))
    assert not Law.objects.filter(force="repealed")
    published(law(2), identifier=namesake.identifier)
    assert Law.objects.get(force="repealed").pk == first.pk


def test_any_history_leaves_the_force_that_an_upgrade_would_compute():
    chance, held = random.Random(1), {}
    for _ in range(60):
        slot = chance.randrange(6)
        if slot in held and chance.random() < 0.25:
            withdraw([held[slot]], Origin(Door.ADMIN))
            continue
        day, dates = chance.choice(["2020-01-01", "2020-02-02"]), ["2020", "2020-01-01"]
        targets = [name(chance.randrange(1, 5), chance.choice(dates)) for _ in range(slot % 3)]
        content = repealing(slot, *targets, urn=name(chance.randrange(1, 5), day))
        [held[slot]] = published(content, identifier=f"oai:example.org:{slot}")
        if chance.random() < 0.2:
            kept = list(Law.objects.order_by("pk").values_list("pk", "force", "datestamp"))
            Repeal.objects.all().delete()
            QuerySet(Law).update(force="")
            Crosswalk.objects.all().delete()
            refresh_outdated()
            assert list(Law.objects.order_by("pk").values_list("pk", "force", "datestamp")) == kept
    assert "repealed" in forces().values()


def test_an_end_date_takes_effect_by_itself(client, monkeypatch):
    job = next(job for job in jobs.scheduled if job.name == "end dates")
    monkeypatch.setattr(attachments, "today", lambda: "2030-06-30")
    ends = {1: "2030-06-30", 2: "2030"}
    record, _ = published(*(FIELDS.with_values(law(n), {"end_date": e}) for n, e in ends.items()))
    job.run()
    assert numbers(results("force=expired")) == []
    monkeypatch.setattr(attachments, "today", lambda: "2030-07-01")
    job.run()
    assert numbers(results("force=expired")) == [1]
    assert texts(page_at(client, record.get_absolute_url()), ".grave") == [
        "Expired. It was in force until 30 de junho de 2030."
    ]


@pytest.mark.parametrize("is_stated_first", [True, False])
def test_a_repeal_waits_for_its_day(client, monkeypatch, is_stated_first):
    job = next(job for job in jobs.scheduled if job.name == "end dates")
    monkeypatch.setattr(attachments, "today", lambda: "2029-12-31")
    [record] = published(law(1))
    law_with(
        "Art. 1º Fica revogada a Lei nº 1, de 4 de março de 2020.\n"
        "Art. 2º Esta Lei entra em vigor em 1º de janeiro de 2030.",
        repealing(2, name(1)) if is_stated_first else law(2),
    )
    if not is_stated_first:
        accept_all()
    job.run()
    assert forces()["1"] == "in-force"
    notices = texts(page_at(client, record.get_absolute_url()), ".notice")
    assert notices == ["Repealed from 1º de janeiro de 2030 by Lei nº 2"]
    assert texts(page_at(client, record.get_absolute_url()), ".standing") == ["In force"]
    for day, match in [("2029", "exact"), ("2030-01-01", "broader")]:
        assert client.get("/api/v1/resolve", {"q": name(1), "date": day}).json()["match"] == match
    monkeypatch.setattr(attachments, "today", lambda: "2030-01-01")
    job.run()
    assert numbers(results("force=repealed")) == [1]
    assert texts(page_at(client, record.get_absolute_url()), ".notice") == ["Repealed by Lei nº 2"]


def test_a_refreshed_version_offers_no_revert(admin_client):
    [record] = published(law(1))
    published(repealing(2, name(1)))
    published(FIELDS.with_values(law(1), {"gazette": "Diário"}))
    history = admin_client.get(record.admin_url.replace("change", "history")).text
    assert ("Refreshed" in history, history.count("Revert to this version")) == (True, 1)


def test_more_repeals_cost_no_more_queries():
    def queries(some):
        published(*map(law, some))
        with CaptureQueriesContext(connection) as made:
            published(repealing(some[0] + 1000, *map(name, some)))
        return sum("profiles_term" not in each["sql"] for each in made)

    assert queries(range(1, 3)) == queries(range(10, 50))


def test_a_bill_only_proposes(client):
    old, bill = published(act(500), act(8, "Revoga a Lei nº 500/2020.", type="projeto.lei"))
    suggesting.catch_up()
    assert texts(page_at(client, old.get_absolute_url()), ".standing .force") == ["In force"]
    accept_all()
    page = page_at(client, old.get_absolute_url())
    assert "Repeal proposed by" in texts(page, "dt") and "Repealed" not in page.text_content()
    assert "no repeal is recorded" in texts(page, ".standing")[0]
    assert "Proposes to repeal" in texts(page_at(client, bill.get_absolute_url()), "dt")
    assert forces() == {"500": "in-force", "8": "proposed"}


def test_a_repeal_is_possible_until_it_is_reviewed(client):
    published(act(1, "Cria o moto-táxi."), act(2, "Revoga a Lei nº 1/2020."))
    suggesting.catch_up()
    assert texts(page_at(client, "/search?q=moto-táxi"), ".result .force") == ["Possibly repealed"]
    assert forces()["1"] == "in-force"
    Suggestion.objects.update(dismissed=True)
    assert texts(page_at(client, "/search?q=moto-táxi"), ".result .force") == ["In force"]


def test_a_repealed_act_is_marked_everywhere(client, admin_client):
    old, new, *_ = published(
        act(1, "Cria o moto-táxi."),
        act(2, "Revoga a Lei nº 1/2020.", on="2021"),
        act(1, on="2022"),
        act(3, type="acordao"),
    )
    accept_all()
    assert texts(page_at(client, "/search?q=moto-táxi"), ".result .force") == ["Repealed"]
    assert texts(page_at(client, new.get_absolute_url()), "dd .force") == ["Repealed"]
    choices = page_at(client, "/resolve", data={"q": "Lei Municipal 1"})
    assert texts(choices, ".result .force") == ["In force", "Repealed"]
    linked = page_at(client, "/citations", data={"text": "Ver a Lei Municipal 1/2020."})
    assert texts(linked, ".linked .force") == ["Repealed"] and not linked.cssselect(".absent")
    listed = page_at(admin_client, "/admin/laws/law/?force__exact=repealed")
    assert texts(listed, ".field-shown_force") == ["Repealed"]

    header, row = csv.reader(
        io.StringIO(client.get("/search.csv?force=repealed").getvalue().decode())
    )
    assert (header[-2:], row[2], row[-1]) == (["url", "force"], "Lei nº 1", "repealed")
    [hit] = client.get("/api/v1/search?q=moto-táxi").json()["results"]
    [resolved] = client.get("/api/v1/resolve", {"q": name(1)}).json()["results"]
    [filtered] = client.get("/api/v1/laws/?force=repealed&force=expired").json()["results"]
    assert [each["force"] for each in (hit, resolved, filtered)] == ["repealed"] * 3
    assert client.get("/api/v1/laws/?type=acordao").json()["results"][0]["force"] is None
    assert client.get("/api/v1/laws/?force=revogada").status_code == 400
    [script] = page_at(client, old.get_absolute_url()).cssselect("[type='application/ld+json']")
    assert json.loads(script.text)["legislationLegalForce"] == "https://schema.org/NotInForce"


def test_the_timeline_goes_by_number_where_days_are_unknown(client):
    dates = {903: "2003", 950: "2003-12-10", 901: "2003", 902: "2003", 960: "2003"}
    amending = (act(n, f"Altera a Lei nº 410/81 ({n}).", on=on) for n, on in dates.items())
    code, *_ = published(act(410, on="1981-03-02"), *amending)
    accept_all()
    page = page_at(client, code.get_absolute_url())
    assert texts(page, ".timeline .ementa") == [
        f"Altera a Lei nº 410/81 ({number})." for number in sorted(dates)
    ]
    assert texts(page, ".timeline .when")[4] == "10 de dezembro de 2003"
