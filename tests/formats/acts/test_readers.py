import pytest

from catalog.formats.acts.lexml import write_act
from catalog.formats.acts.model import Cell, Note, Table, Wording
from catalog.formats.acts.reading import read_act
from catalog.formats.acts.splitting import split_lines
from catalog.formats.documents.causes import UnreadableError
from catalog.formats.documents.signatures import DOCX, HTML, ODT, PDF, PLAIN, XML
from tests.support import documents
from tests.support.acts import FULL_ACT, ids, texts

LINES = FULL_ACT.splitlines()
URN = "urn:lex:br;bahia;vila.nova:municipal:lei:2020-03-05;12"
W = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'


def page(markup):
    return read_act(markup.encode(), HTML)


@pytest.mark.parametrize(
    ("data", "media_type"),
    [
        (FULL_ACT.replace("\n", "\r\n").encode("cp1252"), PLAIN),
        (FULL_ACT.encode("utf-16"), PLAIN),
        (("<meta charset=utf-8>" + "<br>".join(LINES)).encode("cp1252"), HTML),
        (("<meta charset=iso-8859-1><p>" + "<P>".join(LINES)).encode(), HTML),
        (f"<pre>{FULL_ACT}</pre>".encode("utf-16"), HTML),
        (("<font>" * 3000 + "<BR/>".join(LINES)).encode(), HTML),
        (documents.docx(*LINES), DOCX),
        (documents.odt(*LINES), ODT),
        (write_act(split_lines(LINES), URN).encode(), XML),
    ],
    ids=lambda value: value[-12:] if isinstance(value, str) else "",
)
def test_every_format_gives_the_same_act(data, media_type):
    assert read_act(data, media_type) == split_lines(LINES)


def test_a_pdf():
    act = read_act(documents.pdf("Art. 1. Dez dias.", "Art. 1. Vinte dias."), PDF)
    assert texts(act) == {"art1_cpt": "Vinte dias."}


