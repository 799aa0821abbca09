"""Ordinary changes to the code either work or are named by a check; none loses data in silence."""

from dataclasses import replace
from datetime import date

import msgspec
import pytest
from django import forms
from django.contrib import admin
from django.core import serializers
from django.core.management import call_command
from django.core.management.base import SystemCheckError
from django.db import models
from django.test.utils import isolate_apps

from catalog.comics.formats.record import ComicRecord
from catalog.comics.models import Comic, Credit
from catalog.documents.models import Document
from catalog.formats.fields import Field, FieldTable, Use
from catalog.formats.tables.columns import Column
from catalog.formats.tables.table import Row
from catalog.laws.models import Item, Law
from catalog.records.admin.forms import ContentInline
from catalog.records.checks import check_kinds
from catalog.records.kinds import kind_named
from catalog.records.models import Collection, Record, Revision
from catalog.records.write import batch
from catalog.records.write.cleaning import encode
from catalog.relationships.models import Relationship
from catalog.theses.models import Thesis
from tests.support.admin_forms import form_errors, save
from tests.support.catalog import published
from tests.support.importing import edit
from tests.support.importing import load as load

SHEET = ["tipo,número,data,ementa,localidade,autoridade,link"]
SHEET += ["Lei,1,02/03/2001,Cria o parque.,Brasil,Federal,https://example.org/1"]


def messages():
    return [f"{error.id} {error.msg}" for error in check_kinds()]


def test_the_catalog_as_it_is_passes():
    assert messages() == []


@pytest.mark.parametrize("model", [Comic, Law, Thesis, Item, Credit])
def test_a_column_added_only_to_a_model_is_named(model, monkeypatch):
    column = models.TextField(blank=True, name="printer")
    monkeypatch.setattr(model._meta, "local_fields", [*model._meta.local_fields, column])
    assert messages() == [
        f"records.E003 What is typed in {model.__name__}.printer would not be saved."
    ]


@pytest.mark.parametrize("model", [Comic, Credit])
@pytest.mark.parametrize("many", [False, True])
def test_a_relation_added_only_to_a_model_is_named(model, many, monkeypatch):
    column = models.ManyToManyField(Law) if many else models.ForeignKey(Law, models.PROTECT)
    column.set_attributes_from_name("law")
    among = "local_many_to_many" if many else "local_fields"
    monkeypatch.setattr(model._meta, among, [*getattr(model._meta, among), column])
    assert messages() == [f"records.E003 What is typed in {model.__name__}.law would not be saved."]


def test_a_column_that_the_form_does_not_read_back_is_named(monkeypatch):
    editor = admin.site.get_model_admin(Comic)
    monkeypatch.setattr(editor, "content_from", lambda values, rows, previous: values["title"])
    assert "records.E003 What is typed in Comic.subtitle would not be saved." in messages()
    assert not [message for message in messages() if "Comic.title" in message]


def test_a_field_added_only_to_a_form_is_named(monkeypatch):
    form = admin.site.get_model_admin(Comic).form
    monkeypatch.setitem(form.declared_fields, "printer", forms.CharField())
    assert messages() == ["records.E003 What is typed in ComicForm.printer would not be saved."]


def test_a_spreadsheet_column_with_no_reader_is_named(monkeypatch):
    kind = kind_named("comic")
    columns = (*kind.sheets.columns, Column("printer", ("gráfica",)))
    monkeypatch.setattr(kind, "sheets", replace(kind.sheets, columns=columns))
    assert messages() == ["records.E002 Nothing reads the spreadsheet column “printer”."]
    with pytest.raises(SystemCheckError, match=r"records\.E002"):
        call_command("import", "comics.csv", skip_checks=False)


@pytest.mark.parametrize("base", [admin.TabularInline, ContentInline])
@isolate_apps("catalog.laws")
def test_an_inline_that_would_not_be_saved_is_named(base, monkeypatch):
    class Scan(models.Model):  # noqa: DJ008
        file = models.FileField()

        class Meta:
            app_label = "laws"

    editor = admin.site.get_model_admin(Law)
    inline = type("ScanInline", (base,), {"model": Scan})
    monkeypatch.setattr(editor, "inlines", [*editor.inlines, inline])
    assert messages() == ["records.E001 Nothing typed in ScanInline would be saved."]


def test_an_admin_with_no_content_from_is_named(monkeypatch):
    monkeypatch.delattr(type(admin.site.get_model_admin(Document)), "has_add_permission")
    assert messages() == ["records.W001 DocumentAdmin offers a form that cannot be saved."]


def test_a_content_with_no_added_value_is_what_it_was_before_the_field():
    table = FieldTable(ComicRecord, Field("printer", "printer"))
    before = ComicRecord(title="Capivara")
    empty, filled = (table.with_values(before, {"printer": text}) for text in ("", "Aurora"))
    assert (empty, hash(empty), encode(empty)) == (before, hash(before), encode(before))
    assert before == empty and before != filled and filled != empty


