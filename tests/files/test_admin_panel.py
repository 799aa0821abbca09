"""The “Files” panel of the admin's forms, as a browser with or without scripts sends it."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from lxml import html

from catalog.documents.content import Description
from catalog.files import storage
from catalog.files.admin import panel
from catalog.files.attaching import change_attachments
from catalog.files.models import StoredFile
from catalog.files.stores.base import StoreError
from catalog.formats.attachments import attachments_of
from catalog.formats.dublin_core import Statement
from catalog.records.models import Collection, Door, Record
from catalog.records.submissions import Origin
from catalog.records.write import curation
from tests.support.admin_forms import form_errors, form_values, save
from tests.support.catalog import law, published
from tests.support.documents import docx, pdf, picture
from tests.support.files import holding, stored
from tests.support.importing import load as load

PDF, NEWER = pdf("Art. 1 Fica criada a feira."), pdf("Art. 1 Fica criado o mercado.")
ADD = "/admin/laws/law/add/"
UPLOAD = "/admin/laws/law/upload-file/"


@pytest.fixture
def act(public_site, council):
    return published(law())[0]


@pytest.fixture
def clerk(act, editor_of):
    return editor_of(act.collection)


def upload(name="lei.pdf", data=PDF):
    return SimpleUploadedFile(name, data)


def held(record, *attributes):
    files = attachments_of(Record.objects.get(pk=record.pk).data)
    return [tuple(getattr(file, name) for name in ("name", *attributes)) for file in files]


def row(page, name, **values):
    """The inputs of one file's row, with these values."""
    [prefix] = html.fromstring(page.text).xpath("//li[@aria-label=$name]/@id", name=name)
    return {f"{prefix}-{key}": value for key, value in values.items()}


def staged(client, file, **values):
    """The inputs of the row that the script gets for a file."""
    [drawn] = client.post(UPLOAD, {"held-new": file}).json()["rows"]
    form = html.fromstring(f"<form>{drawn}</form>")
    prefix = form.find("li").get("id")
    return dict(form.form_values()) | {f"{prefix}-{key}": value for key, value in values.items()}


def test_a_new_law_and_its_closed_file_are_one_revision(act, clerk):
    values = form_values(clerk.get(act.admin_url)) | {"number": "2", "items-0-url": ""}
    values["items-TOTAL_FORMS"] = "0"
    values |= staged(clerk, upload(), access="embargoed", embargo="2099-01-31")
    assert Record.objects.count() == 1
    assert clerk.post(ADD, values).status_code == 302
    new = Record.objects.exclude(pk=act.pk).get()
    assert held(new, "access", "embargo") == [("lei.pdf", "embargoed", "2099-01-31")]
    assert new.revisions.count() == 1


def test_a_form_with_errors_keeps_what_was_typed_and_sent(act, clerk):
    files = [upload(), upload("anexo.docx", docx("Mapa"))]
    sent = {"held-new": files, "held-new-access": "restricted", "nickname": "Lei da Feira"}
    page = save(clerk, act.admin_url, sent | {"date": "31/02/2020"})
    assert form_errors(page)
    assert held(act) == []
    changes = {"date": "04/03/2020"} | row(page, "anexo.docx", role="annex")
    assert save(clerk, act.admin_url, changes, page).status_code == 302
    assert held(act, "role", "access") == [
        ("lei.pdf", "text", "restricted"),
        ("anexo.docx", "annex", "restricted"),
    ]
    assert "Lei da Feira" in Record.objects.get().content
    assert act.revisions.count() == 2


def test_replacing_keeps_the_name_and_the_access_and_removing_removes(act, clerk):
    holding(act, stored("lei.pdf", PDF, access="restricted"), stored("nota.txt"))
    page = clerk.get(act.admin_url)
    assert "Not searchable yet" in page.text
    wrong = row(page, "lei.pdf", replacement=upload("lei.docx", docx("Outra")))
    assert "is of another type" in save(clerk, act.admin_url, wrong, page).text
    changes = row(page, "lei.pdf", replacement=upload("corrigida.pdf", NEWER))
    save(clerk, act.admin_url, changes | row(page, "nota.txt", remove="on"), page)
    assert held(act, "access") == [("lei.pdf", "restricted")]
    assert b"".join(clerk.get(f"/records/{act.pk}/files/lei.pdf")) == NEWER


def test_a_namesake_is_numbered_and_as_closed_as_the_first(act, clerk):
    holding(act, stored("lei.pdf", PDF, access="restricted"))
    save(clerk, act.admin_url, {"held-new": upload(data=NEWER)})
    assert held(act, "access") == [("lei.pdf", "restricted"), ("lei (2).pdf", "restricted")]


@pytest.mark.parametrize(
    ("access", "day", "said"),
    [
        ("embargoed", "", "Give the day"),
        ("embargoed", "2001-01-01", "ends in the future"),
        ("embargoed", "2099", "names no day"),
        ("open", "31/02/2099", "no such date"),
    ],
)
def test_a_bad_embargo_saves_nothing_however_often_it_is_sent(act, clerk, access, day, said):
    page = save(clerk, act.admin_url, staged(clerk, upload(), access=access, embargo=day))
    assert said in page.text
    again = save(clerk, act.admin_url, opened=page)
    assert held(act) == []
    save(clerk, act.admin_url, row(again, "lei.pdf", embargo="2099-01-31"), again)
    assert held(act, "access") == [("lei.pdf", "embargoed")]
    page = clerk.get(act.admin_url)
    save(clerk, act.admin_url, row(page, "lei.pdf", access="open"), page)
    assert held(act, "access", "embargo") == [("lei.pdf", "open", "")]