@pytest.mark.parametrize(
    ("data", "media_type", "cause"),
    [
        (b"%PDF-1.4 cut", PDF, "damaged"),
        (documents.locked_pdf("Art. 1"), PDF, "encrypted"),
        (documents.docx("Art. 1")[:-40], DOCX, "damaged"),
        (b"<LexML><Norma>", XML, "damaged"),
        (b"<b>" * 30_000, HTML, "too-costly"),
        (b"GIF89a", "image/gif", "unsupported"),
    ],
    ids=lambda value: value[-12:] if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_says_why(data, media_type, cause):
    with pytest.raises(UnreadableError, match=cause):
        read_act(data, media_type)


def test_a_sites_surroundings_are_dropped():
    act = page("""<title>Portal</title><body class="has-sidebar"><script>Art. 9 = 1</script>
        <nav>Início</nav><ul><li><a href="/a">Lei nº 7, de 1999</a></ul><a href="/b">Contato</a>
        <div class="main-menu"><a href="#a1">Art. 1º</a></div><form><div class="modal">
        <header><h1>LEI Nº 3, DE 2001</h1></header><p>Cria a feira.<button>Imprimir</button>
        <p>Art. 1º A <a href="/c">feira</a> abre todos os domingos.<i style="display:none">?</i>
        </div></form><p><a href="/d">Voltar</a></p><footer>Rua do Porto</footer>""")
    assert (act.letterhead, act.epigrafe, act.ementa) == ([], "LEI Nº 3, DE 2001", "Cria a feira.")
    assert (texts(act), act.closing.signatures) == (
        {"art1_cpt": "A feira abre todos os domingos."},
        [],
    )


@pytest.mark.parametrize(
    "old",
    [
        "<p><strike>{}</strike></p>",
        "<s><p>{}</p></s>",
        '<p style="TEXT-DECORATION: line-through">{}</p>',
        "<style>p.velho {{text-decoration: line-through}}</style><p class=velho>{}</p>",
        "<del>{}</del>",
    ],
)
def test_struck_wording_is_history_with_its_own_notes(old):
    act = page(
        old.format("Art. 1º Dez dias. (Incluído pela Lei nº 2)")
        + "Art. 1<s>º</s> Vinte dias. <a href=x>(Redação dada pela Lei nº 3)</a>"
        + "<p><s>§ 1º Corridos.</s> (Revogado pela Lei nº 4)<p>§ 2<sup>o</sup> Vale <s>já</s>."
    )
    _, caput, first, second = act.provisions
    assert (caput.text, caput.notes) == (
        "Vinte dias.",
        [Note("reworded", "Redação dada pela Lei nº 3")],
    )
    assert caput.former == [
        Wording("Dez dias.", "Art. 1º", [Note("inserted", "Incluído pela Lei nº 2")])
    ]
    assert (first.repealed, first.text, first.notes[0].kind) == (True, "", "repealed")
    assert first.former == [Wording("Corridos.", "§ 1º")]
    assert (second.label, second.former) == ("§ 2º", [Wording("já")])


def test_tables_of_data_are_kept_and_those_of_layout_are_not():
    act = page("""<table><tr><td>Menu<td><p>LEI Nº 3, DE 2001<p>Art. 1º As multas são as seguintes:
        <table><tr><th colspan=2>Multas<tr><td>Art. 5º Vender sem ter licença<td>10</table>
        <p>Pagam-se à vista.<p>Art. 2º São isentos:<ol type=I><li>avós;<li>mães.</ol></table>""")
    assert ids(act) == "art1 art1_cpt art2 art2_cpt art2_cpt_inc1 art2_cpt_inc2"
    assert act.provisions[1].blocks == [
        Table([[Cell("Multas", 2)], [Cell("Art. 5º Vender sem ter licença"), Cell("10")]]),
        "Pagam-se à vista.",
    ]


def test_words_automatic_numbers_strikes_and_tracked_changes():
    def paragraph(text, level=None, more=""):
        depth = "" if level is None else f'<w:numPr><w:ilvl w:val="{level}"/></w:numPr>'
        style = f'<w:pPr><w:pStyle w:val="Lei"/>{depth}</w:pPr>'
        return f"<w:p>{style}<w:r><w:t>{text}</w:t></w:r>{more}</w:p>"

    forms = [("ordinal", "Art. %1"), ("upperRoman", "%2 -"), ("lowerLetter", "%3)")]
    levels = "".join(
        f'<w:lvl w:ilvl="{n}"><w:numFmt w:val="{form}"/><w:lvlText w:val="{text}"/></w:lvl>'
        for n, (form, text) in enumerate(forms)
    )
    changes = (
        "<w:del><w:r><w:delText>apagado</w:delText></w:r></w:del>"
        "<w:r><w:rPr><w:strike/></w:rPr><w:t>dez</w:t></w:r>"
        '<w:ins><w:r><w:rPr><w:strike w:val="0"/></w:rPr><w:t>vinte.</w:t></w:r></w:ins>'
    )
    body = [("São:",), ("um:", 1), ("meio;", 2), ("dois.", 1), ("Valem:",), ("até ", 1, changes)]
    members = {
        "document": f"<w:body>{''.join(paragraph(*each) for each in body)}</w:body>",
        "styles": '<w:style w:styleId="Lei"><w:basedOn w:val="Base"/></w:style><w:style '
        'w:styleId="Base"><w:pPr><w:numPr><w:numId w:val="7"/></w:numPr></w:pPr></w:style>',
        "numbering": f'<w:abstractNum w:abstractNumId="1">{levels}</w:abstractNum>'
        '<w:num w:numId="7"><w:abstractNumId w:val="1"/></w:num>',
    }
    parts = {f"word/{name}.xml": f"<w:{name} {W}>{xml}</w:{name}>" for name, xml in members.items()}
    act = read_act(documents.zipped(parts), DOCX)
    assert texts(act) == {
        "art1_cpt": "São:", "art1_cpt_inc1": "um:", "art1_cpt_inc1_ali1": "meio;",
        "art1_cpt_inc2": "dois.", "art2_cpt": "Valem:", "art2_cpt_inc1": "até vinte.",
    }  # fmt: skip
    assert act.provisions[-1].former == [Wording("dez")]


def test_what_the_schema_forbids_survives_in_lexml():
    act = split_lines([
        "LEI Nº 3 & <4>", "LIVRO I", "Seção I", "Art. 1º São:", "a) um;", "1. meio.",
        "Art. 2º O § 1º passa a ter a seguinte redação:", "“§ 1º Vale.”", "Art. 2º Outra vez.",
        "Art. 3º A ementa passa a ter a seguinte redação:", "“Cria a feira.”",
    ])  # fmt: skip
    assert read_act(write_act(act, URN).encode(), XML) == act


def test_labels_in_a_column_of_their_own_and_a_name_with_no_dateline():
    rows = [("Art. 1º", "São:"), ("I &#150;", "um."), ("Art. 2º", "Esta Lei entra em vigor.")]
    cells = "".join(f"<tr><td>{label}<td>{words}" for label, words in rows)
    act = page(f"<div class=no-sidebar>O PREFEITO decreta:<table>{cells}</table>FULANA</div>")
    assert list(texts(act).values()) == ["São:", "um.", "Esta Lei entra em vigor."]
    assert act.closing.signatures == ["FULANA"]
