"""A second import changes only what changed in the file."""

import pytest

from catalog.comics.formats.names import in_reading_order
from catalog.comics.models import Comic
from catalog.imports.models import Upload
from catalog.laws.models import Law
from catalog.records.models import Conflict, Record, Rejection, Revision, SourceRow
from catalog.theses.models import Thesis
from tests.support.admin_forms import form_values, save
from tests.support.catalog import codes, counts
from tests.support.importing import UPLOADS, edit, run_queued_tasks, upload, withdraw

HEAD = "tipo,numero,data,ementa,localidade,assunto"
FAIR = "Lei,1,02/01/2020,Cria a feira.,Ilhéus - BA,feira"
PARK = "Lei,2,03/01/2020,Cria o parque.,Ilhéus - BA,parque"
MUSEUM = "Lei,3,04/01/2002,Cria o museu.,Ilhéus - BA,museu"
LAWS = [HEAD, FAIR, PARK, MUSEUM]
CONFLICTS = "/admin/records/conflict/"
COMICS = "Title,Issue,Publisher,Year"


def law(number):
    return Law.objects.get(number=str(number))


def changed(rows, old, new):
    assert any(old in row for row in rows)
    return [row.replace(old, new) for row in rows]


def test_uploading_the_same_sheet_again_changes_nothing(admin_client):
    upload(admin_client, LAWS)
    edit(admin_client, law(1), summary="Cria a feira livre.")
    withdraw(admin_client, law(2))
    edit(admin_client, law(3), date="04/01/2020")
    revisions, rows = Revision.objects.count(), SourceRow.objects.count()
    assert upload(admin_client, LAWS) == {"unchanged": 3}
    assert (Revision.objects.count(), SourceRow.objects.count()) == (revisions, rows)
    assert "was withdrawn, and stays so" in str(Upload.objects.first().problems)


def test_a_changed_cell_reaches_a_record_whose_other_fields_were_edited(load, admin_client):
    load(LAWS)
    edit(admin_client, law(3), date="04/01/2020", number="30", summary="Cria o museu do cacau.")
    report = load(changed(LAWS, ",museu", ",cultura"), name="renamed.csv")
    assert (counts(report), report["conflicts"]) == ({"updated": 1, "unchanged": 2}, 0)
    assert (law(30).date, law(30).summary, law(30).keywords) == (
        "2020-01-04",
        "Cria o museu do cacau.",
        "cultura",
    )


@pytest.fixture
def in_conflict(load, admin_client):
    """Lei 1's ementa was changed on both sides, and its keywords by hand only."""
    load(LAWS)
    edit(admin_client, law(1), summary="À mão.", keywords="comércio")
    rows = changed(LAWS, "Cria a feira.", "Na planilha.")
    report = load(rows)
    assert (counts(report), report["conflicts"], report["status"]) == ({"unchanged": 3}, 1, 0)
    assert (report["summary"][0]["code"], report["summary"][0]["row"]) == ("conflict", 2)
    assert "keeps “À mão.”; the file says “Na planilha.”" in report["summary"][0]["message"]
    return rows


@pytest.mark.parametrize(("side", "summary"), [("record", "À mão."), ("file", "Na planilha.")])
def test_one_click_settles_a_conflict_for_good(in_conflict, load, admin_client, side, summary):
    assert load(in_conflict)["conflicts"] == 1
    assert "Import conflicts to settle" in admin_client.get("/admin/").text
    page, address = (
        admin_client.get(CONFLICTS).text,
        f"{CONFLICTS}{Conflict.objects.get().pk}/settle/",
    )
    assert all(text in page for text in ("À mão.", "Na planilha.", address))
    admin_client.post(address, {"side": side})
    assert "already been settled" in admin_client.post(address, {"side": side}, follow=True).text
    assert load(in_conflict)["conflicts"] == 0
    assert (law(1).summary, law(1).keywords, Conflict.objects.count()) == (summary, "comércio", 0)


def test_overwrite_takes_the_files_side_of_conflicts_only(in_conflict, load):
    assert counts(load(in_conflict, "--overwrite")) == {"updated": 1, "unchanged": 2}
    assert (law(1).summary, law(1).keywords) == ("Na planilha.", "comércio")
    assert not Conflict.objects.exists()


