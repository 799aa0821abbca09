"""Attachments are part of a record's content: the write path, history and XML cover them."""

import datetime
import io

import pytest
from django.core.management import call_command
from msgspec.structs import replace

from catalog.documents.content import Description
from catalog.files.attaching import attach, change_attachments
from catalog.files.embargoes import end_embargoes
from catalog.files.texts import extract_pending
from catalog.formats import attachments
from catalog.formats.attachments import attachments_of, safe_name
from catalog.formats.dublin_core import Statement
from catalog.records.kinds import kind_named
from catalog.records.models import Collection, Door, Record, Site
from catalog.records.submissions import Origin
from catalog.records.write import curation
from catalog.records.write.refreshing import refresh, refresh_outdated
from tests.support.admin_forms import save
from tests.support.catalog import counts, law, published, submit
from tests.support.documents import picture
from tests.support.files import SITE, holding, stored
from tests.support.importing import load as load
from tests.support.rest import administrator
from tests.support.searching import page_at, texts

SHEETS = {
    "law": ["tipo,número,data,localidade,autoridade,ementa", "Lei,1,2001,Brasil,Federal,Cria."],
    "comic": ["título,editora,ano,idioma,notas", "Capivara,Rio,1999,pt,Cria."],
    "thesis": ["título,autor,grau,ano,resumo", 'Marés,"Lima, Ana",Mestrado,2004,Cria.'],
}
ADMIN = Origin(Door.ADMIN)


@pytest.fixture(params=[*SHEETS, "document"])
def record(request, public_site, load):
    if request.param == "document":
        return published(Description((Statement("title", "Ata"),)), kind="document")[0]
    load(SHEETS[request.param], "--kind", request.param)
    return Record.objects.get()


@pytest.fixture
def act(public_site, council):
    return published(law())[0]


def xml_of(record):
    return {each.prefix: each.body for each in record.renditions.all()}


def names(record):
    return [file.name for file in attachments_of(Record.objects.get(pk=record.pk).data)]


def test_the_address_reaches_harvesters_and_survives_replacing_the_file(record, client):
    address = f"{SITE}/records/{record.pk}/files/lei%20n%C2%BA%201.txt"
    first = holding(record, stored("lei nº 1.txt"))
    documents = xml_of(first)
    assert f"<dc:identifier>{address}</dc:identifier>" in documents["oai_dc"]
    for prefix in documents.keys() & {"oai_lexml", "mtd-br", "mtd2-br"}:
        assert f">{address}</" in documents[prefix]
    second = holding(record, stored("lei nº 1.txt", b"Novo texto."))
    assert xml_of(second) == documents
    assert b"".join(client.get(address.removeprefix(SITE))) == b"Novo texto."


def test_importing_the_catalogs_own_xml_changes_nothing(record, acervo, tmp_path):
    holding(record)
    call_command("export", "--format", "xml", "--output", tmp_path / "a.xml", stderr=io.StringIO())
    assert counts(acervo("import", tmp_path / "a.xml")) == {"unchanged": 1}


@pytest.mark.parametrize("kind", SHEETS)
def test_a_file_outlives_a_sheet_a_form_and_a_put(kind, public_site, load, admin_client):
    load(SHEETS[kind], "--kind", kind)
    record = holding(Record.objects.get())
    assert counts(load(SHEETS[kind], "--kind", kind)) == {"unchanged": 1}
    changed = [line.replace("Cria.", "Extingue.") for line in SHEETS[kind]]
    assert counts(load(changed, "--kind", kind)) == {"updated": 1}
    assert save(admin_client, record.admin_url, {"title": "Outro"}).status_code == 302
    address, program = f"{next(iter(record.handler.viewsets))}/{record.pk}/", administrator()
    assert program.put(address, program.get(address) | {"title": "Mais um"})["title"] == "Mais um"
    assert names(record) == ["lei.txt"]


def test_history_and_revert_cover_files(act, admin_client):
    with_file = holding(act).revisions.latest("sequence")
    change_attachments(act, lambda files: (), ADMIN)
    assert Record.objects.get().content == act.content
    assert "lei.txt" in admin_client.get(act.admin_url.replace("change", "history")).text
    curation.revert(with_file, Origin(Door.ADMIN))
    assert (names(act), act.attached.get().name) == (["lei.txt"], "lei.txt")


def test_a_withdrawn_records_files_are_gone_for_the_public_until_it_is_restored(act, client):
    record, address = holding(act), f"/records/{act.pk}/files/lei.txt"
    curation.withdraw([record], Origin(Door.ADMIN))
    assert client.get(address).status_code == 404
    assert attach(record, [stored("b.txt")], ADMIN).problems[0].code == "withdrawn"
    curation.restore([record], Origin(Door.ADMIN))
    assert client.get(address).status_code == 200


def test_an_embargo_ends_by_itself_and_moves_the_datestamp(act, client, set_time, monkeypatch):
    tomorrow = datetime.datetime.now(datetime.UTC) + datetime.timedelta(days=1)
    set_time("2020-01-01T00:00:00")
    record = holding(act, stored(access="embargoed", embargo=f"{tomorrow:%F}"))
    address = f"/records/{act.pk}/files/lei.txt"
    end_embargoes()
    assert client.get(address).status_code == 403
    assert address not in "".join(xml_of(record).values())

    monkeypatch.setattr(attachments, "today", lambda: f"{tomorrow:%F}")
    assert client.get(address).status_code == 200
    set_time(f"{tomorrow:%FT%T}")
    end_embargoes()
    after = Record.objects.get()
    assert after.datestamp > record.datestamp and address in xml_of(after)["oai_lexml"]
    end_embargoes()
    assert Record.objects.get().sequence == after.sequence


