import pytest
from msgspec.structs import replace

from catalog.records.models import Collection, Rejection, Revision
from catalog.theses.models import Thesis
from tests.support.admin_forms import form_errors, form_values, save
from tests.support.catalog import counts
from tests.support.theses import WHOLE, urlib

ADD = "/admin/theses/thesis/add/"
NEW = {
    "title": "O canto dos sapos",
    "author": "Cururu, Ana",
    "degree": "master",
    "date": "19/03/2004",
    "keywords": "sapos; canto",
    "committee-0-name": "Girino, Ivo",
    "abstracts-0-value": "Grava o canto dos sapos.",
    "files-0-url": "www.example.org/1.pdf",
}


@pytest.fixture
def librarian(db, editor_of):
    return editor_of(Collection.objects.create_named("Biblioteca do Brejo"))


def test_a_thesis_is_added(librarian):
    assert save(librarian, ADD, NEW).status_code == 302
    added = Thesis.objects.get()
    assert (added.date, added.language, added.keywords) == ("2004-03-19", "pt", "sapos\ncanto")
    body = added.renditions.get(prefix="mtd-br").body
    assert 'Papel="Orientador"><mtd-br:Nome>Ivo Girino<' in body
    assert '<mtd-br:Resumo Idioma="pt">Grava' in body
    assert ">http://www.example.org/1.pdf<" in body
    assert "__all__" in form_errors(save(librarian, ADD, NEW))


@pytest.mark.parametrize(
    "change",
    [{"title": ""}, {"author": ","}, {"date": "31/02/2004"}, {"language": "marciano"}],
)
def test_a_fault_is_shown_beside_its_field(librarian, change):
    assert form_errors(save(librarian, ADD, NEW | change)).keys() == change.keys()
    assert not Thesis.objects.exists()


def test_saving_an_untouched_form_changes_nothing(whole, admin_client):
    assert save(admin_client, whole.admin_url).status_code == 302
    assert Revision.objects.count() == 1


def test_an_edit_keeps_what_the_form_does_not_show(whole, admin_client):
    changes = {"date": "2016", "committee-0-role": "member", "committee-3-DELETE": "on"}
    save(admin_client, whole.admin_url, changes)
    thesis = Thesis.objects.get().data
    committee = (replace(WHOLE.committee[0], role="member"), *WHOLE.committee[1:3])
    assert thesis == replace(WHOLE, date="2016", committee=committee, updated=thesis.updated)
    assert thesis.updated > WHOLE.updated
    assert "Intanha, Lia" in admin_client.get(whole.admin_url.replace("change", "history")).text


def test_an_edit_stands_until_urlib_has_a_newer_version(load, admin_client):
    load(urlib(shelf="B 12"))
    url = Thesis.objects.get().admin_url
    assert "B 12" in admin_client.get(url).text
    save(admin_client, url, {"city": "Cachoeira Paulista"})
    assert counts(load(urlib(shelf="B 12"))) == {"unchanged": 1}
    assert counts(load(urlib(metadatalastupdate="2011:01.01.00.00.00"))) == {"updated": 1}


def test_a_rejected_thesis_is_mended_in_the_form(load, admin_client):
    load(urlib(year="ontem"))
    url = f"{ADD}?rejection={Rejection.objects.get().pk}"
    values = form_values(admin_client.get(url))
    assert (values["date"], values["committee-1-name"]) == ("ontem", "Seriema, Alda")
    assert save(admin_client, url, {"date": "2010"}).status_code == 302
    mended = Thesis.objects.get()
    assert (len(mended.data.committee), mended.data.control.acronym) == (3, "INPE")
    assert Rejection.objects.get().state == "mended"


def test_a_withdrawn_thesis_can_be_viewed(whole, admin_client):
    admin_client.post(whole.admin_url.replace("change", "withdraw"))
    assert "Perereca, Rui" in admin_client.get(whole.admin_url).text
    assert "Cururu, Ana" in admin_client.get("/admin/theses/thesis/?degree__exact=doctor").text


def test_editors_see_only_their_own_theses(whole, librarian, council, editor_of):
    assert librarian.get(whole.admin_url).status_code == 302
    assert editor_of(council.collection).get(ADD).status_code == 403


def test_renaming_the_collection_reaches_theses_with_no_institution(librarian, admin_client):
    save(librarian, ADD, NEW)
    url = f"/admin/records/collection/{Collection.objects.get().pk}/change/"
    save(admin_client, url, {"name": "Acervo Central"})
    assert "<mtd-br:Sigla>AC<" in Thesis.objects.get().renditions.get(prefix="mtd-br").body


def test_history_shows_the_labels_of_the_form(librarian):
    save(librarian, ADD, NEW | {"files-0-access": "Publico"})
    page = librarian.get(Thesis.objects.get().admin_url.replace("change", "history"))
    [(_, differences)] = page.context["entries"]
    assert dict(differences).items() >= {
        ("Committee member", "<ins>Girino, Ivo · Advisor</ins>"),
        ("Degree", "<ins>Master&#x27;s</ins>"),
        ("Visibility", "<ins>Public</ins>"),
        ("Address", "<ins>http://www.example.org/1.pdf · Open access</ins>"),
    }


def test_the_message_after_a_save_suits_a_feminine_noun(librarian):
    librarian.defaults["HTTP_ACCEPT_LANGUAGE"] = "pt-br"
    added = librarian.get(save(librarian, ADD, NEW).url).text
    changed = librarian.get(save(librarian, Thesis.objects.get().admin_url).url).text
    assert "Cadastro de tese criado" in added
    assert "Cadastro de tese salvo" in changed


def test_a_page_that_cannot_be_edited_lists_only_what_is_filled(librarian):
    save(librarian, ADD, NEW)
    url = Thesis.objects.get().admin_url
    assert "_saveasnew" in librarian.get(url).text
    librarian.post(url.replace("change", "withdraw"))
    page = librarian.get(url).text
    assert "<dd>Girino, Ivo · Advisor</dd>" in page
    assert "Call number" not in page
    assert "_saveasnew" not in page