def test_a_conflict_follows_its_cell_and_ends_when_the_cell_goes_back(in_conflict, load):
    load(changed(in_conflict, "Na planilha.", "Outra vez."))
    assert "Outra vez." in Conflict.objects.get().offered
    assert load(LAWS)["conflicts"] == 0
    assert (law(1).summary, Conflict.objects.count()) == ("À mão.", 0)


def test_a_conflict_ends_when_the_record_is_edited_to_agree(in_conflict, admin_client):
    edit(admin_client, law(1), summary="Na planilha.")
    assert not Conflict.objects.exists()


def test_conflicts_are_their_own_editors(in_conflict, editor_of, council):
    stranger = editor_of(council.collection)
    assert "À mão." not in stranger.get(CONFLICTS).text
    stranger.post(f"{CONFLICTS}{Conflict.objects.get().pk}/settle/", {"side": "file"})
    assert (law(1).summary, Conflict.objects.count()) == ("À mão.", 1)


def test_a_record_made_by_hand_is_filled_in_and_not_overwritten(load, admin_client):
    load([HEAD, PARK])
    edit(admin_client, law(2), _saveasnew="1", number="1", date="02/01/2020", keywords="")
    report = load(LAWS[:3])
    assert (counts(report), report["conflicts"]) == ({"updated": 1, "unchanged": 1}, 1)
    assert (law(1).summary, law(1).keywords) == ("Cria o parque.", "feira")


def test_a_file_changes_only_what_changed_in_that_file(load):
    load(LAWS)
    load(changed(LAWS[:2], "Cria a feira.", "Corrigida."), name="corrections.csv")
    report = load(changed(LAWS, ",feira", ",comércio"))
    assert (law(1).summary, law(1).keywords) == ("Corrigida.", "comércio")
    assert "changed-by-another-file" in codes(report, "warning")


def test_the_command_restores_with_a_warning_and_the_admin_when_asked(load, admin_client):
    load(LAWS)
    withdraw(admin_client, law(2))
    kept = load(LAWS, "--keep-withdrawn")
    assert (law(2).status, "left-withdrawn" in codes(kept, "warning")) == ("deleted", True)
    assert ("restored" in codes(load(LAWS), "warning"), law(2).status) == (True, "live")
    withdraw(admin_client, law(2))
    assert upload(admin_client, LAWS, restore="on") == {"updated": 1, "unchanged": 2}


def test_input_with_an_identifier_is_authoritative_and_outlives_the_sheet(load, admin_client):
    load(LAWS)
    edit(admin_client, law(1), summary="À mão.")
    load(["identifier,ementa", f"{law(1).identifier},Da exportação."], name="export.csv")
    assert (counts(load(LAWS)), law(1).summary) == ({"unchanged": 3}, "Da exportação.")


def test_an_import_that_was_undone_has_its_effect_again(admin_client):
    upload(admin_client, LAWS[:2])
    rows = changed(LAWS, "Cria a feira.", "Nova.")
    assert upload(admin_client, rows) == {"created": 2, "updated": 1}
    admin_client.post(f"{UPLOADS}{Upload.objects.first().pk}/undo/")
    run_queued_tasks()
    assert upload(admin_client, rows) == {"updated": 3}
    assert (law(1).summary, law(2).status) == ("Nova.", "live")


def mend(client, model, **changes):
    rejection = Rejection.objects.get(state="open")
    address = f"/admin/{model._meta.label_lower.replace('.', '/')}/add/?rejection={rejection.pk}"
    assert save(client, address, changes).status_code == 302


@pytest.mark.parametrize(
    ("fault", "mending"),
    [
        (("04/01/2002", "31/02/2002"), {"date": "28/02/2002"}),
        (("Lei,3,", "Lei,,"), {"number": "3"}),
    ],
)
def test_a_mended_row_stays_mended_and_still_follows_its_cells(load, admin_client, fault, mending):
    rows = changed(LAWS, *fault)
    assert counts(load(rows)) == {"created": 2, "rejected": 1}
    mend(admin_client, Law, **mending)
    urn = law(3).urn
    assert counts(load([HEAD, *reversed(rows[1:])])) == {"unchanged": 3}
    for result in ({"updated": 1, "unchanged": 2}, {"unchanged": 3}):
        assert counts(load(changed(rows, "Cria o museu.", "Funda o museu."))) == result
    assert (law(3).urn, law(3).summary) == (urn, "Funda o museu.")
    assert not Rejection.objects.filter(state="open").exists()


