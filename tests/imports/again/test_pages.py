"""What the upload's pages and the list of conflicts say to a clerk."""

from django.core.files.uploadedfile import SimpleUploadedFile

from catalog.imports.models import Upload
from catalog.laws.models import Law
from catalog.records.models import Collection, Rejection
from catalog.theses.models import Thesis
from tests.support.admin_forms import save
from tests.support.importing import UPLOADS, edit, run_queued_tasks, send
from tests.support.searching import page_at

HEAD = "tipo,numero,data,ementa,localidade"
ACTS = [HEAD, *(f"Lei,{n},02/01/2020,Cria a escola {n}.,Ilhéus" for n in (1, 2, 3))]
CONFLICTS = "/admin/records/conflict/"
PORTUGUESE = {"Accept-Language": "pt-br"}


def texts(client, address, selector):
    return [
        " ".join(e.text_content().split()) for e in page_at(client, address).cssselect(selector)
    ]


def test_the_result_counts_as_the_preview_did_and_leads_to_the_records(load, admin_client):
    load(ACTS)
    edit(admin_client, Law.objects.get(number="1"), summary="À mão.")
    address = send(admin_client, [row.replace("escola 1", "creche") for row in ACTS])
    foreseen = texts(admin_client, address, ".totals li:not(.none)")
    assert texts(admin_client, address, "#first-records td")[2] == "in conflict"
    save(admin_client, address, {"start": "1"})
    run_queued_tasks()
    assert (
        foreseen == texts(admin_client, address, ".totals li") == ["2 unchanged", "1 in conflict"]
    )
    link = page_at(admin_client, address).cssselect(".totals + p a")[0].get("href")
    assert admin_client.get(link).context["cl"].result_count == 3


def test_problems_name_fields_as_the_forms_do_and_no_options(admin_client):
    address = send(admin_client, ["tipo,numero,data,ementa", "Lei,1,31/02/2020,Cria o cais."])
    assert texts(admin_client, address, "#first-records td")[1].startswith("Lei · 31/02/2020")
    pages = [admin_client.get(address, headers=PORTUGUESE).text]
    save(admin_client, address, {"start": "1"})
    run_queued_tasks()
    for each in (address, f"/admin/records/rejection/{Rejection.objects.get().pk}/change/"):
        pages.append(admin_client.get(each, headers=PORTUGUESE).text)
    for page in pages:
        assert "<strong>Localidade</strong>" in page and "--default" not in page
    download = admin_client.get(address.replace("change/", "rejected.csv"), headers=PORTUGUESE)
    assert "Data: A data “31/02/2020” não existe." in b"".join(download).decode()


def test_a_sheet_that_an_editor_cannot_import_is_not_read_as_another_kind(editor_of, db):
    own = Collection.objects.create(slug="own", name="own")
    editor = editor_of(own)
    file = SimpleUploadedFile(
        "a.csv", "Título,Nº,Editora,Ano,Roteiro\nTatu,1,Ipê,1990,Eva".encode()
    )
    answer = editor.post(f"{UPLOADS}add/", {"file": file, "collection": own.pk})
    assert "This looks like a list of comics" in answer.text
    assert not Upload.objects.exists()
    assert texts(editor, send(editor, ["título,autor", "Marés,Rui Luz"]), ".wizard > p")[0] == (
        "own · Theses · 1 row"
    )


def test_an_administrator_with_no_collection_is_shown_the_way(admin_client):
    links = page_at(admin_client, f"{UPLOADS}add/").cssselect("#id_collection_helptext a")
    assert [each.get("href") for each in links] == ["/admin/records/collection/add/"]


def test_a_conflict_marks_where_its_sides_differ(load, admin_client):
    load(ACTS)
    edit(admin_client, Law.objects.get(number="1"), date="2020-01-03")
    load([row.replace("1,02/01", "1,04/01") for row in ACTS])
    assert texts(admin_client, CONFLICTS, ".sides ins") == ["2020-01-03;", "2020-01-04;"]


def test_a_conflict_over_a_date_does_not_repeat_its_year(load, admin_client):
    load(["título,autor,data,grau", "Marés,Rui Luz,2019,mestrado"])
    edit(admin_client, Thesis.objects.get(), date="2018")
    load(["título,autor,data,grau", "Marés,Rui Luz,20/03/2017,mestrado"])
    assert texts(admin_client, CONFLICTS, ".sides p") == ["2018", "2017-03-20"]
