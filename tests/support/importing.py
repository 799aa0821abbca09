"""Importing sheets and editing their records, as a librarian does."""

import csv

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django_tasks_db.models import DBTaskResult

from catalog.imports.models import Upload
from catalog.records.models import Collection
from tests.support.admin_forms import save

UPLOADS = "/admin/imports/upload/"


@pytest.fixture
def load(acervo, tmp_path):
    """Imports rows, given as lines of CSV or as lists of cells, into the collection `own`."""

    def run(rows, *options, name="sheet.csv", collection="own"):
        with (tmp_path / name).open("w", encoding="utf-8", newline="") as file:
            for row in rows:
                file.write(row + "\n") if isinstance(row, str) else csv.writer(file).writerow(row)
        where = ["--collection", collection, "--extend-profile"]
        return acervo("import", tmp_path / name, *where, *options)

    return run


def run_queued_tasks():
    for queued in DBTaskResult.objects.all():
        queued.task.call(*queued.args_kwargs["args"])
        queued.delete()


def send(client, rows, name="sheet.csv"):
    """Uploads lines of CSV to the collection `own`; gives the preview's address."""
    collection = Collection.objects.get_or_create(slug="own", defaults={"name": "own"})[0]
    file = SimpleUploadedFile(name, "\n".join(rows).encode())
    return client.post(f"{UPLOADS}add/", {"file": file, "collection": collection.pk}).url


def upload(client, rows, name="sheet.csv", **choices):
    """Uploads and imports; gives the counts that are not zero."""
    save(client, send(client, rows, name), {"start": "1", "extend_profile": "on"} | choices)
    run_queued_tasks()
    totals = Upload.objects.first().totals
    totals["conflicts"] = sum(totals.pop("in_conflict").values())
    return {name: count for name, count in totals.items() if count and name != "read"}


def edit(client, record, **changes):
    answer = save(client, record.admin_url, {k.replace("__", "-"): v for k, v in changes.items()})
    assert answer.status_code == 302, answer.context["errors"]


def withdraw(client, record):
    assert client.post(record.admin_url.replace("change", "withdraw")).status_code == 302