def test_a_mended_comic_keeps_what_was_supplied(load, admin_client):
    rows = [COMICS, "Zebra,1,Ipê,1990", "Zebra,2,,"]
    load(rows, "--kind", "comic")
    mend(admin_client, Comic, publishers="Ipê", date="1991")
    assert counts(load(rows)) == {"unchanged": 2}
    assert counts(load([f"{COMICS},Pages", *(f"{row},48" for row in rows[1:])])) == {"updated": 2}
    assert [(each.data.date, each.data.pages) for each in Comic.objects.order_by("pk")] == [
        ("1990", 48),
        ("1991", 48),
    ]


def test_an_error_cell_erases_nothing_and_its_form_keeps_earlier_edits(load, admin_client):
    load(LAWS)
    edit(admin_client, law(1), keywords="comércio")
    report = load(changed(LAWS, "Cria a feira.", "#N/A"))
    assert (counts(report), law(1).summary) == ({"unchanged": 2, "rejected": 1}, "Cria a feira.")
    form = admin_client.get(f"/admin/laws/law/add/?rejection={Rejection.objects.get().pk}")
    assert [form_values(form)[name] for name in ("summary", "keywords")] == [
        "Cria a feira.",
        "comércio",
    ]


def test_a_rejected_row_that_moves_is_one_entry_and_stays_dismissed(load):
    bad = MUSEUM.replace("04/01", "31/02")
    load([HEAD, FAIR, bad])
    Rejection.objects.update(state="dismissed")
    load([HEAD, bad, FAIR])
    assert list(Rejection.objects.values_list("state", "row")) == [("dismissed", 2)]


def test_checking_the_queue_again_merges_too(load, acervo, admin_client):
    load(LAWS)
    edit(admin_client, law(1), summary="À mão.")
    law(1).collection.publisher.rules.update(type="decreto")
    rows = [f"{HEAD},link", f"{FAIR},https://camara.example.org/1"]
    assert upload(admin_client, rows, extend_profile="") == {"rejected": 1}
    assert counts(acervo("validate", "--extend-profile")) == {"updated": 1}
    assert (law(1).summary, len(law(1).data.items)) == ("À mão.", 1)


def test_merged_names_stay_merged(load, admin_client):
    rows = [f"{COMICS},Writer,Artist", "Zebra,1,Ipê,1990,Rui Luz,", "Zebra,2,Ipê,1990,Rui Lus,"]
    load(rows)
    merging = {"old": ["Rui Luz", "Rui Lus"], "name": "Rui Luz"}
    admin_client.post("/admin/comics/comic/names/?field=creator", merging)
    assert counts(load(rows)) == {"unchanged": 2}
    assert load(changed(rows, "Lus,", "Lus,Eva Mar"))["conflicts"] == 0
    names = [
        in_reading_order(c) for comic in Comic.objects.order_by("pk") for c in comic.data.credits
    ]
    assert names == ["Rui Luz", "Rui Luz", "Eva Mar"]


def test_a_default_fills_only_what_is_empty(load):
    load([f"{COMICS},Language", "Zebra,1,Ipê,1990,por", "Zebra,2,Ipê,1990,"], name="first.csv")
    rows = [COMICS, "Zebra,1,Ipê,1990", "Zebra,2,Ipê,1990"]
    assert counts(load(rows)) == {"unchanged": 2}
    assert counts(load(rows, "--default", "language=eng")) == {"updated": 1, "unchanged": 1}
    assert [each.data.languages for each in Comic.objects.order_by("pk")] == [("por",), ("eng",)]


def test_a_default_gives_way_to_an_edit_with_no_conflict(load, admin_client):
    rows = [COMICS, "Zebra,1,Ipê,1990"]
    load(rows)
    edit(admin_client, Comic.objects.get(), languages="por")
    assert load(rows, "--default", "language=eng")["conflicts"] == 0
    assert Comic.objects.get().data.languages == ("por",)


