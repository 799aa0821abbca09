"""A law's split text follows its open files, and can always be made again."""

import pytest

from catalog.files.attaching import change_attachments
from catalog.files.models import FilePage, FileText
from catalog.formats.attachments import with_access
from catalog.laws.text import queues
from catalog.laws.text.following import NewTexts, split_for_command
from catalog.laws.text.models import SplitText
from catalog.laws.text.stored import original_text, text_changed
from catalog.records.jobs import update_derived_data
from catalog.records.models import Door, Record
from catalog.records.submissions import Origin
from tests.support.catalog import law, published
from tests.support.documents import pdf, scan
from tests.support.files import holding, stored
from tests.support.texts import law_with, split_file

pytestmark = pytest.mark.usefixtures("public_site", "council")
TEXT = "LEI Nº 1, DE 4 DE MARÇO DE 2020\nCria a feira.\nArt. 1º Fica criada a feira."


@pytest.fixture
def told():
    calls = []
    text_changed.append(calls.append)
    yield calls
    text_changed.remove(calls.append)


def words(record):
    act = original_text(Record.objects.get(pk=record.pk))
    return act and [each.text for each in act.provisions if each.text]


def test_a_command_splits_the_best_file_that_has_articles(told):
    page, rich, plain = published(law(1), law(2), law(3))
    html = stored("a.html", b"<html><p>LEI 1</p><p>Art. 1. Da web.</p></html>")
    holding(page, stored("a.txt", TEXT.encode()), html)
    holding(rich, stored("a.rtf", rb"{\rtf1 LEI 2\par Art. 1. Do editor.\par}"))
    holding(
        plain, stored("b.txt", b"Apenas um aviso."), stored("c.txt", b"Art. 1. A", role="annex")
    )
    update_derived_data()
    assert [words(each) for each in (page, rich, plain)] == [["Da web."], ["Do editor."], None]
    update_derived_data()
    assert told == [[page.pk, rich.pk]]


def test_the_worker_tells_of_a_text_that_comes_or_is_closed(told):
    job = NewTexts()
    job()
    [record] = published(law())
    record = holding(record, split_file(TEXT))
    job()
    assert told == [[record.pk]]
    published(law(summary="Outra ementa."))
    job()
    assert len(told) == 1
    change_attachments(
        record, lambda files: with_access(files, "restricted", ""), Origin(Door.COMMAND)
    )
    assert words(record) is None
    job()
    assert told == [[record.pk]] * 2


def test_a_lost_damaged_or_outdated_text_is_made_again(monkeypatch, told):
    records = [law_with(f"{TEXT}\nArt. 2º Texto {n}.", law(n)) for n in (1, 2, 3)]
    lost, damaged, outdated = (
        SplitText.objects.filter(pk=r.data.attachments[0].sha256) for r in records
    )
    lost.delete()
    damaged.update(act=b"noise")
    monkeypatch.setattr(queues, "PARSER_VERSION", queues.PARSER_VERSION + 1)
    outdated.update(act=SplitText.objects.get(pk=split_file(TEXT).sha256).act)
    assert [words(each) for each in records] == [None, None, ["Fica criada a feira."]]
    split_for_command()
    assert [words(each)[1] for each in records] == ["Texto 1.", "Texto 2.", "Texto 3."]


@pytest.mark.exhaustive
def test_a_pdf_is_split_and_a_scan_waits_for_ocr():
    printed, scanned = published(law(1), law(2))
    holding(printed, stored("a.pdf", pdf("Art. 1. Fica criada a feira.")))
    holding(scanned, picture := stored("b.pdf", scan(pdf("Art. 1. Lido da imagem."))))
    split_for_command()
    assert (words(printed), words(scanned)) == (["Fica criada a feira."], None)
    read = FileText.objects.create(pk=picture.sha256, state="done", pages=1)
    FilePage.objects.create(file=read, number=1, text="Art. 1. Lido da imagem.")
    split_for_command()
    assert words(scanned) == ["Lido da imagem."]
