"""Editors correct how a text was split."""

import pytest
from lxml import html

from catalog.formats.acts.model import Cell, Table
from catalog.formats.acts.splitting import split_lines
from catalog.formats.acts.strikes import marked
from catalog.laws.text.editable import as_text, from_text
from catalog.laws.text.following import follow
from catalog.laws.text.models import SplitText, TextCorrection
from catalog.laws.text.stored import original_text
from catalog.records.models import Collection
from tests.laws.text.test_reading import TEXT
from tests.support.files import holding
from tests.support.texts import law_with, split_file

RUN_ON = "LEI Nº 1\nArt. 1º Valem: I - frutas; II - flores.\nArt. 2º Fim."


def test_an_unedited_text_splits_as_it_did():
    table = Table([[Cell("Taxas", columns=2)], [Cell("Banca | box"), Cell("10")]])
    lines = TEXT.splitlines()
    lines[7:7] = [marked("Art. 2º Nada se vende. (Vide Lei nº 3, de 2020)")]
    act = split_lines([*lines, table])
    assert any(each.former for each in act.provisions)
    assert from_text(as_text(act).replace("\n", "\r\n"), act) == act


class Desk:
    def __init__(self, client, record):
        self.client, self.record = client, record
        self.path = f"/admin/laws/law/{record.pk}/text/"

    def opened(self):
        return dict(html.fromstring(self.client.get(self.path).text).forms[-1].form_values())

    def post(self, button, value="", **fields):
        fields = self.opened() | fields | {button: value}
        return self.client.post(self.path, fields, follow=True).content.decode()

    def ids(self):
        return [each.id for each in original_text(self.record).provisions if each.sort == "inc"]


@pytest.fixture
def desk(public_site, council, editor_of):
    return Desk(editor_of(council.collection), law_with(RUN_ON))


MENDED = RUN_ON.replace(" I", "\nI")
INCISOS = ["art1_cpt_inc1", "art1_cpt_inc2"]


def test_a_correction_is_previewed_saved_and_taken_back(desk):
    assert desk.opened()["text"].strip() == RUN_ON
    assert "#part-art1_cpt_inc2" in desk.post("preview", text=MENDED)
    assert desk.ids() == []
    assert f"as {desk.client.user.username} corrected it" in desk.post("save", text=MENDED)
    assert desk.ids() == INCISOS
    SplitText.objects.all().delete()
    assert desk.ids() == INCISOS
    split_file(RUN_ON)
    desk.post("automatic")
    assert desk.ids() == []
    assert "\nII - flores." in desk.post("earlier", TextCorrection.objects.earliest("pk").pk)


def test_a_text_that_cannot_be_saved_is_not_lost(desk):
    answer = desk.post("save", text="Sem artigos, com umbu.")
    assert "No article was found." in answer
    assert "com umbu" in answer
    opened = desk.opened()["started_from"]
    desk.post("save", text=MENDED)
    answer = desk.post("save", text="Art. 1º Com cajá.", started_from=opened)
    assert "nothing was saved" in answer
    assert "Com cajá" in answer
    assert desk.ids() == INCISOS


def test_a_correction_stays_until_its_file_reads_otherwise(desk):
    desk.post("save", text=MENDED)
    desk.record = holding(desk.record, split_file(RUN_ON + "\n\n"))
    assert desk.ids() == INCISOS
    desk.record = holding(desk.record, split_file("LEI Nº 1\nArt. 1º Outro texto."))
    follow([desk.record.pk])
    assert desk.ids() == []
    assert b"was replaced or removed" in desk.client.get(desk.path).content
    assert b"?text=stale" in desk.client.get("/admin/").content
    assert desk.client.get("/admin/laws/law/?text=stale").context["cl"].result_count == 1
    desk.post("automatic")
    assert b"?text=stale" not in desk.client.get("/admin/").content


def test_only_its_editors_see_or_correct_a_text(desk, editor_of, client):
    other = editor_of(Collection.objects.create_named("Outra", "outra"))
    for stranger in (other, client):
        assert stranger.get(desk.path).status_code in (302, 403, 404)
        stranger.post(desk.path, desk.opened() | {"text": MENDED, "save": ""})
    assert not TextCorrection.objects.exists()
