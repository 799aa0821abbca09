"""The readers of each format, and the process that limits them."""

import os
import signal
from contextlib import closing

import pytest

from catalog.formats.documents.causes import UnreadableError
from catalog.formats.documents.signatures import DOCX, HTML, ODT, PDF, PLAIN, RTF, XML, ZIP
from catalog.formats.documents.text import pages_of, read_pages
from catalog.formats.limited_process import LimitedProcess, ProcessEndedError
from tests.support import misbehaving
from tests.support.documents import docx, joined, locked_pdf, odt, pdf, scan, zipped

TEXT = "Art. 1º A licitação é pública.\nArt. 2º Revogam-se as “taxas”."
PAGE = (
    "<html><head><meta charset={}><title>Site</title><style>p{{}}</style></head><body><!-- a -->"
    "<p>Art. 1º A lici<b>ta</b>&ccedil;ão\n é&nbsp;pública.<script>a()</script></body></html>"
    "<table><td>Art. 2º<td>Revogam-se as “taxas”."
)
TRACKED = (
    "<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr><w:r><w:t>Art. 2º</w:t><w:tab/><w:t>Revo</w:t>"
    "</w:r><w:del><w:r><w:delText>old</w:delText></w:r></w:del><w:r><w:instrText>REF</w:instrText>"
    "<w:t>gam</w:t><w:noBreakHyphen/><w:t>se as “taxas”.</w:t></w:r></w:p>"
)
ANNOTATED = (
    "<text:h>Art. 2º<text:tab/>Revo<office:annotation><text:p>note</text:p></office:annotation>"
    "<text:span>gam</text:span>-se<text:s/>as “taxas”.</text:h>"
)
SAME_TEXT = {
    "pdf": (PDF, pdf(TEXT)),
    "docx": (DOCX, docx(*TEXT.splitlines())),
    "docx tracked": (DOCX, docx(TEXT.splitlines()[0], markup=TRACKED)),
    "odt annotated": (ODT, odt(TEXT.splitlines()[0], markup=ANNOTATED)),
    "rtf": (
        RTF,
        rb"{\rtf1\ansi\ansicpg1252{\fonttbl{\f0 Arial;}}Art. 1\'ba A licita\'e7\u227?o \'e9 "
        rb"p\'fablica.\par Art. 2\'ba Revogam-se as \ldblquote taxas\rdblquote .}",
    ),
    "html": (HTML, PAGE.format("utf-8").encode()),
    "html latin": (HTML, PAGE.format("iso-8859-1").encode("cp1252")),
    "html saved as utf-8": (HTML, PAGE.format("iso-8859-1").encode()),
    "html labelled utf-8": (HTML, PAGE.format("utf-8").encode("cp1252")),
    "html utf-16": (HTML, PAGE.format("utf-8").encode("utf-16")),
    "html nested deep": (HTML, ("<font>" * 3000 + TEXT.replace("\n", "<br>")).encode()),
    "plain": (PLAIN, TEXT.replace("\n", "\r\n\r\n").encode("cp1252")),
}


@pytest.fixture
def saved(tmp_path):
    def save(data):
        (tmp_path / "file").write_bytes(data)
        return tmp_path / "file"

    return save


@pytest.mark.parametrize("name", SAME_TEXT)
def test_every_format_gives_the_same_lines(name, saved):
    media_type, data = SAME_TEXT[name]
    assert pages_of(saved(data), media_type) == [TEXT]


def test_xml_gives_its_words_apart(saved):
    data = b'<?xml version="1.0"?><a><b>Art. 1</b><c><![CDATA[Cria.]]></c></a>'
    assert pages_of(saved(data), XML) == ["Art. 1 Cria."]


def test_a_pdf_keeps_its_pages_and_joins_broken_words(saved):
    data = pdf("Sobre a licita-\nção de obras.", "", "A educac¸˜ao p´ublica.")
    assert pages_of(saved(data), PDF) == ["Sobre a licitação de obras.", "", "A educação pública."]


def test_a_long_text_is_cut_between_lines_and_nothing_is_lost(saved):
    text = "\n".join(f"Art. {n} Fica criada a feira." for n in range(1000))
    parts = pages_of(saved(text.encode()), PLAIN)
    assert len(parts) > 5 and "\n".join(parts) == text


def test_only_pictures_of_text_are_scans(saved):
    data = joined(pdf("Capa", ""), scan(pdf(TEXT)))
    assert [page.is_scan for page in read_pages(saved(data), PDF)] == [False, False, True]


def test_a_word_file_cannot_quote_a_file_of_the_server(saved, tmp_path):
    (tmp_path / "key").write_text("secret")
    markup = f'<!DOCTYPE d [<!ENTITY e SYSTEM "{tmp_path}/key">]><d><p><t>a &e;</t></p></d>'
    assert pages_of(saved(zipped({"word/document.xml": markup})), DOCX) == ["a"]


@pytest.mark.parametrize(
    ("media_type", "data", "cause"),
    [
        (PDF, locked_pdf("a"), "encrypted"),
        (PDF, b"%PDF-1.4 %%EOF", "damaged"),
        (DOCX, docx(markup="<w:p>"), "damaged"),
        (DOCX, b"\xd0\xcf\x11\xe0" + bytes(9), "encrypted"),
        (ZIP, zipped({"a": "a"}), "unsupported"),
    ],
    ids=range(5),
)
def test_an_unreadable_file_gives_its_cause(media_type, data, cause, saved):
    with pytest.raises(UnreadableError, match=cause):
        pages_of(saved(data), media_type)


def test_one_process_answers_many_calls_and_is_replaced_when_it_ends():
    with closing(LimitedProcess(300_000_000, 1)) as process:
        [first] = process.call(misbehaving.process_id)
        with pytest.raises(MemoryError):
            list(process.call(misbehaving.allocate, 400_000_000))
        assert [*process.call(misbehaving.process_id)] == [first] != [os.getpid()]
        with pytest.raises(ProcessEndedError) as ended:
            list(process.call(misbehaving.spin))
        assert ended.value.is_over_limit
        [second] = process.call(misbehaving.process_id)
        os.kill(second, signal.SIGKILL)
        with pytest.raises(ProcessEndedError) as ended:
            list(process.call(misbehaving.process_id))
        assert ended.value.was_stopped and second != first
