import pytest

from catalog.formats import xml
from catalog.formats.lexml.reader import read_record
from catalog.laws.models import Law
from catalog.records.models import Record, Rejection, Revision
from tests.support.admin_forms import form_errors, form_values, save
from tests.support.catalog import CITY, law, make_publisher, published, submit
from tests.support.lexml import WHOLE

LAWS = "/admin/laws/law/"
ADD = f"{LAWS}add/"
NEW = {
    "locality": CITY,
    "authority": "municipal",
    "type": "lei",
    "date": "04/03/2020",
    "number": "1.234",
    "summary": "Limita a 4 m<sup>2</sup> se a < b.",
    "items-0-url": "https://camara.example.org/1234",
}


@pytest.fixture
def librarian(council, editor_of):
    return editor_of(council.collection)


def test_a_law_is_added_from_its_parts(librarian):
    assert save(librarian, ADD, NEW).status_code == 302
    added = Law.objects.get()
    assert added.urn == f"urn:lex:{CITY}:municipal:lei:2020-03-04;1234"
    assert added.title == "Lei nº 1.234, de 4 de março de 2020"
    assert added.data.items[0].publisher == 7
    assert "4 m<sup>2</sup> se a &lt; b." in added.renditions.get(prefix="oai_lexml").body
    assert Revision.objects.values_list("door", "user_name").get() == (
        "admin",
        librarian.user.username,
    )


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"date": "31/02/2020"}, "date"),
        ({"number": ""}, "number"),
        ({"type": "decreto"}, "type"),
        ({"type": "decreto", "items-0-url": ""}, "type"),
        ({"type": "decreto", "extend_profile": "on"}, "type"),
        ({"items-0-url": "http://[broken"}, "items-0-url"),
        ({"items-0-publisher": "8"}, "items-0-url"),
        (
            {
                "relationships-TOTAL_FORMS": 1,
                "relationships-0-target": "urn:lex:br:federal:lei:1990;8078",
            },
            "relationships-0-target",
        ),
    ],
)
def test_problems_appear_beside_their_fields(librarian, changes, field):
    make_publisher(8, "Prefeitura")
    assert form_errors(save(librarian, ADD, NEW | changes)).keys() - {"__all__"} == {field}
    assert not Record.objects.exists() and not Rejection.objects.exists()


def test_an_administrator_may_extend_the_profile_from_the_form(admin_client, council):
    changes = NEW | {"type": "decreto", "extend_profile": "on"}
    assert save(admin_client, ADD, changes).status_code == 302
    assert council.rules.filter(type="decreto").count() == 1


def test_saving_an_untouched_form_changes_nothing(librarian):
    [record] = published(read_record(xml.parse(WHOLE.encode()))[0])
    assert save(librarian, record.admin_url).status_code == 302
    assert Record.objects.get().data == record.data
    assert Revision.objects.count() == 1


def test_an_inline_row_is_removed(librarian):
    [record] = published(law())
    save(librarian, record.admin_url, {"items-0-DELETE": "on"})
    assert Record.objects.get().data.items == ()


def test_save_as_new(librarian):
    [record] = published(law(1))
    refused = save(librarian, record.admin_url, {"_saveasnew": "1"})
    assert "already has this document" in form_errors(refused)["__all__"][0]
    save(librarian, record.admin_url, {"_saveasnew": "1", "number": "2"})
    assert [(each.number, each.items.count()) for each in Law.objects.order_by("pk")] == [
        ("1", 1),
        ("2", 1),
    ]


def test_a_save_over_someone_elses_is_held_back_once(librarian):
    [record] = published(law())
    opened = librarian.get(record.admin_url)
    submit(law(summary="Theirs."))
    warned = save(librarian, record.admin_url, {"summary": "Mine."}, opened)
    assert "<ins>Theirs.</ins>" in warned.text
    assert Law.objects.get().summary == "Theirs."
    assert save(librarian, record.admin_url, opened=warned).status_code == 302
    assert Law.objects.get().summary == "Mine."


def test_withdraw_and_restore(librarian, client):
    [record] = published(law())
    librarian.post(f"{LAWS}{record.pk}/withdraw/")
    assert client.get(record.get_absolute_url()).status_code == 410
    assert client.get(f"/urn/{record.data.urn}").status_code == 404
    assert 'name="_save"' not in librarian.get(record.admin_url).text
    librarian.post(LAWS, {"action": "restore", "_selected_action": record.pk})
    assert client.get(record.get_absolute_url()).status_code == 200
    assert [each.action for each in record.revisions.order_by("pk")] == [
        "created",
        "withdrawn",
        "restored",
    ]