def test_theses_merge_seat_by_seat(load, admin_client):
    rows = ["título,autor,orientador,resumo,ano,grau", 'Marés,"Luz, Rui",,Um estudo.,2019,mestrado']
    load(rows, "--kind", "thesis")
    edit(admin_client, Thesis.objects.get(), title="Marés do sul")
    assert counts(load(rows)) == {"unchanged": 1}
    assert counts(load(changed(rows, ",,", ',"Mar, Eva",'))) == {"updated": 1}
    thesis = Thesis.objects.get().data
    assert (thesis.title, thesis.advisors[0].name) == ("Marés do sul", "Eva Mar")
    assert counts(load(changed(rows, ",,", ',"Mar, Eva",'))) == {"unchanged": 1}


def test_private_cells_are_not_remembered(load, admin_client):
    rows = [f"{COMICS},Pages,Price paid,Box,Odd", "Zebra,1,Ipê,1990,48,37.77,Sótão,Segredo"]
    load(rows)
    edit(admin_client, Comic.objects.get(), pages="50")
    assert load(changed(rows, ",48,", ",52,"))["conflicts"] == 1
    kept = str([list(model.objects.values()) for model in (SourceRow, Conflict, Record)])
    assert "52" in kept and not any(cell in kept for cell in ("37.77", "Sótão", "Segredo"))


def test_a_records_page_links_to_its_open_conflict(load, admin_client):
    load(LAWS)
    for number in (1, 2):
        edit(admin_client, law(number), summary=f"À mão {number}.")
    load(changed(LAWS, "Cria ", "Extingue "))
    link = f"{CONFLICTS}?record={law(1).pk}"
    assert link in admin_client.get(law(1).admin_url).text
    assert f"{CONFLICTS}?" not in admin_client.get(law(3).admin_url).text
    listed = admin_client.get(link).context["cl"].result_list
    assert [conflict.record_id for conflict in listed] == [law(1).pk]


def test_an_editor_may_repeat_a_row_that_a_superuser_published(
    council, acervo, tmp_path, editor_of
):
    """With no Item, a law outside the profile is a warning for one and an error for the other."""
    council.collection.slug = "own"
    council.collection.save()
    (tmp_path / "sheet.csv").write_text(f"{HEAD}\n{FAIR}", encoding="utf-8")
    assert counts(acervo("import", tmp_path / "sheet.csv", "--collection", "own")) == {"created": 1}
    editor = editor_of(council.collection)
    assert upload(editor, [HEAD, FAIR]) == {"unchanged": 1}
    assert upload(editor, changed([HEAD, FAIR], "Cria", "Extingue")) == {"rejected": 1}
    [refusal] = [each for each in Rejection.objects.get().problems if each.severity == "error"]
    assert "have an administrator extend the profile" in refusal.message


def test_a_rejected_row_with_no_title_is_listed_by_its_cells(load, admin_client):
    load([HEAD, FAIR.replace("Lei,1,", "Lei,,")])
    listed = admin_client.get("/admin/records/rejection/").text
    assert "Lei · 02/01/2020 · Cria a feira. · Ilhéus - BA · feira" in listed


def test_a_call_number_is_imported_and_corrected(load):
    rows = ["título,autor,grau,nº de chamada", 'O canto dos sapos,"Cururu, Ana",Mestrado,T 597.8']
    load(rows, "--kind", "thesis", "--default", "library=Central")
    assert (Thesis.objects.get().library, Thesis.objects.get().call_number) == (
        "Central",
        "T 597.8",
    )
    rows = changed(changed(rows, "597.8", "597.9"), "nº de chamada", "Call Number")
    load(rows, "--kind", "thesis", "--default", "library=Outra")
    assert (Thesis.objects.get().library, Thesis.objects.get().call_number) == (
        "Central",
        "T 597.9",
    )
    load([row.rpartition(",")[0] for row in rows], "--kind", "thesis")
    assert Thesis.objects.get().call_number == "T 597.9"
    columns = Thesis.objects.get().handler.sheets.columns
    assert "call_number" not in [column.field for column in columns if column.exported]
