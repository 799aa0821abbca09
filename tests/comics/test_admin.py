import lxml.html
import pytest

from catalog.comics.formats.record import Credit
from catalog.comics.models import Collector
from catalog.records.models import Rejection
from tests.support.catalog import submit
from tests.support.comics import FULL, comic, dublin_core, shelve, stored

ADD, NAMES = "/admin/comics/comic/add/", "/admin/comics/comic/names/"


def send(client, address, **changes):
    """Submits the page's form as a browser would, with some fields changed."""
    form = lxml.html.fromstring(client.get(address).text).xpath("//form[contains(@id,'_form')]")[0]
    values = dict(form.form_values()) | {k.replace("__", "-"): v for k, v in changes.items()}
    return client.post(address, values)


def page_of(collector):
    return f"/admin/comics/collector/{collector.pk}/change/"


def test_a_collector_adds_a_comic_in_their_own_words(editor_of, lia):
    response = send(
        editor_of(lia.collection), ADD, title="Batman", number="12", publishers="Panini\r\nDC",
        date="02/2017", languages="Português, en", isbns="85-336-1061-0",
        credits__0__role="aut", credits__0__forename="Tom", credits__0__surname="King",
    )  # fmt: skip
    assert response.status_code == 302
    assert stored()[0].data == comic(
        publishers=("Panini", "DC"),
        date="2017-02",
        languages=("por", "eng"),
        isbns=("8533610610",),
        credits=(Credit("aut", "", "Tom", "King"),),
    )


@pytest.mark.parametrize("language", ["en", "pt-br"])
def test_saving_an_untouched_form_changes_nothing(editor_of, lia, language):
    (record,), client = shelve(lia, FULL), editor_of(lia.collection)
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = language
    assert send(client, record.admin_url).status_code == 302
    assert stored()[0].sequence == record.sequence
    assert "Miller, Frank" in client.get(record.admin_url.replace("change", "history")).text


def test_the_form_refuses_both_codes_and_both_forms_of_a_name(editor_of, lia):
    (record,) = shelve(lia, FULL)
    response = send(
        editor_of(lia.collection), record.admin_url, issns="0317-8471", credits__0__name="Frank"
    )
    assert "not both" in response.context["adminform"].form.errors["issns"][0]
    assert "not both" in response.context["inline_admin_formsets"][0].formset.errors[0]["name"][0]
    assert stored()[0].data == FULL


def test_a_rejected_comic_is_mended_in_the_form(editor_of, lia):
    submit(comic(date="", pages=48), kind="comic", collection=lia.collection)
    send(editor_of(lia.collection), f"{ADD}?rejection={Rejection.objects.get().pk}", date="2017")
    assert stored()[0].data == comic(pages=48)


def test_a_collector_reaches_nothing_of_another(editor_of, lia, bento):
    (theirs,), client = shelve(bento, comic("Tex")), editor_of(lia.collection)
    bento.contacts.create(type="email", value="bento@example.org")
    for address in (
        "/admin/comics/comic/",
        "/admin/comics/collector/",
        f"{NAMES}?field=series&q=t",
    ):
        text = client.get(address).text
        assert "Tex" not in text and "Bento" not in text
    for address in (theirs.admin_url, page_of(bento)):
        assert client.get(address)["Location"] == client.post(address)["Location"] == "/admin/"
    filled = {"title": "A", "publishers": "B", "date": "2000", "languages": "pt"}
    response = send(client, ADD, collection=bento.collection_id, **filled)
    assert "collection" in response.context["adminform"].form.errors
    assert client.get("/admin/comics/collector/add/").status_code == 403


def test_contacts_are_private_until_made_public_and_a_new_name_reaches_records(editor_of, lia):
    (record,), client = shelve(lia, comic()), editor_of(lia.collection)
    pages = [record.get_absolute_url(), lia.get_absolute_url()]
    pages += [
        f"/oai?verb=ListRecords&metadataPrefix={p}" for p in ("oai_dc", "marc21", "pre_papuq")
    ]

    def shown():
        return {"lia@example.org" in client.get(address).text for address in pages}

    refused = send(client, page_of(lia), contacts__0__type="email", contacts__0__value="lia")
    assert "valid email" in refused.text
    send(client, page_of(lia), contacts__0__type="email", contacts__0__value="lia@example.org")
    assert (shown(), stored()[0].sequence) == ({False}, record.sequence)
    send(client, page_of(lia), contacts__0__public="on", name="Lia Reis")
    assert shown() == {True}
    assert dublin_core(record)["source"] == ["Lia Reis", "mailto:lia@example.org"]
    send(client, page_of(lia), contacts__0__DELETE="on")
    assert shown() == {False}
    assert list(lia.collection.editors.all()) == [client.user]


def test_an_administrator_enrols_a_collector_with_a_login(admin_client, django_user_model):
    user = django_user_model.objects.create_user("rui")
    send(admin_client, "/admin/comics/collector/add/", name="Rui Sá", editors=user.pk)
    collector = Collector.objects.get()
    assert (collector.code, collector.collection.editors.get().is_staff) == ("rui-sa", True)
    assert "rui-sa" in admin_client.get("/admin/comics/collector/").text


@pytest.mark.parametrize(
    ("field", "spelt"),
    [
        ("creator", lambda name: comic(credits=(Credit("ill", name), Credit("aut", "Outro")))),
        ("character", lambda name: comic(characters=(name, "Outro"))),
        ("publisher", lambda name: comic(publishers=(name,))),
        ("series", comic),
    ],
)
def test_duplicate_names_are_merged_within_one_s_own_comics(editor_of, lia, bento, field, spelt):
    shelve(lia, spelt("Zé Lua"), spelt("Zé Lua"), spelt("ZE-LUA"), spelt("Sol"))
    shelve(bento, spelt("ZE-LUA"))
    client, address = editor_of(lia.collection), f"{NAMES}?field={field}"
    listed = [(each["value"], each["comics"]) for each in client.get(address).context["names"]]
    assert listed == [("Zé Lua", 2), ("ZE-LUA", 1)]
    client.post(address, {"old": ["Zé Lua", "ZE-LUA"]})
    names = ["Zé Lua", "Zé Lua", "Zé Lua", "Sol", "ZE-LUA"]
    assert [each.data for each in stored()] == list(map(spelt, names))
    assert stored()[2].revisions.latest("sequence").user_name == client.user.username
    client.post(address, {"old": ["Sol"], "name": "Sol Nascente"})
    assert stored()[3].data == spelt("Sol Nascente")