def test_history_shows_differences_and_reverts(librarian):
    [record] = published(law(summary="Cria a feira livre."))
    submit(law(summary="Cria a praça livre."))
    assert (
        "Cria a <del>feira </del><ins>praça </ins>livre."
        in librarian.get(f"{LAWS}{record.pk}/history/").text
    )
    librarian.post(f"{LAWS}{record.pk}/revert/", {"revision": record.sequence})
    assert Record.objects.get().data == record.data
    assert Revision.objects.count() == 3


def test_the_preview_is_the_published_xml(librarian):
    [record] = published(law())
    page = librarian.get(f"{LAWS}{record.pk}/xml/").text
    assert f"&lt;DocumentoIndividual&gt;{record.data.urn}" in page
    assert "&lt;dc:title" in page


def test_a_rejected_row_is_mended_and_published(librarian, council, acervo, tmp_path):
    (tmp_path / "a.csv").write_text(
        "local,autoridade,tipo,data,numero,ementa,url\n"
        f"{CITY},municipal,lei,31/02/2020,5,Cria a feira.,https://camara.example.org/5\n"
    )
    acervo("import", tmp_path, "--collection", council.collection.slug)
    assert "Rejected records to mend" in librarian.get("/admin/").text
    rejection = Rejection.objects.get()
    assert (
        f"{ADD}?rejection={rejection.pk}"
        in librarian.get(f"/admin/records/rejection/{rejection.pk}/change/").text
    )
    url = f"{ADD}?rejection={rejection.pk}"
    assert form_values(librarian.get(url))["date"] == "31/02/2020"
    assert save(librarian, url, {"date": "28/02/2020"}).status_code == 302
    mended = Law.objects.get()
    assert (mended.date, mended.number, mended.summary) == ("2020-02-28", "5", "Cria a feira.")
    assert mended.items.get().url == "https://camara.example.org/5"
    assert Rejection.objects.get().state == "mended"


def test_mending_a_rejected_update_changes_its_record(librarian):
    [record] = published(law())
    submit(
        law(summary="Newer.", urn=record.data.urn.replace(":lei:", ":ley:")),
        identifier=record.identifier,
    )
    save(librarian, f"{ADD}?rejection={Rejection.objects.get().pk}", {"type": "lei"})
    assert Law.objects.values_list("pk", "summary").get() == (record.pk, "Newer.")


def test_choices_are_limited_to_the_editors_profile(librarian, admin_client):
    make_publisher(8, "Outra", "br;bahia;ilheus")

    def choices(client, scheme, typed):
        answer = client.get(f"/admin/profiles/term/choices/{scheme}/", {"term": typed})
        return [each["id"] for each in answer.json()["results"]]

    assert choices(librarian, "locality", "") == [CITY]
    assert choices(librarian, "type", "decr") == []
    assert "decreto" in choices(admin_client, "type", "decr")
    assert choices(admin_client, "locality", "Vitória da Conquista - BA") == [
        "br;bahia;vitoria.conquista"
    ]


def test_the_list_is_searched_without_accents_and_finds_withdrawn_records(librarian):
    first, _ = published(law(1, "Licitação de obras."), law(2))
    librarian.post(f"{LAWS}{first.pk}/withdraw/")
    assert [
        each.pk for each in librarian.get(LAWS, {"q": "licitacoes"}).context["cl"].result_list
    ] == [first.pk]


def test_another_collection_is_out_of_reach_by_any_url(council, editor_of):
    stranger = editor_of(make_publisher(8, "Prefeitura").collection)
    [record] = published(law(summary="Reservada."))
    submit(law(2, urn="nonsense"))
    rejection = Rejection.objects.get()
    for action in ("history", "xml"):
        assert stranger.get(f"{LAWS}{record.pk}/{action}/").status_code == 404
    for action in ("withdraw", "restore", "revert"):
        assert stranger.post(f"{LAWS}{record.pk}/{action}/", {"revision": 1}).status_code == 404
    for url in (
        f"{ADD}?rejection={rejection.pk}",
        f"/admin/records/rejection/{rejection.pk}/change/",
    ):
        assert stranger.get(url).status_code == 404
    for url in (record.admin_url, LAWS, f"{LAWS}?q=reservada", "/admin/"):
        assert "Lei nº 1" not in stranger.get(url, follow=True).text
    stranger.post(LAWS, {"action": "withdraw", "_selected_action": record.pk})
    stranger.post(record.admin_url, NEW | {"_saveasnew": "1"})
    assert "collection" in form_errors(
        save(stranger, ADD, NEW | {"collection": council.collection_id})
    )
    assert stranger.get("/admin/publishers/publisher/").status_code == 403
    assert Revision.objects.count() == 1
