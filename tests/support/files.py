"""Records that hold files."""

import io

import pytest
from msgspec.structs import replace

from catalog.files.attaching import attach
from catalog.files.storage import store
from catalog.formats.documents import ocr
from catalog.records.models import Door, Record, Site
from catalog.records.submissions import Origin

SITE = "https://acervo.example.org"


@pytest.fixture
def public_site(db):
    """Gives the site a public address, as an administrator does."""
    Site.load()
    Site.objects.update(public_address=SITE)


@pytest.fixture(scope="session")
def tesseract():
    if not ocr.is_installed():
        pytest.skip("Tesseract with Portuguese is not installed")


def stored(name="lei.txt", data=b"Art. 1 Fica criada a feira.", **settings):
    """Stores a file; gives its attachment, with `role`, `access` or `embargo` as asked."""
    return replace(store(io.BytesIO(data), name, []), **settings)


def holding(record, *files):
    """The record, once the files are attached to it."""
    outcome = attach(record, files or [stored()], Origin(Door.COMMAND))
    assert outcome.result != "rejected", outcome.problems
    return Record.objects.get(pk=record.pk)
