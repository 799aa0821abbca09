"""Every text that people see has its Portuguese."""

import os
import re
import shutil
import subprocess
import sys

import polib
import pytest

from tests.support.catalog import CITY, law, submit
from tests.support.shared import PROJECT

CATALOG = "catalog/locale/pt_BR/LC_MESSAGES/django.po"
PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|%[sd]|\{\w*\}|</?\w+")


@pytest.mark.any_database
def test_no_text_in_the_source_lacks_a_translation(tmp_path):
    if not shutil.which("xgettext"):
        pytest.skip("GNU gettext is not installed")
    for package in ("catalog", "oai", "resolver", "templates"):
        shutil.copytree(
            PROJECT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__")
        )
    command = [sys.executable, "-m", "catalog", "makemessages", "-l", "pt_BR"]
    environment = os.environ | {"DJANGO_SETTINGS_MODULE": "catalog.settings"}
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True)
    entries = polib.pofile(tmp_path / CATALOG)
    assert len(entries) > 500
    assert [entry.msgid for entry in entries.untranslated_entries() + entries.fuzzy_entries()] == []


def test_translations_keep_their_placeholders_and_tags():
    for entry in polib.pofile(PROJECT / CATALOG).translated_entries():
        pairs = [(entry.msgid, entry.msgstr)]
        if entry.msgid_plural:
            pairs = [(entry.msgid_plural, entry.msgstr_plural[1])]
        for source, translated in pairs:
            assert set(PLACEHOLDER.findall(source)) == set(PLACEHOLDER.findall(translated)), source


def test_a_stored_problem_is_shown_in_the_readers_language(admin_client, council):
    submit(law(urn=f"urn:lex:{CITY}:municipal:decreto:2020;1"))
    queue = "/admin/records/rejection/"
    assert "does not permit" in admin_client.get(queue).text
    portuguese = admin_client.get(queue, headers={"Accept-Language": "pt-BR,pt"}).text
    assert "não permite" in portuguese
    assert "Registros rejeitados" in portuguese