def test_replacing_a_closed_file_leaves_it_closed(act):
    holding(act, stored(access="restricted"))
    [file] = attachments_of(holding(act, stored(data=b"Outro.")).data)
    assert (file.size, file.access) == (6, "restricted")


def test_with_no_public_address_it_warns_and_renders_again_once_there_is_one(council, settings):
    [record] = published(law())
    assert [p.code for p in attach(record, [stored()], Origin(Door.ADMIN)).problems] == [
        "no-public-address"
    ]
    assert "/files/" not in xml_of(record)["oai_lexml"]
    settings.ACERVO_BASE_URL = SITE
    refresh_outdated()
    settings.ACERVO_BASE_URL = ""
    refresh_outdated()
    assert f"{SITE}/records/" in xml_of(record)["oai_lexml"]


def test_a_new_address_in_the_site_settings_reaches_the_xml(act, admin_client):
    holding(act)
    form = f"/admin/records/site/{Site.load().pk}/change/"
    assert (
        save(admin_client, form, {"public_address": "https://leis.example.org/"}).status_code == 302
    )
    assert ">https://leis.example.org/records/" in xml_of(act)["oai_lexml"]


@pytest.mark.parametrize(
    ("settings_", "code"),
    [
        ({"sha256": "0" * 64}, "file-not-stored"),
        ({"name": "../x"}, "file-name"),
        ({"role": "cover"}, "cover-not-a-picture"),
        ({"access": "secret"}, "file-choice"),
        ({"access": "embargoed", "embargo": "31/12/2030"}, "embargo-date"),
    ],
)
def test_a_faulty_attachment_is_refused(act, settings_, code):
    outcome = attach(act, [replace(stored(), **settings_)], Origin(Door.ADMIN))
    assert (outcome.result, [p.code for p in outcome.problems], names(act)) == (
        "rejected",
        [code],
        [],
    )


def test_rendering_again_does_not_make_an_open_form_stale(act, admin_client):
    opened = admin_client.get(act.admin_url)
    refresh(kind_named("law"), Record.objects.all(), Origin(Door.SYSTEM), every=True)
    assert save(admin_client, act.admin_url, {"summary": "A."}, opened).status_code == 302
    assert save(admin_client, act.admin_url, {"summary": "B."}, opened).status_code == 200


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("C:\\Leis\\lei 1.pdf", "lei 1.pdf"),
        ("../../etc/passwd", "passwd"),
        ("..", "file"),
        ('a"b\r\nc?.pdf', "a-b c-.pdf"),
        ("x" * 300 + ".docx", "x" * 145 + ".docx"),
        ("ac\u0327a\u0303o.pdf", "ação.pdf"),
    ],
)
def test_a_name_is_made_safe_and_stays_readable(name, safe):
    assert safe_name(name) == safe_name(safe) == safe


@pytest.fixture
def unpublished(db):
    """A law whose collection has no LexML publisher."""
    collection = Collection.objects.create(slug="camara", name="Câmara")
    [outcome] = submit(law(items=()), collection=collection)
    return Record.objects.get(pk=outcome.record_id)


def test_only_a_new_document_is_warned_of(unpublished, admin_client):
    def warned(change):
        return [
            p.code for p in change_attachments(unpublished, change, Origin(Door.ADMIN)).problems
        ]

    def waiting():
        return texts(page_at(admin_client, "/admin/"), ".attention li")

    assert warned(lambda files: [stored("capa.jpg", picture(), role="cover")]) == waiting() == []
    assert warned(lambda files: [*files, stored()]) == ["no-public-address", "files-need-publisher"]
    assert warned(lambda files: files[::-1]) == []
    assert waiting() == ["1 Files that harvesters miss until the site has a public address"]
    Site.objects.update(public_address=SITE)
    assert waiting() == []


@pytest.mark.parametrize("saved", [law(1, items=()), law(2, items=()), law(2)])
def test_files_become_items_when_a_save_gives_the_collection_its_publisher(
    public_site, unpublished, saved
):
    before = holding(unpublished)
    assert "/files/" not in xml_of(before)["oai_lexml"]
    published(saved, collection=before.collection)
    assert f"{SITE}/records/{before.pk}/files/lei.txt</Item>" in xml_of(before)["oai_lexml"]
    assert Record.objects.get(pk=before.pk).sequence > before.sequence


def test_the_history_says_in_portuguese_that_the_text_was_read(act, admin_client):
    holding(act)
    extract_pending()
    path = f"/admin/laws/law/{act.pk}/history/"
    assert "· text read" in admin_client.get(path).text
    assert "text read" not in admin_client.get(path, headers={"Accept-Language": "pt-BR"}).text


@pytest.mark.filterwarnings("error")
def test_a_public_address_with_no_scheme_is_https(admin_client):
    path = f"/admin/records/site/{Site.load().pk}/change/"
    save(admin_client, path, {"public_address": "acervo.example.org"})
    assert Site.objects.get().public_address == SITE
