"""Relationships found in ementas, and what a librarian does with them."""

import csv

import pytest
from django.urls import reverse

from catalog.formats.lexml.record import Relationship
from catalog.laws.models import Law
from catalog.laws.suggesting import catch_up
from catalog.records.attention import attention
from catalog.records.models import Collection, Record
from catalog.relationships.models import Suggestion
from tests.support.catalog import CITY, law, make_publisher, published

LIST = "/admin/relationships/suggestion/"
FIRST = f"urn:lex:{CITY}:municipal:lei:2020-03-04;1"


def suggested(*contents):
    records = published(*contents)
    catch_up()
    return records


def pending():
    return list(Suggestion.objects.filter(dismissed=False).values_list("type", "target"))


def act(client, action):
    chosen = list(Suggestion.objects.values_list("pk", flat=True))
    return client.post(LIST, {"action": action, "_selected_action": chosen}, follow=True).text


def harvested(record):
    return record.renditions.get(prefix="oai_lexml").body


def test_a_suggested_repeal_is_a_mention_until_accepted(client, council, editor_of):
    old, new = suggested(law(1), law(2, "REVOGA A LEI Nº 1/20."))
    assert pending() == [("revoga", FIRST)]
    page = client.get(old.get_absolute_url()).text
    assert "Mentioned in" in page and "Possibly repealed by" in page and "Repealed" not in page
    assert "revoga" not in harvested(new)

    editor = editor_of(council.collection)
    assert "REVOGA A LEI" in editor.get(LIST).text
    act(editor, "accept")
    catch_up()
    page = client.get(old.get_absolute_url()).text
    assert "Repealed by" in page and "Mentioned in" not in page
    assert f'tipo="revoga">{FIRST}<' in harvested(new)
    assert new.revisions.latest("sequence").user == editor.user
    assert pending() == []


def test_a_dismissed_suggestion_does_not_return(client, admin_client, db):
    old, _ = suggested(law(1), law(2, "Altera a Lei 1/2020."))
    act(admin_client, "dismiss")
    suggested(law(2, "Altera a Lei nº 1, de 2020, e dá outras providências."))
    assert pending() == []
    assert "Mentioned in" not in client.get(old.get_absolute_url()).text
    assert "outras providências" in admin_client.get(LIST, {"state": "dismissed"}).text


def test_suggestions_follow_the_record(db):
    suggested(law(1), law(2, "Altera o art. 3º da Lei 1/2020, e esta Lei nº 2/2020."))
    assert pending() == [("altera", f"{FIRST}!art3")]
    suggested(law(2, "Altera a Lei 1/2020.", relationships=(Relationship(FIRST, "altera"),)))
    assert pending() == []


def test_a_federal_law_is_preferred_only_if_the_city_has_none(db):
    federal = "urn:lex:br:federal:lei:1993-06-21;8666"
    suggested(law(urn=federal), law(2, "Regulamenta a Lei 8.666/93 e a Lei 77/93."))
    local = f"urn:lex:{CITY}:municipal:lei:1993;77"
    assert pending() == [("regulamenta", federal), ("regulamenta", local)]


def test_the_profile_still_decides(admin_client, council, editor_of):
    suggested(law(2, "Regulamenta a Lei Federal nº 12.527/2011."))
    editor = editor_of(council.collection)
    assert "does not permit relationships" in act(editor, "accept")
    act(editor, "accept_and_extend")
    assert len(pending()) == 1
    act(admin_client, "accept_and_extend")
    assert pending() == [] and "12527" in harvested(Record.objects.get())


def test_editors_review_only_their_own_and_nobody_a_harvested_record(council, editor_of):
    suggested(law(2, "Altera a Lei 1/2020."))
    own, other = editor_of(council.collection), editor_of(make_publisher(8, "Outra").collection)
    [line] = [each for each in attention if reverse(each.url_name) == LIST]
    assert (line.count(own.user), line.count(other.user)) == (1, 0)
    for action in ("accept", "dismiss"):
        assert "Altera a Lei" not in act(other, action)
    assert len(pending()) == 1
    Collection.objects.update(mirrored=True)
    assert line.count(own.user) == 0


def test_a_librarian_may_correct_the_type(admin_client, db):
    suggested(law(1), law(2, "Prorroga o prazo da Lei 1/2020."))
    assert pending() == [("referencia", FIRST)]
    admin_client.post(f"{LIST}{Suggestion.objects.get().pk}/change/", {"type": "altera"})
    assert pending() == [("altera", FIRST)]


def test_the_relationship_picker_reads_citations(council, editor_of):
    published(law(1))
    editor = editor_of(council.collection)
    answer = editor.get(reverse("admin:laws_law_targets"), {"term": "art. 2º da lei 1/20"}).json()
    assert answer["results"][0]["id"] == f"{FIRST}!art2"


@pytest.mark.exhaustive
@pytest.mark.any_database
def test_an_import_suggests_the_links_in_real_ementas(acervo, data):
    folder = data / "lexml/legislation"
    acervo("import", folder / "feira_de_santana_normas.csv", "--kind", "law", "--extend-profile")
    with (folder / "feira_de_santana_links.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["found_in"] == "ementa"]
    links = {(row["from_urn"], row["to_urn"]) for row in rows}
    found = set(Suggestion.objects.values_list("record__law__work", "target_work"))
    print(f"{len(links & found)} of {len(links)} links; {len(found)} suggestions")
    assert Law.objects.count() == 6439
    assert len(links & found) / len(links) >= 0.9