def test_a_refused_file_is_named_and_the_others_wait(act, clerk):
    page = save(clerk, act.admin_url, {"held-new": [upload("vazio.pdf", b""), upload()]})
    assert "vazio.pdf" in html.fromstring(page.text).xpath("string(//*[@id='files']/ul[1])")
    assert held(act) == []
    save(clerk, act.admin_url, opened=page)
    assert held(act) == [("lei.pdf",)]


def test_a_full_store_costs_nothing_that_was_typed(act, clerk, monkeypatch):
    def full(*arguments):
        raise StoreError("No space left", is_full=True)

    monkeypatch.setattr(storage, "write_stored", full)
    page = save(clerk, act.admin_url, {"held-new": upload(), "nickname": "Lei da Feira"})
    assert "lei.pdf: The server has no room" in page.text
    assert form_values(page)["nickname"] == "Lei da Feira"


def test_a_stale_form_neither_drops_nor_reopens_what_it_has_not_seen(act, clerk):
    holding(act, stored("lei.pdf", PDF))
    page = clerk.get(act.admin_url)
    closed = [stored("lei.pdf", PDF, access="restricted"), stored("nota.txt")]
    change_attachments(act, lambda _: closed, Origin(Door.COMMAND))
    page = save(clerk, act.admin_url, row(page, "lei.pdf", role="annex"), page)
    assert page.context["conflict"]
    save(clerk, act.admin_url, opened=page)
    assert held(act, "role", "access") == [
        ("lei.pdf", "annex", "restricted"),
        ("nota.txt", "text", "open"),
    ]


def test_only_the_sender_can_attach_a_staged_file(act, clerk, editor_of):
    page = save(editor_of(act.collection), act.admin_url, staged(clerk, upload()))
    assert "sent by another user" in page.text
    assert held(act) == []
    assert editor_of().post(UPLOAD, {"held-new": upload(data=NEWER)}).status_code == 403
    assert StoredFile.objects.count() == 1


def test_save_as_new_keeps_the_files(act, clerk):
    holding(act, stored("lei.pdf", PDF, access="restricted"))
    page = save(clerk, act.admin_url, {"_saveasnew": "1", "held-new": upload("b.pdf", NEWER)})
    assert "already has this document" in page.text
    save(clerk, act.admin_url, {"_saveasnew": "1", "number": "2"}, page)
    copy = Record.objects.exclude(pk=act.pk).get()
    assert held(copy, "access") == [("lei.pdf", "restricted"), ("b.pdf", "open")]
    assert held(act) == [("lei.pdf",)]


def test_a_comics_first_picture_is_its_cover(public_site, load, admin_client):
    load(["título,editora,ano,idioma", "Capivara,Rio,1999,pt"], "--kind", "comic")
    comic = Record.objects.get()
    pictures = [upload("image.jpg", picture(colour=colour)) for colour in ("red", "blue")]
    save(admin_client, comic.admin_url, {"held-new": pictures})
    assert held(comic, "role") == [("image.jpg", "cover"), ("image (2).jpg", "annex")]


def test_a_document_takes_files_though_the_rest_is_read_only(public_site, admin_client):
    owner = Collection.objects.create(slug="atas", name="Atas")
    [record] = published(
        Description((Statement("title", "Ata"),)), kind="document", collection=owner
    )
    assert 'name="_savepanels"' in admin_client.get(record.admin_url).text
    sent = {"_savepanels": "1", "held-new": upload(), "held-new-access": "embargoed"}
    page = save(admin_client, record.admin_url, sent)
    assert "Give the day" in page.text
    changes = {"_savepanels": "1"} | row(page, "lei.pdf", access="restricted")
    assert save(admin_client, record.admin_url, changes, page).status_code == 302
    assert held(record, "access") == [("lei.pdf", "restricted")]


@pytest.mark.parametrize("state", ["withdrawn", "mirrored"])
def test_withdrawn_and_mirrored_records_take_no_files(act, clerk, state):
    holding(act)
    if state == "withdrawn":
        list(curation.withdraw([Record.objects.get()], Origin(Door.ADMIN)))
    else:
        Collection.objects.update(mirrored=True)
    page = clerk.get(act.admin_url)
    assert "lei.txt" in page.text
    assert "held-new" not in page.text
    sent = {"_savepanels": "1", "held-new": upload()}
    assert clerk.post(act.admin_url, sent).status_code == 403
    assert StoredFile.objects.count() == 1


def test_bytes_are_stored_before_the_forms_transaction(act, clerk, monkeypatch):
    depths, store = [], panel.store

    def noted(*arguments):
        depths.append(len(connection.atomic_blocks))
        return store(*arguments)

    monkeypatch.setattr(panel, "store", noted)
    save(clerk, act.admin_url, {"held-new": upload()})
    assert depths == [len(connection.atomic_blocks)]