@pytest.mark.parametrize(
    ("held", "cell"), [(int, "0"), (int, "-3"), (float, "0"), (float, "100"), (float, "1234.567")]
)
def test_a_number_is_stored_merged_and_exported_as_it_came(held, cell):
    table = FieldTable(ComicRecord, Field("weight", "weight", type=held))
    stored = table.with_values(ComicRecord(), {"weight": 7})
    new = table.with_cells(ComicRecord(), Row(2, {}, {"weight": [("weight", cell)]}), [])
    assert table.cells(table.with_added(stored, stored, new, None)) == {"weight": cell}


@pytest.mark.parametrize(("held", "cell"), [(float, "nan"), (float, "inf"), (int, "3000000000")])
def test_a_number_that_cannot_be_stored_is_left_out_with_a_warning(held, cell):
    table, problems = FieldTable(ComicRecord, Field("weight", "weight", type=held)), []
    read = table.with_cells(ComicRecord(), Row(2, {}, {"weight": [("weight", cell)]}), problems)
    assert (read, [each.code for each in problems]) == (ComicRecord(), ["weight-unreadable"])


@pytest.mark.parametrize("options", [{"type": date}, {"type": int, "repeats": True}])
def test_a_type_that_no_column_holds_is_refused(options):
    with pytest.raises(TypeError, match="“sold” must be a str, int, float or bool"):
        Field("sold", "sold", **options)


@pytest.mark.parametrize(("given", "left"), [("press", ""), ("printer", ""), ("title", "Aurora")])
def test_an_empty_cell_clears_a_renamed_field(given, left):
    table = FieldTable(ComicRecord, Field("press", "press", stored_as="printer"))
    stored = table.with_values(ComicRecord(), {"printer": "Aurora"})
    assert table.cells(table.with_added(stored, stored, ComicRecord(), {given})) == {"press": left}


def test_an_admin_save_keeps_a_field_that_is_not_on_the_form(admin_client, monkeypatch):
    kind = kind_named("comic")
    table = FieldTable(ComicRecord, *kind.fields, Field("lot", "lot", use=Use.SHEET))
    monkeypatch.setattr(kind, "fields", table)
    monkeypatch.setattr(kind, "decode", msgspec.json.Decoder(table.content_type).decode)
    content = table.content_type(
        title="Capivara", publishers=("Rio",), date="1999", languages=("por",), lot="B7"
    )
    own = Collection.objects.create(slug="own", name="own")
    [comic] = published(content, kind="comic", collection=own)
    edit(admin_client, comic, title="Onça")
    assert Comic.objects.get().data == msgspec.structs.replace(content, title="Onça")


@pytest.fixture
def law(db, load):
    load(SHEET)
    return Law.objects.get()


WRITES = {
    "update": lambda law: Law.objects.update(summary="x"),
    "update of records": lambda law: Record.objects.filter(pk=law.pk).update(label="x"),
    "update through a relation": lambda law: law.collection.records.update(label="x"),
    "delete": lambda law: Law.objects.all().delete(),
    "bulk_update": lambda law: Law.objects.bulk_update([law], ["summary"]),
    "bulk_create": lambda law: Relationship.objects.bulk_create([Relationship(record=law)]),
    "create": lambda law: law.items.create(url="https://example.org/2"),
    "update_or_create": lambda law: Law.objects.update_or_create({"summary": "x"}, pk=law.pk),
    "save of a row": lambda law: law.items.get().save(),
    "delete of a row": lambda law: law.items.get().delete(),
    "add to a relation": lambda law: law.collection.records.add(law),
    "add of a row": lambda law: law.items.add(law.items.get()),
    "save_base": lambda law: law.save_base(raw=True),
    "loaddata": lambda law: next(
        serializers.deserialize("python", serializers.serialize("python", [law]))
    ).save(),
    "delete of rows": lambda law: law.items.all().delete(),
}


@pytest.mark.parametrize("write", WRITES.values(), ids=WRITES)
def test_every_way_round_the_write_path_raises(law, write):
    with pytest.raises(TypeError, match="Records change only through"):
        write(law)


@pytest.fixture
def batches(monkeypatch):
    runs, run = [], batch.Batch.run
    monkeypatch.setattr(batch.Batch, "run", lambda *a: runs.append(1) or run(*a))
    return runs


def test_an_admin_save_publishes_once(law, admin_client, batches):
    assert save(admin_client, law.admin_url, {"summary": "Cria a praça."}).status_code == 302
    assert (len(batches), Revision.objects.count()) == (1, 2)


def test_a_refused_save_publishes_once_and_keeps_the_form(law, admin_client, batches):
    answer = save(admin_client, law.admin_url, {"summary": "Cria a praça.", "opened_at": "99"})
    assert form_errors(answer)["__all__"]
    assert "Cria a praça." in answer.text
    assert (len(batches), Revision.objects.count()) == (1, 1)
